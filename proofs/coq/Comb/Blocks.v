(** A phase cuts the spine into n blocks. The multiples of the period p lie between them, and the block j
    has the edges j p + o for 2 <= o < p. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Comb.Sums Comb.Shape Comb.Teeth Comb.Shortfall.

(** The adversary's matching, where c tells which blocks are complemented. *)
Definition pattern (p : nat) (c : nat -> bool) (i : nat) : bool :=
  (2 <=? i mod p) && xorb (Nat.even (i mod p)) (c (i / p)).

Definition fresh : nat -> bool := fun _ => false.

(** c after the blocks in z are complemented. *)
Definition complement (z c : nat -> bool) (j : nat) : bool := xorb (z j) (c j).

(** The edges x agree with the adversary's on the block j. *)
Definition agrees (p : nat) (c x : nat -> bool) (j : nat) : bool :=
  forallb (fun o => eqb (x (j * p + o)) (pattern p c (j * p + o))) (seq 2 (p - 2)).

Section Phase.
Variables (n p : nat).
Hypothesis long_period : 3 <= p.

Lemma pattern_at c j o : o < p -> pattern p c (j * p + o) = (2 <=? o) && xorb (Nat.even o) (c j).
Proof.
  intros Ho. unfold pattern.
  rewrite <- (Nat.mod_unique _ p j o), <- (Nat.div_unique _ p j o); auto; lia.
Qed.

Lemma pattern_between c j : pattern p c (j * p) = false /\ pattern p c (S (j * p)) = false.
Proof. rewrite <- (Nat.add_1_r (j * p)), <- (Nat.add_0_r (j * p)) at 1. now rewrite !pattern_at by lia. Qed.

Lemma pattern_after c j o :
  o < p -> pattern p c (S (j * p + o)) = (1 <=? o) && negb (o =? p - 1) && xorb (negb (Nat.even o)) (c j).
Proof.
  intros Ho. destruct (Nat.eqb_spec o (p - 1)).
  - replace (S (j * p + o)) with (S j * p) by lia. now rewrite (proj1 (pattern_between c _)), andb_false_r.
  - rewrite <- Nat.add_succ_r, pattern_at, Nat.even_succ, andb_true_r by lia. reflexivity.
Qed.

Lemma pattern_matching c : spine_matching (n * p) (pattern p c).
Proof.
  split; [apply (pattern_between c 0) | apply pattern_between |].
  intros i. rewrite (Nat.div_mod i p), Nat.mul_comm by lia.
  rewrite pattern_at, pattern_after by (apply Nat.mod_upper_bound; lia).
  now destruct (2 <=? _), (_ && negb _), Nat.even, (c _).
Qed.

(** Only the vertex before a block and the block's two ends can be uncovered. *)
Lemma uncovered_at c j o :
  o < p ->
  uncovered (pattern p c) (j * p + o) =
  (o =? 0) || (o =? 1) && c j || (o =? p - 1) && eqb (Nat.even o) (c j).
Proof.
  intros Ho. unfold uncovered. rewrite pattern_at, pattern_after by easy.
  destruct (Nat.eqb_spec o (p - 1)), o as [|[|o]], (c j); try lia; simpl; try easy; now destruct Nat.even.
Qed.

Lemma count_uncovered c used :
  (forall j, bit (c j) <= used) -> sum (n * p) (fun i => bit (uncovered (pattern p c) i)) <= n * (2 + used).
Proof.
  intros Hused. rewrite sum_periods. apply sum_at_most. intros j _.
  transitivity (sum p (fun o => bit (o =? 0) + bit (o =? p - 1) + bit (c j) * bit (o =? 1))).
  - apply sum_le. intros o Ho. rewrite uncovered_at by easy.
    destruct (o =? 0), (o =? 1), (o =? p - 1), (c j), Nat.even; simpl; lia.
  - rewrite !sum_add, sum_scale, !count_equal by lia. specialize (Hused j). lia.
Qed.

(** * What the adversary pays *)

Definition odd_teeth (W : nat) (roots : list nat) : nat := sum W (fun i => bit (odd_tooth roots i)).

Lemma few_odd_teeth c roots : fits (n * p) (pattern p c) roots -> odd_teeth (n * p) roots <= 3 * n.
Proof.
  intros [_ Hodd]. rewrite (Nat.mul_comm 3), <- (count_uncovered c 1) by (intros j; destruct c; simpl; lia).
  apply sum_le. intros i Hi. now rewrite Hodd.
Qed.

(** A cut adds a vertex only where the old phase or the new one leaves the spine uncovered. *)
Lemma cut_cost roots :
  vertices (n * p) (refit (n * p) (pattern p fresh) roots) <=
  vertices (n * p) roots + odd_teeth (n * p) roots + 2 * n.
Proof.
  rewrite refit_vertices, (Nat.mul_comm 2), <- (count_uncovered fresh 0), <- Nat.add_assoc by easy.
  apply Nat.add_le_mono_l. unfold odd_teeth. rewrite <- sum_add. apply sum_le. intros i _.
  destruct odd_tooth, uncovered; simpl; lia.
Qed.

(** A complement adds two vertices for each of its blocks. *)
Lemma complement_cost z c roots :
  fits (n * p) (pattern p c) roots ->
  vertices (n * p) (refit (n * p) (pattern p (complement z c)) roots) <=
  vertices (n * p) roots + 2 * sum n (fun j => bit (z j)).
Proof.
  intros [_ Hodd]. rewrite refit_vertices, sum_periods, <- sum_scale.
  apply Nat.add_le_mono_l, sum_le. intros j Hj.
  transitivity (sum p (fun o => bit (z j) * (bit (o =? 1) + bit (o =? p - 1)))).
  - apply sum_le. intros o Ho. rewrite Hodd, !uncovered_at by nia. unfold complement.
    destruct (o =? 0), (o =? 1), (o =? p - 1), (z j), (c j), Nat.even; simpl; lia.
  - rewrite sum_scale, sum_add, !count_equal; lia.
Qed.

(** * What the algorithm pays *)

Lemma agrees_at c x j o : agrees p c x j = true -> 2 <= o < p -> x (j * p + o) = xorb (Nat.even o) (c j).
Proof.
  unfold agrees. rewrite forallb_forall. intros H Ho.
  rewrite (eqb_prop _ _ (H o ltac:(apply in_seq; lia))), pattern_at by lia. now rewrite leb_correct.
Qed.

(** If f passes g on all edges of the blocks in z, its sum is larger by p - 2 for each of them. *)
Lemma gain_on_blocks z f g :
  (forall j o, o < p -> g (j * p + o) + bit (z j && (2 <=? o)) <= f (j * p + o)) ->
  sum (n * p) g + (p - 2) * sum n (fun j => bit (z j)) <= sum (n * p) f.
Proof.
  intros H. rewrite !sum_periods, <- sum_scale, <- sum_add. apply sum_le. intros j _.
  rewrite (Nat.mul_comm (p - 2)), <- (count_from p 2), <- sum_scale, <- sum_add. apply sum_le. intros o Ho.
  specialize (H j o Ho). destruct (z j), (2 <=? o); simpl in *; lia.
Qed.

(** Before a block are two edges that the adversary lacks. x lacks one, so a wrong block starts a run. *)
Lemma wrong_blocks_start_runs c x :
  (forall i, x i && x (S i) = false) ->
  sum n (fun j => bit (negb (agrees p c x j))) <= runs (fun i => xorb (x i) (pattern p c i)) (n * p).
Proof.
  intros Hx. set (d := fun i => xorb (x i) (pattern p c i)). induction n as [|j IH]; [easy|].
  cbn [sum]. pose proof (runs_rise d (j * p) (S j * p) ltac:(lia)) as Hrise.
  destruct (Nat.eq_dec (runs d (j * p)) (runs d (S j * p))) as [E | E]; [|destruct agrees; simpl in *; lia].
  replace (agrees p c x j) with true; [simpl in *; lia|].
  symmetry. apply forallb_forall. intros o Ho%in_seq. apply eqb_true_iff, xorb_eq, not_true_is_false.
  assert (exists m, j * p <= m <= S (j * p) /\ d m = false) as (m & Hm & Hsame).
  { specialize (Hx (j * p)). destruct (pattern_between c j) as [Hleft Hright].
    apply andb_false_iff in Hx as [Hx | Hx]; [exists (j * p) | exists (S (j * p))];
      unfold d; rewrite Hx, ?Hleft, ?Hright; auto. }
  intros Hwrong. pose proof (run_starts d m (j * p + o) ltac:(lia) Hsame Hwrong).
  pose proof (runs_rise d (j * p) m). pose proof (runs_rise d (j * p + o) (S j * p)). lia.
Qed.

End Phase.

Definition wrong_blocks (A : algorithm) (n p : nat) (c : nat -> bool) (roots : list nat) : nat :=
  sum n (fun j => bit (negb (agrees p c (holds (n * p) A roots) j))).

(** Step 1: the algorithm is an edge short for each block on which it does not agree. *)
Lemma shortfall k A n p c roots :
  legal_algorithm Arrival k A -> 3 <= p -> fits (n * p) (pattern p c) roots ->
  2 * (length (matched (outcome (n * p) A roots)) + wrong_blocks A n p c roots) <= vertices (n * p) roots.
Proof.
  intros HA Hp Hfits. unfold wrong_blocks. rewrite wrong_blocks_start_runs by eauto using holds_apart.
  apply (shortfall_by_runs _ (pattern p c)); auto using pattern_matching.
  - rewrite <- (outcome_edges _ A). apply matched_incl.
  - now apply (valid_matching k), outcome_valid.
  - intros i. f_equal. unfold has. destruct in_dec as [H | H]; rewrite <- (holds_iff k) in H by easy;
      auto using not_true_is_false.
Qed.
