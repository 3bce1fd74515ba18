(** The string game with named vertices: pieces, the adversary's answers, and its plans.
    The surplus of a part of the graph is gain * OPT - price * ALG. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings.

Definition sum {T} (f : T -> Z) (l : list T) : Z := fold_right (fun x rest => f x + rest)%Z 0%Z l.

(** A piece is a string on a path, the unused vertices that its game may need, and the surplus
    that the adversary expects of that game. A retired edge is a piece too. *)
Record piece := { shape : string; route : list vertex; spare : list vertex; value : Z }.

Definition labels (p : piece) : list (edge * nat) := labelled (route p) (types (shape p)).
Definition owned (p : piece) : list vertex := route p ++ spare p.

(** The adversary watches the edge e of p, whose nominal type is t. *)
Definition watches (p : piece) (e : edge) (t : nat) : Prop :=
  exists i, watched (shape p) i /\ e = edge_at (route p) i /\ t = type_at (shape p) i.

Definition all_links (ps : list piece) : list edge := flat_map (fun p => links (route p)) ps.
Definition all_walls (ps : list piece) : list vertex := flat_map (fun p => walls (shape p) (route p)) ps.
Definition all_owned (ps : list piece) : list vertex := flat_map owned ps.
Definition total (ps : list piece) : Z := sum value ps.

Definition claimed (ps : list piece) : edge -> Prop := claims (all_links ps) (all_walls ps).

Lemma total_app ps qs : total (ps ++ qs) = (total ps + total qs)%Z.
Proof. induction ps; simpl; lia. Qed.

Lemma claimed_app ps qs e : claimed (ps ++ qs) e <-> claimed ps e \/ claimed qs e.
Proof. unfold claimed, claims, all_links, all_walls. rewrite !flat_map_app, !in_app_iff. tauto. Qed.

Lemma claimed_cons p ps e :
  claimed (p :: ps) e <-> claims (links (route p)) (walls (shape p) (route p)) e \/ claimed ps e.
Proof. unfold claimed, claims. simpl. rewrite !in_app_iff. tauto. Qed.

Lemma claimed_dec ps e : {claimed ps e} + {~ claimed ps e}.
Proof.
  unfold claimed, claims. destruct (in_dec edge_eq_dec e (all_links ps)); [auto|].
  destruct (in_dec Nat.eq_dec (fst e) (all_walls ps)), (in_dec Nat.eq_dec (snd e) (all_walls ps)); tauto.
Qed.

Lemma NoDup_route ps p : NoDup (all_owned ps) -> In p ps -> NoDup (route p).
Proof.
  induction ps as [|q ps IH]; [easy|]. intros (Hq & Hps & _)%NoDup_app_iff [<- | Hp]; [|auto].
  now apply NoDup_app_iff in Hq.
Qed.

Lemma all_links_ordered ps : NoDup (all_owned ps) -> ordered (all_links ps).
Proof. intros Hps e (p & Hp & He)%in_flat_map. exact (links_ordered _ (NoDup_route ps p Hps Hp) e He). Qed.

Lemma in_labels p e t :
  lies (shape p) (route p) ->
  In (e, t) (labels p) <-> exists i, i < len (shape p) /\ e = edge_at (route p) i /\ t = type_at (shape p) i.
Proof. intros [Hpath _]. now apply in_labelled, path_length. Qed.

Lemma watches_label p e t : lies (shape p) (route p) -> watches p e t -> In (e, t) (labels p).
Proof. intros Hlies (i & [Hi _] & H). rewrite in_labels; eauto. Qed.

Lemma odd_label_watched p e t :
  lies (shape p) (route p) -> In (e, t) (labels p) -> Nat.even t = false -> watches p e t.
Proof.
  intros Hlies. rewrite in_labels by easy. intros (i & Hi & -> & ->) Hodd.
  unfold type_at in Hodd. rewrite (path_parity (route p)) in Hodd by (apply Hlies || easy).
  exists i. eauto using odd_watched.
Qed.

Lemma augmented_watches M p e t :
  lies (shape p) (route p) -> augmented M (shape p) (route p) -> watches p e t ->
  In e M <-> Nat.even t = true.
Proof.
  intros [Hpath _] Haugmented (i & Hi & -> & ->). unfold type_at.
  rewrite (path_parity _ _ _ Hpath) by apply Hi. auto.
Qed.

Section Plans.
Variables (m : model) (k : nat) (gain price : Z).

(** Once f is blocked, e is never matched: f is e and is unmatched, or is a matched neighbour of e. *)
Definition shuts (f e : edge) : Prop :=
  if Nat.even k then f = e else f <> e /\ exists v, touches v f /\ touches v e.

(** The pieces qs answer the augmentation of p. *)
Record answers (p : piece) (qs : list piece) : Prop := {
  (* They share its vertices but for one, so that every game ends. *)
  answer_vertices : exists v, Permutation (owned p) (v :: all_owned qs);
  (* They keep its newly matched edges and its walls. *)
  answer_keeps : forall e t, In (e, t) (labels p) -> Nat.even t = true -> In e (all_links qs);
  answer_walls : incl (walls (shape p) (route p)) (all_walls qs);
  (* No new type is above the real one. *)
  answer_types :
    forall e t, In (e, t) (flat_map labels qs) -> t = 0 \/ exists t', watches p e t' /\ t <= S t';
  (* If split edges cannot depart, each is at a wall or shut by a blocked edge. *)
  answer_shut :
    m = Arrival -> NoDup (route p) -> forall e t, In (e, t) (labels p) ->
    claimed qs e \/ exists f t', watches p f t' /\ S t' = k /\ shuts f e }.

(** The surplus of a string if the algorithm augments it and no answer comes, and if it does not. *)
Definition floor (s : string) : Z := (gain - price) * Z.of_nat (opt s).
Definition cap (s : string) : Z := floor s + price.

(** A plan makes good the value of a piece. Its last argument lists the edges that must not depart. *)
Inductive plan (p : piece) : list edge -> Prop :=
| plan_none : lies (shape p) (route p) -> (value p <= floor (shape p))%Z -> plan p (links (route p))
| plan_blocked e :
    lies (shape p) (route p) -> (value p <= cap (shape p))%Z -> watches p e k -> plan p (links (route p))
| plan_answer qs :
    lies (shape p) (route p) -> (value p <= cap (shape p))%Z -> answers p qs ->
    (value p <= total qs)%Z -> (forall q, In q qs -> exists kept, plan q kept) -> plan p (all_links qs).

Definition wins (p : piece) : Prop := exists kept, plan p kept.

Lemma plan_lies p kept : plan p kept -> lies (shape p) (route p).
Proof. now destruct 1. Qed.

Lemma plan_keeps p kept e t : plan p kept -> In (e, t) (labels p) -> Nat.even t = true -> In e kept.
Proof. destruct 1; intros He Ht; try now apply in_combine_l in He. eapply answer_keeps; eauto. Qed.

(** * A plan also serves a smaller value, and the same path read backwards *)

Lemma wins_alike p p' :
  wins p -> lies (shape p') (route p') -> opt (shape p') = opt (shape p) ->
  Permutation (route p') (route p) -> spare p' = spare p -> (value p' <= value p)%Z ->
  incl (labels p') (labels p) -> incl (walls (shape p') (route p')) (walls (shape p) (route p)) ->
  (forall e t, watches p e t -> watches p' e t) -> wins p'.
Proof.
  intros [kept Hplan] Hlies Hopt Hroute Hspare Hvalue Hlabels Hwalls Hwatches.
  assert (E : floor (shape p') = floor (shape p)) by (unfold floor; now rewrite Hopt).
  destruct Hplan
    as [| e | qs _ Hcap [[v Hv] Hkeeps Hstand Htypes Hshut] Htotal Hqs]; unfold cap in *; eexists.
  - apply plan_none; [easy | lia].
  - apply (plan_blocked p' e); [easy | unfold cap; lia | auto].
  - apply (plan_answer p' qs); unfold cap; try (easy || lia). split; eauto using incl_tran.
    + exists v. unfold owned. now rewrite Hroute, Hspare.
    + intros e t [-> | (t' & He & Ht)]%Htypes; eauto.
    + rewrite Hroute. intros Hm Hdistinct e t He.
      destruct (Hshut Hm Hdistinct e t) as [| (f & t' & Hf & Hk)]; eauto 6.
Qed.

Lemma wins_less s vs unused u u' :
  (u' <= u)%Z -> wins (Build_piece s vs unused u) -> wins (Build_piece s vs unused u').
Proof.
  intros Hu Hwins. apply (wins_alike _ _ Hwins); try easy. destruct Hwins as [kept Hplan%plan_lies]. easy.
Qed.

Lemma wins_reverse s vs unused u :
  wins (Build_piece s vs unused u) -> wins (Build_piece (reverse s) (rev vs) unused u).
Proof.
  intros Hwins. pose proof Hwins as [kept Hlies%plan_lies]. cbn in Hlies.
  pose proof (lies_reverse _ _ Hlies) as Hback.
  apply (wins_alike _ _ Hwins); try easy; cbn [shape route].
  - apply opt_reverse.
  - symmetry. apply Permutation_rev.
  - intros [e t]. rewrite !in_labels by easy. cbn [shape route]. intros (i & Hi & -> & ->).
    destruct (position_reverse _ _ i Hback Hi) as (j & Hj & He & Ht).
    rewrite reverse_twice, rev_involutive, len_reverse in *. exists j. split; [lia | easy].
  - pose proof (walls_reverse _ _ Hback) as H. now rewrite reverse_twice, rev_involutive in H.
  - intros e t (i & (Hi & Hl & Hr) & -> & ->). cbn [shape route] in *.
    destruct (position_reverse _ _ i Hlies Hi) as (j & Hj & He & Ht). exists j. split; [|easy].
    unfold watched. cbn [shape]. rewrite len_reverse. cbn [reverse left_wall right_wall]. intuition lia.
Qed.

End Plans.
