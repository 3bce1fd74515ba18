(** The harmonic numbers stand in for the logarithm, since Coq's real numbers rest on axioms. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Priced.Ages Asymptotic.Whole.
Local Open Scope Q_scope.

Lemma harmonic_step n : exists d, harmonic (S n) == harmonic n + d /\ d * (whole n + 1) == 1 /\ 0 < d <= 1.
Proof.
  pose proof (whole_nonneg n). exists (1 / whole (S n)). split; [easy|].
  assert (E : 1 / whole (S n) * (whole n + 1) == 1) by (rewrite whole_succ; field; lra). nra.
Qed.

Lemma harmonic_rises a b : (a <= b)%nat -> harmonic a <= harmonic b.
Proof. induction 1 as [|b _ IH]; [|destruct (harmonic_step b) as (d & -> & Hd)]; lra. Qed.

Lemma harmonic_nonneg n : 0 <= harmonic n.
Proof. apply (harmonic_rises 0). lia. Qed.

(** Each of the terms from a + 1 to b lies between 1 / b and 1 / a. *)
Lemma harmonic_between a b :
  (a <= b)%nat ->
  whole a * (harmonic b - harmonic a) <= whole b - whole a <= whole b * (harmonic b - harmonic a).
Proof.
  induction 1 as [|b Hab IH]; [lra|]. destruct (harmonic_step b) as (d & -> & Hd). rewrite whole_succ.
  pose proof (whole_le _ _ Hab). pose proof (harmonic_rises _ _ Hab). nra.
Qed.

Lemma harmonic_below a b : whole a * (harmonic b - harmonic a) <= whole b.
Proof.
  pose proof (whole_nonneg a). pose proof (whole_nonneg b).
  destruct (Nat.le_ge_cases a b) as [Hab%harmonic_between | Hba%harmonic_rises]; nra.
Qed.

(** Doubling n adds at least a half, so the harmonic numbers pass every bound. *)
Lemma harmonic_unbounded x : exists n, forall m, (n <= m)%nat -> x <= harmonic m.
Proof.
  assert (Hhalves : forall j, exists n, whole j <= 2 * harmonic (S n)).
  { induction j as [|j [n IH]]; [now exists 0%nat|]. exists (S (2 * n)).
    replace (S (S (2 * n))) with (2 * S n)%nat by lia.
    destruct (harmonic_between (S n) (2 * S n)) as [_ H]; [lia|].
    rewrite whole_mul, (whole_succ n) in H. change (whole 2) with 2 in H. rewrite whole_succ.
    pose proof (whole_nonneg n). nra. }
  destruct (whole_above (2 * x)) as [j Hj], (Hhalves j) as [n Hn].
  exists (S n). intros m Hm%harmonic_rises. lra.
Qed.

(** Bernoulli's inequality: a power lies above its tangent at y. *)
Lemma power_above_tangent x y n :
  0 <= x -> 0 <= y -> 0 <= power y n /\ power y n * ((whole n + 1) * x - whole n * y) <= power x (S n).
Proof.
  intros Hx Hy. induction n as [|n [Hpower IH]]; [change (whole 0) with 0; simpl; lra|].
  rewrite whole_succ. cbn [power] in *. split; [nra|]. pose proof (whole_nonneg n).
  assert (0 <= power y n * (whole n + 1) * ((x - y) * (x - y))).
  { apply Qmult_le_0_compat; [nra | generalize (x - y); intros; nra]. }
  assert (x * (power y n * ((whole n + 1) * x - whole n * y)) <= x * (x * power x n)) by nra. lra.
Qed.

(** The factors 1 + 1/i, for i up to n, have the product n + 1. Their mean does at least as well. *)
Definition mean_factor (n : nat) : Q := 1 + harmonic n / whole n.

Lemma mean_factor_spec n : 1 <= mean_factor n /\ whole n * mean_factor n == whole n + harmonic n.
Proof.
  unfold mean_factor. destruct n; [easy|]. pose proof (whole_succ n). pose proof (whole_nonneg n).
  pose proof (harmonic_nonneg (S n)). split; [|field; lra].
  enough (0 <= harmonic (S n) / whole (S n)) by lra. apply Qle_shift_div_l; lra.
Qed.

Lemma mean_factor_power n : whole n + 1 <= power (mean_factor n) n.
Proof.
  induction n as [|n IH]; [easy|].
  destruct (mean_factor_spec n) as [Hy Ey], (mean_factor_spec (S n)) as [Hx Ex].
  destruct (power_above_tangent (mean_factor (S n)) (mean_factor n) n) as [_ Htangent]; [lra..|].
  destruct (harmonic_step n) as (d & Ed & Hd). rewrite whole_succ in *.
  assert (E : (whole n + 1) * mean_factor (S n) - whole n * mean_factor n == 1 + d) by lra.
  rewrite E in Htangent. nra.
Qed.
