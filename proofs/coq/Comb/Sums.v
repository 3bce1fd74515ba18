(** Finite sums. A truth value counts as 0 or 1, so a sum also counts. *)

From Coq Require Import Lia Morphisms.
From Coq Require Export Bool.
From Recourse Require Import Model.

Notation bit := Nat.b2n.

(** With these, [rewrite] takes inequalities inside sums and products. *)
Global Instance add_monotone : Proper (le ==> le ==> le) Nat.add.
Proof. intros a b Hab c d Hcd. now apply Nat.add_le_mono. Qed.

Global Instance mul_monotone : Proper (le ==> le ==> le) Nat.mul.
Proof. intros a b Hab c d Hcd. now apply Nat.mul_le_mono. Qed.

Fixpoint sum (n : nat) (f : nat -> nat) : nat :=
  match n with 0 => 0 | S m => sum m f + f m end.

Lemma sum_le n f g : (forall i, i < n -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; simpl; intros H; [easy|]. apply Nat.add_le_mono; auto. Qed.

Lemma sum_ext n f g : (forall i, i < n -> f i = g i) -> sum n f = sum n g.
Proof. intros H. apply Nat.le_antisymm; apply sum_le; intros i Hi; now rewrite H. Qed.

Lemma sum_add n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lia. Qed.

Lemma sum_scale n a f : sum n (fun i => a * f i) = a * sum n f.
Proof. induction n; simpl; lia. Qed.

Lemma sum_const n a : sum n (fun _ => a) = n * a.
Proof. induction n; simpl; lia. Qed.

Lemma sum_at_most n f a : (forall i, i < n -> f i <= a) -> sum n f <= n * a.
Proof. rewrite <- sum_const. apply sum_le. Qed.

Lemma sum_split m n f : sum (m + n) f = sum m f + sum n (fun i => f (m + i)).
Proof. induction n; rewrite ?Nat.add_0_r, ?Nat.add_succ_r; simpl; lia. Qed.

(** A sum over n periods of length p, taken period by period. *)
Lemma sum_periods n p f : sum (n * p) f = sum n (fun j => sum p (fun o => f (j * p + o))).
Proof. induction n; simpl; [easy|]. now rewrite Nat.add_comm, sum_split, IHn. Qed.

Lemma count_equal n a : a < n -> sum n (fun i => bit (i =? a)) = 1.
Proof.
  enough (E : sum n (fun i => bit (i =? a)) = bit (a <? n)) by (intros H%Nat.ltb_lt; now rewrite E, H).
  induction n; [easy|]. cbn [sum]. rewrite IHn.
  destruct (Nat.ltb_spec a n), (Nat.ltb_spec a (S n)), (Nat.eqb_spec n a); simpl; lia.
Qed.

Lemma count_from n a : sum n (fun i => bit (a <=? i)) = n - a.
Proof. induction n; [easy|]. cbn [sum]. destruct (Nat.leb_spec a n); cbn [Nat.b2n]; lia. Qed.

Lemma count_filter n f : length (filter f (seq 0 n)) = sum n (fun i => bit (f i)).
Proof.
  induction n; [easy|]. rewrite seq_S, filter_app, app_length, IHn. simpl. now destruct (f n).
Qed.

Lemma some_or_none n (f : nat -> bool) :
  (exists i, i < n /\ f i = true) \/ sum n (fun i => bit (negb (f i))) = n.
Proof.
  induction n as [|n [(i & Hi & Hf) | IH]]; [now right | left; eauto |].
  simpl. destruct (f n) eqn:E; [left; eauto | right; simpl; lia].
Qed.

(** How often i occurs in a list. *)
Fixpoint occurrences (l : list nat) (i : nat) : nat :=
  match l with [] => 0 | a :: rest => bit (i =? a) + occurrences rest i end.

Lemma occurrences_app l l' i : occurrences (l ++ l') i = occurrences l i + occurrences l' i.
Proof. induction l; simpl; lia. Qed.

Lemma occurrences_filter n f i : occurrences (filter f (seq 0 n)) i = bit ((i <? n) && f i).
Proof.
  induction n; [easy|]. rewrite seq_S, filter_app, occurrences_app, IHn. cbn [filter Nat.add].
  destruct (f n) eqn:E, (f i) eqn:E'; cbn [occurrences];
    destruct (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)), (Nat.eqb_spec i n); simpl;
    try lia; replace i with n in * by lia; congruence.
Qed.

Lemma occurrences_in l i : 0 < occurrences l i -> In i l.
Proof. induction l as [|a l IH]; simpl; [lia|]. destruct (Nat.eqb_spec i a); auto. Qed.

Lemma sum_occurrences n l : (forall i, In i l -> i < n) -> sum n (occurrences l) = length l.
Proof.
  induction l as [|a l IH]; simpl; intros H; [rewrite sum_const; lia|].
  rewrite sum_add, count_equal, IH; auto.
Qed.
