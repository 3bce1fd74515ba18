(** Sums of rationals over lists. *)

From Coq Require Import Lqa Permutation.
From Recourse Require Import Model.
Local Open Scope Q_scope.

Fixpoint sum {T} (f : T -> Q) (l : list T) : Q :=
  match l with [] => 0 | x :: l => f x + sum f l end.

Definition count {T} (l : list T) : Q := sum (fun _ => 1) l.

Section Sums.
Context {T : Type}.
Implicit Types (f h : T -> Q) (l : list T).

Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
Proof. induction l; simpl; lra. Qed.

Lemma sum_permutation f l l' : Permutation l l' -> sum f l == sum f l'.
Proof. induction 1; simpl; lra. Qed.

Lemma sum_le f h l : (forall x, In x l -> f x <= h x) -> sum f l <= sum h l.
Proof. induction l; simpl; intros H; [lra | apply Qplus_le_compat; auto]. Qed.

Lemma sum_ext f h l : (forall x, In x l -> f x == h x) -> sum f l == sum h l.
Proof. intros H. apply Qle_antisym; apply sum_le; intros x Hx%H; lra. Qed.

Lemma sum_linear f c d l : sum (fun x => c * f x + d) l == c * sum f l + d * count l.
Proof. unfold count. induction l; simpl; lra. Qed.

Lemma sum_nonneg f l : (forall x, 0 <= f x) -> 0 <= sum f l.
Proof. intros H. induction l as [|x l IH]; simpl; [|specialize (H x)]; lra. Qed.

Lemma sum_incl f l l' : (forall x, 0 <= f x) -> NoDup l -> incl l l' -> sum f l <= sum f l'.
Proof.
  intros Hf Hl. revert l'. induction Hl as [|x l Hx _ IH]; intros l' Hincl; [now apply sum_nonneg|].
  apply incl_cons_inv in Hincl as [(before & behind & ->)%in_split Hincl].
  rewrite <- (sum_permutation f _ _ (Permutation_middle before behind x)). simpl.
  apply Qplus_le_r, IH. intros y Hy. specialize (Hincl y Hy).
  rewrite in_app_iff in *. simpl in Hincl. intuition congruence.
Qed.

Lemma count_length l : count l == inject_Z (Z.of_nat (length l)).
Proof.
  unfold count. induction l as [|x l IH]; [easy|]. cbn [sum length].
  now rewrite IH, Nat2Z.inj_succ, <- Z.add_1_l, inject_Z_plus.
Qed.

End Sums.

Lemma sum_flat_map {S T} (f : T -> Q) (h : S -> list T) l :
  sum f (flat_map h l) == sum (fun x => sum f (h x)) l.
Proof. induction l; simpl; [|rewrite sum_app]; lra. Qed.
