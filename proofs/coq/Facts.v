(** What the definitions of Model.v imply: matchings, one event, one reply, and a whole stream. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model.

(** * Lists without repeats *)

Lemma NoDup_app_iff {T} (l l' : list T) :
  NoDup (l ++ l') <-> NoDup l /\ NoDup l' /\ forall x, In x l -> ~ In x l'.
Proof.
  induction l as [|a l IH]; simpl.
  - intuition constructor.
  - rewrite !NoDup_cons_iff, IH, in_app_iff. firstorder congruence.
Qed.

Lemma NoDup_remove_all {T} dec (x : T) l : NoDup l -> NoDup (remove dec x l).
Proof. rewrite <- remove_alt. apply NoDup_filter. Qed.

(** * Matchings *)

Definition touches (v : vertex) (e : edge) : Prop := v = fst e \/ v = snd e.

Lemma in_ends v M : In v (ends M) <-> exists e, In e M /\ touches v e.
Proof. unfold ends, touches. rewrite in_flat_map. simpl. firstorder. Qed.

Lemma ends_app M N : ends (M ++ N) = ends M ++ ends N.
Proof. apply flat_map_app. Qed.

Lemma length_ends M : length (ends M) = 2 * length M.
Proof. induction M; simpl in *; lia. Qed.

(** A matching has distinct edges, no loop, and at most one edge at each vertex. *)
Lemma matching_iff M :
  NoDup (ends M) <->
  NoDup M /\ (forall e, In e M -> fst e <> snd e) /\
  forall v e f, In e M -> In f M -> touches v e -> touches v f -> e = f.
Proof.
  induction M as [|a M IH]; simpl.
  - split; [repeat split; try constructor; tauto | constructor].
  - rewrite !NoDup_cons_iff, IH. simpl. rewrite !in_ends. split.
    + intros (Hfst & Hsnd & Hdistinct & Hloop & Hone).
      assert (Hfar : forall v e, In e M -> touches v a -> ~ touches v e)
        by (intros v e He [-> | ->] Hv; eauto 6).
      repeat split; auto.
      * intros Ha. apply (Hfar (fst a) a Ha); now left.
      * intros e [<- | He]; auto.
      * intros v e f [<- | He] [<- | Hf] Hve Hvf; eauto; exfalso; eapply Hfar; eauto.
    + intros ((Ha & Hdistinct) & Hloop & Hone).
      assert (Hfar : forall v, touches v a -> ~ exists e, In e M /\ touches v e).
      { intros v Hv (e & He & Hve). apply Ha. rewrite (Hone v a e); auto. }
      repeat split; eauto.
      * intros [E | H]; [apply (Hloop a); auto | revert H; apply Hfar; now left].
      * apply Hfar. now right.
Qed.

Lemma matching_NoDup M : NoDup (ends M) -> NoDup M.
Proof. now rewrite matching_iff. Qed.

Lemma matching_unique M v e f : NoDup (ends M) -> In e M -> In f M -> touches v e -> touches v f -> e = f.
Proof. rewrite matching_iff. intros (_ & _ & H). apply H. Qed.

Lemma matching_incl M N : NoDup (ends N) -> NoDup M -> incl M N -> NoDup (ends M).
Proof. rewrite !matching_iff. intros (_ & Hloop & Hone) HM Hincl. repeat split; eauto. Qed.

Lemma size_nonneg M : (0 <= size M)%Q.
Proof. unfold size, Qle. simpl. lia. Qed.

Lemma size_le M N : length M <= length N <-> (size M <= size N)%Q.
Proof. unfold size. rewrite <- Zle_Qle. lia. Qed.

Lemma size_app M N : (size (M ++ N) == size M + size N)%Q.
Proof. unfold size. now rewrite app_length, Nat2Z.inj_add, inject_Z_plus. Qed.

(** * One event and one reply *)

Lemma in_matched g e : In e (matched g) <-> In e (edges g) /\ Nat.odd (type g e) = true.
Proof. apply filter_In. Qed.

Lemma matched_incl g : incl (matched g) (edges g).
Proof. apply incl_filter. Qed.

Lemma type_arrive_same g e : type (after (Arrive e) g) e = 0.
Proof. simpl. now destruct edge_eq_dec. Qed.

Lemma type_arrive_other g e f : f <> e -> type (after (Arrive e) g) f = type g f.
Proof. simpl. now destruct edge_eq_dec. Qed.

Lemma in_depart g e f : In f (edges (after (Depart e) g)) <-> In f (edges g) /\ f <> e.
Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

Lemma type_flip_in F g e : In e F -> type (flip F g) e = S (type g e).
Proof. simpl. now destruct in_dec. Qed.

Lemma type_flip_out F g e : ~ In e F -> type (flip F g) e = type g e.
Proof. simpl. now destruct in_dec. Qed.

Lemma type_flip_le F g e : type g e <= type (flip F g) e.
Proof. simpl. destruct in_dec; lia. Qed.

Lemma in_matched_flip F g e :
  In e (matched (flip F g)) <-> In e (edges g) /\ (In e F <-> ~ In e (matched g)).
Proof.
  rewrite !in_matched. simpl. destruct in_dec; rewrite ?Nat.odd_succ, <- ?Nat.negb_odd;
    destruct (Nat.odd (type g e)); simpl; intuition congruence.
Qed.

Lemma matched_flip_nil g : matched (flip [] g) = matched g.
Proof. reflexivity. Qed.

(** A legal event leaves the algorithm's matching as it is. *)
Lemma matched_after m g x : legal_event m g x -> matched (after x g) = matched g.
Proof.
  unfold matched at 1 2. destruct x as [[u v] | e].
  - intros (_ & Hnew & _). cbn [after edges type filter].
    destruct edge_eq_dec; [cbn [Nat.odd Nat.even negb] | easy].
    apply filter_ext_in. intros f Hf. destruct edge_eq_dec; [now subst | easy].
  - intros (_ & Hin & Hfree). rewrite in_matched in Hfree. simpl.
    assert (Heven : Nat.odd (type g e) = false) by (destruct Nat.odd; tauto).
    clear Hin Hfree. induction (edges g) as [|f l IH]; simpl; [easy|].
    destruct edge_eq_dec as [<- | _]; simpl; now rewrite ?Heven, IH.
Qed.

(** * What holds of every graph in a legal game *)

Definition empty : graph := {| edges := []; type _ := 0 |}.

Record valid (k : nat) (g : graph) : Prop := {
  valid_distinct : NoDup (edges g);
  valid_simple : forall u v, In (u, v) (edges g) -> ~ In (v, u) (edges g);
  valid_types : forall e, In e (edges g) -> type g e <= k;
  valid_matching : NoDup (ends (matched g)) }.

Lemma valid_no_loop k g e : valid k g -> In e (edges g) -> fst e <> snd e.
Proof. destruct e as [u v]. simpl. intros Hg He <-. exact (valid_simple k g Hg u u He He). Qed.

Lemma valid_empty k : valid k empty.
Proof. split; simpl; try constructor; tauto. Qed.

Lemma valid_after m k g x : valid k g -> legal_event m g x -> valid k (after x g).
Proof.
  intros [Hdistinct Hsimple Htypes Hmatching] Hx.
  split; [| | | now rewrite (matched_after m)]; destruct x as [[a b] | e].
  - constructor; [apply Hx | easy].
  - now apply NoDup_remove_all.
  - destruct Hx as (Hloop & Hnew & Hback).
    intros u v [E | H] [E' | H']; try congruence. exact (Hsimple u v H H').
  - intros u v. rewrite !in_depart. intros [H _] [H' _]. exact (Hsimple u v H H').
  - intros f Hf. cbn [after type]. destruct edge_eq_dec; [lia|]. destruct Hf; [congruence | auto].
  - intros f [Hf _]%in_depart. now apply Htypes.
Qed.

Lemma valid_flip k g F : valid k g -> legal_reply k g F -> valid k (flip F g).
Proof.
  intros [Hdistinct Hsimple Htypes _] (_ & Hflips & Hmatching). split; auto.
  intros e He. simpl. destruct in_dec; [now apply Hflips | auto].
Qed.

Lemma valid_play m k A stream : legal_algorithm m k A -> legal_stream m A stream -> valid k (play A stream).
Proof.
  intros HA. induction stream as [|x past IH]; intros Hstream; [apply valid_empty|].
  apply valid_flip; [apply (valid_after m); [apply IH|]; apply Hstream | now apply HA].
Qed.

Lemma legal_reply_nil k g : valid k g -> legal_reply k g [].
Proof. intros Hg. split; [constructor|]. split; [easy | apply Hg]. Qed.

(** * Bounds carry over to other models, budgets and ratios *)

Lemma legal_stream_arrival m A stream : legal_stream Arrival A stream -> legal_stream m A stream.
Proof. induction stream as [|[e | e] past IH]; simpl; intuition discriminate. Qed.

Lemma legal_algorithm_arrival m k A : legal_algorithm m k A -> legal_algorithm Arrival k A.
Proof. intros HA x past Hstream. now apply HA, legal_stream_arrival. Qed.

Lemma legal_algorithm_budget m k k' A : k <= k' -> legal_algorithm m k A -> legal_algorithm m k' A.
Proof.
  intros Hk HA x past Hstream. destruct (HA x past Hstream) as (Hdistinct & Hflips & Hmatching).
  split; [easy|]. split; [|easy]. intros e [He Htype]%Hflips. split; [easy | lia].
Qed.

Lemma lower_bound_arrival m k c : lower_bound Arrival k c -> lower_bound m k c.
Proof.
  intros H A r b HA%legal_algorithm_arrival Hr. destruct (H A r b HA Hr) as (stream & M & Hstream & HM).
  eauto using legal_stream_arrival.
Qed.

Lemma upper_bound_arrival m k c : upper_bound m k c -> upper_bound Arrival k c.
Proof. intros (A & HA & H). exists A. eauto using legal_algorithm_arrival, legal_stream_arrival. Qed.

Lemma lower_bound_weaken m k k' c c' : k' <= k -> (c' <= c)%Q -> lower_bound m k c -> lower_bound m k' c'.
Proof. intros Hk Hc H A r b HA Hr. apply H; [now apply (legal_algorithm_budget m k') | lra]. Qed.

Lemma upper_bound_weaken m k k' c c' : k <= k' -> (c <= c')%Q -> upper_bound m k c -> upper_bound m k' c'.
Proof.
  intros Hk Hc (A & HA & H). exists A. split; [now apply (legal_algorithm_budget m k)|].
  intros stream M Hstream HM. specialize (H stream M Hstream HM).
  pose proof (size_nonneg (matched (play A stream))). nra.
Qed.
