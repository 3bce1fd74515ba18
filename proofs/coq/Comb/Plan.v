(** Plans, and the sum that the periods P, P - 1, ..., 3 reach. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Comb.Sums Comb.Rationals.

(** [plan W B least total odd flips]: some phases, each of [least] blocks or more, leave a comb with at most
    [total] vertices and [odd] odd teeth, and surviving them takes [flips] flips on the spine.
    A phase has n blocks, the period p, and T complements, which with the cut keep OPT at B n or below. *)
Inductive plan (W B least : nat) : nat -> nat -> Z -> Prop :=
| no_phase : plan W B least W 0 0
| one_more_phase total odd flips n p T :
    plan W B least total odd flips ->
    3 <= p -> W = n * p -> least <= n -> total + odd + 2 * n + 2 * T <= 2 * (B * n) ->
    plan W B least (2 * (B * n)) (3 * n) (flips + Z.of_nat ((p - 2) * T) - Z.of_nat W).

Section Periods.
Variables (P V least : nat).
Hypothesis P_large : 3 <= P.
Hypothesis V_positive : 0 < V.
Hypothesis V_large : least * P <= V.

(** The width is 2 V, and the period p makes 2 (half p) blocks. *)
Variable half : nat -> nat.
Hypothesis half_exact : forall p, 1 <= p <= P -> half p * p = V.

Let halves (n : nat) : nat := sum n (fun i => half (S i)).
Let B := 4 * P.

Lemma halves_harmonic n : n <= P -> (whole (halves n) == whole V * harmonic n)%Q.
Proof.
  induction n as [|n IH]; intros Hn; [now rewrite Qmult_0_r|].
  change (halves (S n)) with (halves n + half (S n)). cbn [harmonic].
  rewrite Qmult_plus_distr_r, <- IH, <- (half_exact (S n)) by lia.
  rewrite whole_add, whole_mul. field. discriminate.
Qed.

(** The phases P, ..., p take W (B (H_P - H_p + 1 - 2/p) - P/2 - 2 - 7 (P - p)/2) flips or more. *)
Lemma phases_down_to d p :
  p + d = P -> 3 <= p ->
  exists flips, plan (2 * V) B least (2 * (B * (2 * half p))) (3 * (2 * half p)) flips /\
    (Z.of_nat (2 * B * (halves P + V)) <=
     flips + Z.of_nat (2 * B * (halves p + 2 * half p) + V * (P + 4 + 7 * d)))%Z.
Proof.
  revert p. induction d as [|d IH]; intros p Hd Hp; pose proof (half_exact p ltac:(lia)) as Hhalf;
    assert (least <= 2 * half p) by nia.
  - assert (p = P) as -> by lia. eexists. split.
    + apply (one_more_phase _ _ _ _ _ _ _ P ((7 * P - 2) * half P) (no_phase _ _ _)); subst B; nia.
    + subst B. rewrite <- Hhalf. nia.
  - destruct (IH (S p)) as (flips & Hplan & Hflips); [lia.. |].
    pose proof (half_exact (S p) ltac:(lia)) as Hold.
    change (halves (S p)) with (halves p + half (S p)) in Hflips.
    set (old := half (S p)) in *. set (new := half p) in *.
    assert (Hfit : 2 * B * old + 5 * new <= 2 * B * new).
    { apply (Nat.mul_le_mono_pos_r _ _ (S p)); [lia|]. assert (5 * S p <= 2 * B) by lia. nia. }
    destruct (Nat.le_exists_sub _ _ Hfit) as (T & HT & _). eexists. split.
    + apply (one_more_phase _ _ _ _ _ _ _ p T Hplan); try lia. assert (old <= new) by nia. lia.
    + destruct p as [|[|q]]; try lia. replace (S (S q) - 2) with q by lia.
      apply (f_equal (Nat.mul q)) in HT.
      pose proof (f_equal (Nat.mul B) Hold). pose proof (f_equal (Nat.mul B) Hhalf). lia.
Qed.

Lemma all_phases k :
  (whole k <= whole B * (harmonic P - 5 / 2))%Q ->
  exists total odd flips, plan (2 * V) B least total odd flips /\ (Z.of_nat (2 * V * k) < flips)%Z.
Proof.
  intros Hk. destruct (phases_down_to (P - 3) 3) as (flips & Hplan & Hflips); [lia.. |].
  do 3 eexists. split; [exact Hplan|].
  assert (Hscaled : 2 * V * k + 5 * B * V <= 2 * B * halves P).
  { apply Nat2Z.inj_le. rewrite Zle_Qle. fold (whole (2 * V * k + 5 * B * V)) (whole (2 * B * halves P)).
    rewrite whole_add, !whole_mul, halves_harmonic by easy.
    assert (0 <= whole V)%Q by (apply (whole_le 0); lia).
    change (whole 2) with 2%Q. change (whole 5) with 5%Q. change (5 / 2)%Q with (5 # 2) in Hk. nra. }
  assert (Hsmall : 2 * (halves 3 + 2 * half 3) = 5 * V).
  { pose proof (half_exact 1). pose proof (half_exact 2). pose proof (half_exact 3).
    unfold halves. cbn [sum]. lia. }
  apply (f_equal (Nat.mul B)) in Hsmall.
  assert (Hlost : V * (P + 4 + 7 * (P - 3) + 17) = V * (2 * B)) by (f_equal; lia).
  set (d := P - 3) in *. clearbody d B. lia.
Qed.

End Periods.

Lemma divides_factorial p P : 1 <= p <= P -> Nat.divide p (fact P).
Proof.
  induction P as [|P IH]; intros Hp; [lia|]. change (fact (S P)) with (S P * fact P).
  destruct (Nat.eq_dec p (S P)) as [-> | Hne]; [apply Nat.divide_factor_l | apply Nat.divide_mul_r, IH; lia].
Qed.

(** The theorem's plan defeats k, with as many blocks as one likes. *)
Lemma harmonic_plan P k least :
  3 <= P -> (whole k <= whole (4 * P) * (harmonic P - 5 / 2))%Q ->
  exists W total odd flips, plan W (4 * P) least total odd flips /\ (Z.of_nat (W * k) < flips)%Z.
Proof.
  intros HP Hk. set (V := S (least * P) * fact P). pose proof (lt_O_fact P).
  exists (2 * V). apply (all_phases P V least HP) with (half := fun p => V / p); try (subst V; nia); [|easy].
  intros p Hp. assert (Nat.divide p V) as [n ->] by now apply Nat.divide_mul_r, divides_factorial.
  rewrite Nat.div_mul; lia.
Qed.
