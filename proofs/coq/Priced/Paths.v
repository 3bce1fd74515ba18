(** If a matching M has d edges more than a matching A, then A and M hold d disjoint augmenting paths.

    Each edge of M starts as a path of its own. The edges of A are then put in one by one, and each
    either joins two paths or spoils at most one. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts.

(** [alternates s t N O]: from s to t, the edges of N and those of O take turns, N first and last. *)
Inductive alternates : vertex -> vertex -> list edge -> list edge -> Prop :=
| one_edge u v : alternates u v [(u, v)] []
| backwards s t N O : alternates s t N O -> alternates t s N O
| end_to_end s a b t N O N' O' :
    alternates s a N O -> alternates b t N' O' -> alternates s t (N ++ N') ((a, b) :: O ++ O').

(** Applying a path matches its new edges and unmatches its old ones. *)
Record path := { new : list edge; old : list edge }.

Definition vertices (P : path) : list vertex := ends (new P).

Record augmenting_from (s t : vertex) (A M : list edge) (P : path) : Prop := {
  path_alternates : alternates s t (new P) (old P);
  path_start : ~ In s (ends A);
  path_finish : ~ In t (ends A);
  path_new : forall e, In e (new P) -> In e M /\ ~ In e A;
  path_old : incl (old P) A }.

Definition augmenting (A M : list edge) (P : path) : Prop := exists s t, augmenting_from s t A M P.

Definition disjoint_paths (A M : list edge) (Ps : list path) : Prop :=
  Forall (augmenting A M) Ps /\ NoDup (flat_map vertices Ps).

(** Shows that two lists of vertices are permutations, by counting. *)
Ltac by_counting :=
  apply (Permutation_count_occ Nat.eq_dec); intros counted;
  repeat match goal with H : Permutation _ _ |- _ =>
    generalize (proj1 (Permutation_count_occ Nat.eq_dec _ _) H counted); clear H end;
  repeat (rewrite ?ends_app, ?count_occ_app; simpl); repeat destruct Nat.eq_dec; unfold vertex; lia.

Lemma alternates_ends s t N O : alternates s t N O -> Permutation (ends N) (s :: t :: ends O).
Proof. induction 1; [easy | by_counting ..]. Qed.

Lemma ends_incl M N : incl M N -> incl (ends M) (ends N).
Proof. intros H v. rewrite !in_ends. firstorder. Qed.

Lemma edge_in_ends u v M : In (u, v) M -> In u (ends M) /\ In v (ends M).
Proof. rewrite !in_ends. split; exists (u, v); unfold touches; auto. Qed.

Lemma augmenting_backwards s t A M P : augmenting_from s t A M P -> augmenting_from t s A M P.
Proof. intros []. split; auto using backwards. Qed.

Lemma tips_in_vertices s t A M P : augmenting_from s t A M P -> In s (vertices P) /\ In t (vertices P).
Proof. intros [H%alternates_ends]. unfold vertices. rewrite H. simpl. auto. Qed.

(** A free vertex on a path is one of its two tips. *)
Lemma free_is_tip A M P v :
  augmenting A M P -> In v (vertices P) -> ~ In v (ends A) -> exists t, augmenting_from v t A M P.
Proof.
  intros (s & t & HP) Hv Hfree. pose proof HP as [H%alternates_ends _ _ _ Hold%ends_incl].
  unfold vertices in Hv. rewrite H in Hv. destruct Hv as [<- | [<- | Hv%Hold]]; [eauto | | easy].
  eauto using augmenting_backwards.
Qed.

(** * Putting in one edge of A *)

Definition join (e : edge) (P R : path) : path := {| new := new P ++ new R; old := e :: old P ++ old R |}.

(** The first path through v, if any, and the others. *)
Fixpoint take (v : vertex) (Ps : list path) : list path * list path :=
  match Ps with
  | [] => ([], [])
  | P :: Ps => if in_dec Nat.eq_dec v (vertices P) then ([P], Ps) else (fst (take v Ps), P :: snd (take v Ps))
  end.

Definition put_in (e : edge) (Ps : list path) : list path :=
  let (at_first, others) := take (fst e) Ps in
  let (at_second, untouched) := take (snd e) others in
  match at_first, at_second with
  | [P], [R] => join e P R :: untouched
  | _, _ => untouched
  end.

Definition paths (A M : list edge) : list path :=
  fold_right put_in (map (fun e => {| new := [e]; old := [] |}) M) A.

Lemma take_spec v Ps found others :
  take v Ps = (found, others) -> NoDup (flat_map vertices Ps) ->
  Permutation Ps (found ++ others) /\ ~ In v (flat_map vertices others) /\
  (found = [] \/ exists P, found = [P] /\ In v (vertices P)).
Proof.
  revert found others. induction Ps as [|P Ps IH]; simpl; intros found others.
  - intros [= <- <-]. auto.
  - rewrite NoDup_app_iff. destruct in_dec; intros [= <- <-] (_ & HPs & Hapart); [eauto 7|].
    destruct (IH _ _ (surjective_pairing _) HPs) as (Hsame & Hgone & Hfound).
    simpl. rewrite in_app_iff. auto using Permutation_cons_app. intuition auto using Permutation_cons_app.
Qed.

Lemma untouched_stay a b A M Ps :
  ~ In a (flat_map vertices Ps) -> ~ In b (flat_map vertices Ps) ->
  Forall (augmenting A M) Ps -> Forall (augmenting ((a, b) :: A) M) Ps.
Proof.
  rewrite !Forall_forall, !in_flat_map. intros Ha Hb H P HP. destruct (H P HP) as (s & t & Hst).
  assert (~ In a (vertices P) /\ ~ In b (vertices P)) as [] by (split; eauto).
  destruct (tips_in_vertices _ _ _ _ _ Hst), Hst as [? ? ? Hnew ?].
  exists s, t. split; simpl; auto with datatypes; try (intuition congruence).
  intros e He. destruct (Hnew e He). split; [easy|]. intros [<- | ?]; [now apply edge_in_ends in He | easy].
Qed.

Lemma join_augmenting a b A M P R :
  ~ In a (ends A) -> ~ In b (ends A) -> NoDup (vertices P ++ vertices R) ->
  In a (vertices P) -> In b (vertices R) -> augmenting A M P -> augmenting A M R ->
  augmenting ((a, b) :: A) M (join (a, b) P R).
Proof.
  intros Hafree Hbfree (HdistinctP & HdistinctR & Hapart)%NoDup_app_iff Ha Hb HP HR.
  destruct (free_is_tip _ _ _ _ HP Ha Hafree) as [s Hs], (free_is_tip _ _ _ _ HR Hb Hbfree) as [t Ht].
  destruct (tips_in_vertices _ _ _ _ _ Hs) as [_ HsP], (tips_in_vertices _ _ _ _ _ Ht) as [_ HtR].
  destruct Hs as [HaltP _ Hs HnewP HoldP], Ht as [HaltR _ Ht HnewR HoldR].
  unfold vertices in HdistinctP, HdistinctR.
  rewrite (alternates_ends _ _ _ _ HaltP), NoDup_cons_iff in HdistinctP.
  rewrite (alternates_ends _ _ _ _ HaltR), NoDup_cons_iff in HdistinctR. simpl in HdistinctP, HdistinctR.
  exists s, t. split; simpl.
  - apply end_to_end; [now apply backwards | easy].
  - intros [<- | [<- | ?]]; [tauto | now apply (Hapart b) | easy].
  - intros [<- | [<- | ?]]; [now apply (Hapart a) | tauto | easy].
  - intros e He%in_app_iff. enough ((a, b) <> e) by (specialize (HnewP e); specialize (HnewR e); tauto).
    intros <-.
    destruct He as [[]%edge_in_ends | []%edge_in_ends]; [apply (Hapart b) | apply (Hapart a)]; easy.
  - auto with datatypes.
Qed.

Lemma disjoint_paths_split A M Ps found others :
  Permutation Ps (found ++ others) -> disjoint_paths A M Ps -> disjoint_paths A M others.
Proof. unfold disjoint_paths. intros ->. rewrite Forall_app, flat_map_app, NoDup_app_iff. tauto. Qed.

Lemma put_in_spec a b A M Ps :
  ~ In a (ends A) -> ~ In b (ends A) -> disjoint_paths A M Ps ->
  disjoint_paths ((a, b) :: A) M (put_in (a, b) Ps) /\ length Ps <= S (length (put_in (a, b) Ps)).
Proof.
  intros Hafree Hbfree HPs. unfold put_in. simpl.
  destruct (take a Ps) as [at_a others] eqn:Ea. apply take_spec in Ea as (Hsplit & Ha & Hat_a); [|apply HPs].
  pose proof (disjoint_paths_split _ _ _ _ _ Hsplit HPs) as Hothers.
  destruct (take b others) as [at_b rest] eqn:Eb.
  apply take_spec in Eb as (Hsplit' & Hb & Hat_b); [|apply Hothers].
  destruct (disjoint_paths_split _ _ _ _ _ Hsplit' Hothers) as [Hrest Hdistinct].
  rewrite Hsplit' in Hsplit, Ha. rewrite flat_map_app, in_app_iff in Ha.
  apply (untouched_stay a b) in Hrest; [|tauto..]. rewrite (Permutation_length Hsplit).
  destruct Hat_a as [-> | (P & -> & HaP)], Hat_b as [-> | (R & -> & HbR)];
    (split; [|simpl; lia]); try easy.
  destruct HPs as [Hall Hapart]. rewrite Hsplit in Hall, Hapart. simpl in Hall, Hapart.
  rewrite !Forall_cons_iff in Hall. rewrite app_assoc in Hapart. split.
  - constructor; [|easy]. apply NoDup_app_iff in Hapart. now apply join_augmenting.
  - simpl. unfold vertices at 1. simpl. now rewrite ends_app.
Qed.

Lemma paths_spec A M :
  NoDup (ends A) -> NoDup (ends M) ->
  disjoint_paths A M (paths A M) /\ length M <= length A + length (paths A M).
Proof.
  intros HA HM. induction A as [|[a b] A IH]; simpl.
  - rewrite map_length. repeat split; [| |easy].
    + apply Forall_map, Forall_forall. intros [u v] He. exists u, v.
      split; simpl; auto using one_edge, incl_nil_l. now intros e [<- | []].
    + now rewrite flat_map_concat_map, map_map, <- flat_map_concat_map.
  - simpl in HA. rewrite !NoDup_cons_iff in HA. simpl in HA. destruct IH as [HPs Hcount]; [tauto|].
    destruct (put_in_spec a b A M (paths A M)); [tauto..|]. split; [easy | lia].
Qed.
