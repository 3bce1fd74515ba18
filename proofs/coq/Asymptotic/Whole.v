(** Whole numbers among the rationals. *)

From Coq Require Import Lia.
From Recourse Require Import Model.
From Recourse Require Export Comb.Rationals.
Local Open Scope Q_scope.

Lemma whole_succ n : whole (S n) == whole n + 1.
Proof. unfold whole. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma whole_nonneg n : 0 <= whole n.
Proof. apply (whole_le 0). lia. Qed.

Lemma whole_above x : exists n, x <= whole n.
Proof.
  destruct (Qarchimedean x) as [n Hn]. exists (Pos.to_nat n). unfold whole. rewrite positive_nat_Z.
  now apply Qlt_le_weak.
Qed.
