(** The best deterministic ratio is 1 + (1 + o(1)) ln k / k, in both models: the comb from below,
    and prices from above. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts Comb.Deterministic Priced.Ages Asymptotic.Whole Asymptotic.Harmonic.
Local Open Scope Q_scope.

(** * From above: prices that rise by the mean factor *)

Lemma upper_bound_harmonic n k :
  (1 <= n)%nat -> Nat.even (S n) = true -> (S n <= k)%nat ->
  upper_bound LimitedDeparture k (1 + (harmonic n + 1) / whole n).
Proof.
  intros Hn%whole_le Heven Hk. change (whole 1) with 1 in Hn. pose proof (mean_factor_power n) as Hpower.
  eapply upper_bound_weaken; [exact Hk | | apply (priced_upper_bound _ (mean_factor n) Heven)].
  - replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia. rewrite <- power_is_Qpower.
    assert (E : 1 / whole n * whole n == 1) by (field; lra).
    assert (1 / (power (mean_factor n) n + 1) <= 1 / whole n) by (apply Qle_shift_div_r; nra).
    unfold mean_factor at 1. unfold Qdiv in *. lra.
  - destruct n; [easy | lia].
  - apply mean_factor_spec.
Qed.

Lemma from_above eps :
  0 < eps <= 1 ->
  exists K, forall k, (K <= k)%nat -> upper_bound LimitedDeparture k (1 + (1 + eps) * harmonic k / whole k).
Proof.
  intros Heps. assert (Hinverse : eps * (1 / eps) == 1) by (field; lra).
  destruct (harmonic_unbounded (3 * (1 / eps))) as [K HK], (whole_above (6 * (1 / eps))) as [K' HK'].
  exists (3 + K + K')%nat. intros k Hk.
  assert (exists n, Nat.even (S n) = true /\ (S n <= k <= S (S n))%nat) as (n & Heven & Hn).
  { destruct (Nat.Even_or_Odd k) as [[j E] | [j E]]; exists (2 * j - 1)%nat;
      (split; [apply Nat.even_spec; exists j|]; lia). }
  eapply upper_bound_weaken; [reflexivity | | apply (upper_bound_harmonic n k); [lia | easy | lia]].
  assert (Hharmonic : harmonic n + 1 <= (1 + eps * (1 # 3)) * harmonic k).
  { pose proof (HK k ltac:(lia)). pose proof (harmonic_rises n k ltac:(lia)). nra. }
  assert (Hclose : 0 < whole n <= whole k /\ whole k <= (1 + eps * (1 # 3)) * whole n).
  { pose proof (whole_le K' n ltac:(lia)). pose proof (whole_le n k ltac:(lia)).
    pose proof (whole_le k (S (S n)) ltac:(lia)) as H'. rewrite !whole_succ in H'. nra. }
  apply Qplus_le_r, Qle_shift_div_l; [lra|].
  setoid_replace ((harmonic n + 1) / whole n * whole k) with ((harmonic n + 1) * whole k / whole n)
    by (field; lra).
  apply Qle_shift_div_r; [lra|]. pose proof (harmonic_nonneg n). pose proof (harmonic_nonneg k).
  set (s := 1 + eps * (1 # 3)) in *. apply Qle_trans with (s * harmonic k * (s * whole n)); [nra|].
  assert (s * s <= 1 + eps) by (unfold s; nra). assert (0 <= harmonic k * whole n) by nra. nra.
Qed.

(** * From below: the smallest comb that defeats the budget k *)

Definition reach (P : nat) : Q := 4 * whole P * (harmonic P - (5 # 2)).

Lemma smallest_comb least k :
  3 <= harmonic least -> reach least < whole k ->
  exists P, (least <= P)%nat /\ reach P < whole k <= reach (S P).
Proof.
  intros Hleast Hk. assert (Hfar : whole k <= reach (k + least)).
  { pose proof (whole_le k (k + least) ltac:(lia)). pose proof (harmonic_rises least (k + least) ltac:(lia)).
    pose proof (whole_nonneg k). unfold reach. nra. }
  revert Hfar. generalize k at 2 as more. induction more as [|more IH]; cbn [Nat.add]; intros Hfar; [lra|].
  destruct (Qlt_le_dec (reach (more + least)) (whole k));
    [exists (more + least)%nat; split; [lia | easy] | auto].
Qed.

(** The budget that P defeats is about P ln P, so their logarithms are close. *)
Lemma harmonic_of_reach a P k :
  0 < whole a -> 0 < whole P -> whole k <= reach P ->
  whole a * (harmonic k - harmonic P - whole a) <= 4 * harmonic P.
Proof.
  unfold reach. intros Ha HP Hk. pose proof (harmonic_below (a * P) k) as Hfar.
  pose proof (harmonic_below P (a * P)) as Hnear. rewrite whole_mul in *.
  assert (harmonic (a * P) - harmonic P <= whole a) by nra.
  assert (whole a * (harmonic k - harmonic (a * P)) <= 4 * harmonic P) by nra. nra.
Qed.

Lemma from_below eps :
  0 < eps <= 1 ->
  exists K, forall k, (K <= k)%nat -> lower_bound Arrival k (1 + (1 - eps) * harmonic k / whole k).
Proof.
  intros Heps. assert (Hinverse : eps * (1 / eps) == 1) by (field; lra).
  destruct (whole_above (12 * (1 / eps))) as [a Ha].
  assert (Ha' : 12 <= eps * whole a /\ 12 <= whole a) by nra.
  destruct (harmonic_unbounded (6 * (whole a + 6) * (1 / eps))) as [n Hn]. set (least := (3 + a + n)%nat).
  assert (Hlarge : forall P, (least <= P)%nat -> 6 * (whole a + 6) <= eps * harmonic P /\ 3 <= harmonic P).
  { intros P HP. pose proof (Hn P ltac:(lia)). pose proof (harmonic_nonneg P).
    assert (6 * (whole a + 6) * (eps * (1 / eps)) <= eps * harmonic P) as H' by nra. rewrite Hinverse in H'.
    nra. }
  destruct (whole_above (reach least + 1)) as [K HK]. exists K. intros k Hk%whole_le.
  destruct (smallest_comb least k) as (P & HP & Hshort & Hreach); [now apply Hlarge | lra |].
  apply (lower_bound_weaken _ k _ (4 * whole (S P) / (4 * whole (S P) - 1)));
    [easy | | apply comb_lower_bound; [lia | easy]].
  destruct (Hlarge P HP) as [Hh Hh']. pose proof (whole_le a P ltac:(lia)) as HaP.
  set (s := 1 + eps * (1 # 2)).
  assert (Hlog : harmonic k <= s * (harmonic P - (5 # 2))).
  { apply (harmonic_of_reach a) in Hreach; [|lra | rewrite whole_succ; lra].
    destruct (harmonic_step P) as (d & Ed & _ & Hd). set (h := harmonic (S P)) in *.
    assert (12 * h <= eps * whole a * h) by nra.
    assert (harmonic k - h - whole a <= eps * (1 # 3) * h) by nra. unfold s. nra. }
  assert (Hsize : whole P + 1 <= s * whole P) by (unfold s; nra).
  assert (Hproduct : (1 - eps) * harmonic k * (4 * (whole P + 1)) <= whole k).
  { pose proof (harmonic_nonneg k). assert (0 < reach P) by (unfold reach; nra).
    assert (harmonic k * (4 * (whole P + 1)) <= s * s * reach P) by (unfold reach; nra).
    assert ((1 - eps) * (s * s) <= 1) by (unfold s; nra). nra. }
  assert (0 < whole k) by (unfold reach in Hshort; nra). rewrite whole_succ.
  apply Qle_shift_div_l; [lra|]. set (x := (1 - eps) * harmonic k / whole k).
  assert (x * whole k == (1 - eps) * harmonic k) by (unfold x; field; lra). pose proof (harmonic_nonneg k).
  assert (0 <= x) by nra. assert (x * (4 * (whole P + 1)) <= 1) by nra. lra.
Qed.

Local Close Scope Q_scope.

Theorem best_ratio : forall eps, (0 < eps <= 1)%Q -> exists K, forall m k, K <= k ->
  lower_bound m k (1 + (1 - eps) * harmonic k / whole k) /\
  upper_bound m k (1 + (1 + eps) * harmonic k / whole k).
Proof.
  intros eps Heps. destruct (from_below eps Heps) as [K Hlower], (from_above eps Heps) as [K' Hupper].
  exists (K + K'). intros m k Hk. split; [apply lower_bound_arrival, Hlower; lia|].
  destruct m; [apply (upper_bound_arrival LimitedDeparture)|]; apply Hupper; lia.
Qed.
