(** The comb's lower bound for deterministic algorithms, with arrivals alone. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts.
From Recourse Require Import Comb.Sums Comb.Shape Comb.Teeth Comb.Blocks Comb.Rationals Comb.Plan.

(** The least type, from t on, at which an edge agrees with the adversary's choice y. *)
Definition owed (t : nat) (y : bool) : nat := t + bit (xorb (Nat.odd t) y).

Lemma owed_rises t t' y : t <= t' -> owed t y <= owed t' y.
Proof.
  intros [Hlt | ->]%Nat.lt_eq_cases; [|easy]. unfold owed. destruct (xorb (Nat.odd t) y); simpl; lia.
Qed.

Section Game.
Variables (k B least : nat) (A : algorithm).
Hypothesis A_legal : legal_algorithm Arrival k A.

(** The game has ended: the algorithm is n edges short, and OPT is at most B n. *)
Definition defeated : Prop :=
  exists stream M n, legal_stream Arrival A stream /\ matching_in (play A stream) M /\
    least <= n /\ length (matched (play A stream)) + n <= length M /\ length M <= B * n.

Section Phase.
Variables (n p : nat).
Hypothesis long_period : 3 <= p.
Hypothesis many_blocks : least <= n.

Let W := n * p.

(** The flips on the spine so far, and those that agreeing with the adversary would take. *)
Definition debt (c : nat -> bool) (roots : list nat) : nat :=
  sum W (fun i => owed (spine_type W A roots i) (pattern p c i)).

Lemma debt_near_flips c roots : spine_flips W A roots <= debt c roots <= spine_flips W A roots + W.
Proof.
  unfold debt, owed, spine_flips. rewrite sum_add. split; [apply Nat.le_add_r|].
  apply Nat.add_le_mono_l. rewrite (sum_at_most W _ 1); [lia|]. intros i _. destruct xorb; simpl; lia.
Qed.

(** Step 2: complementing a block on which the algorithm agrees makes it owe a flip on each edge. *)
Lemma complement_debt c roots more j :
  j < n -> agrees p c (holds W A roots) j = true ->
  debt c roots + (p - 2) <= debt (complement (fun i => i =? j) c) (more ++ roots).
Proof.
  intros Hj Hagrees.
  replace (p - 2) with ((p - 2) * sum n (fun i => bit (i =? j))) by (rewrite count_equal; lia).
  apply gain_on_blocks; [easy|]. intros i o Ho.
  rewrite <- (owed_rises _ _ _ (spine_type_rises W A more roots _)), !pattern_at by easy.
  unfold complement. destruct (Nat.eqb_spec i j) as [-> |], (Nat.leb_spec 2 o);
    cbn [andb]; rewrite ?xorb_false_l, ?Nat.add_0_r; try easy.
  unfold owed. fold (holds W A roots (j * p + o)). rewrite (agrees_at p long_period c) by easy.
  destruct Nat.even, (c j); simpl; lia.
Qed.

Lemma agrees_or_defeated c roots :
  fits W (pattern p c) roots -> vertices W roots <= 2 * (B * n) ->
  defeated \/ exists j, j < n /\ agrees p c (holds W A roots) j = true.
Proof.
  intros Hfits Hsmall. destruct (some_or_none n (agrees p c (holds W A roots))) as [Hsome | Hnone]; [auto|].
  pose proof (shortfall k A n p c roots A_legal long_period Hfits) as Hshort.
  unfold wrong_blocks in Hshort. fold W in Hshort. rewrite Hnone in Hshort.
  destruct (perfect_matching W _ roots (pattern_matching n p long_period c) Hfits) as (M & Hin & HM & Hsize).
  left. exists (arrivals W roots), M, n. fold (outcome W A roots). unfold matching_in.
  rewrite outcome_edges. repeat split; auto using arrivals_legal; lia.
Qed.

(** The cut, and then T complements. *)
Lemma play_phase roots T :
  on_spine W roots -> vertices W roots + odd_teeth W roots + 2 * n + 2 * T <= 2 * (B * n) ->
  defeated \/ exists c later, fits W (pattern p c) later /\
    vertices W later <= vertices W roots + odd_teeth W roots + 2 * n + 2 * T /\
    spine_flips W A roots + (p - 2) * T <= debt c later.
Proof.
  intros Hroots. induction T as [|T IH]; intros Hroom.
  - right. exists fresh, (refit W (pattern p fresh) roots). split; [now apply refit_fits|].
    rewrite Nat.mul_0_r, Nat.mul_0_r, !Nat.add_0_r. split; [now apply cut_cost|].
    rewrite <- (proj1 (debt_near_flips _ _)). apply spine_flips_rise.
  - destruct IH as [Hend | (c & later & Hfits & Hsize & Hdebt)]; [lia | auto |].
    destruct (agrees_or_defeated c later Hfits) as [Hend | (j & Hj & Hagrees)]; [lia | auto |].
    set (next := complement (fun i => i =? j) c). right. exists next, (refit W (pattern p next) later).
    split; [apply refit_fits, Hfits|]. split.
    + etransitivity; [apply (complement_cost n p long_period _ c later Hfits)|].
      cbv beta. rewrite (count_equal n j Hj). fold W. lia.
    + etransitivity; [|apply (complement_debt c later _ j Hj Hagrees)]. lia.
Qed.

End Phase.

Lemma play_plan W total odd flips :
  plan W B least total odd flips ->
  defeated \/ exists roots, on_spine W roots /\ vertices W roots <= total /\ odd_teeth W roots <= odd /\
    (flips <= Z.of_nat (spine_flips W A roots))%Z.
Proof.
  induction 1 as [|total odd flips n p T _ IH Hp -> Hn Hroom].
  - right. exists []. unfold vertices, odd_teeth, odd_tooth. simpl. rewrite sum_const.
    repeat split; try lia. easy.
  - destruct IH as [Hend | (roots & Hroots & Htotal & Hodd & Hflips)]; [auto|].
    destruct (play_phase n p Hp Hn roots T Hroots) as [Hend | (c & later & Hfits & Hsize & Hdebt)];
      [lia | auto |].
    right. exists later. pose proof (debt_near_flips n p) as Hnear.
    repeat split; [apply Hfits | lia | now apply (few_odd_teeth n p Hp c) |].
    specialize (Hnear Hp Hn c later). lia.
Qed.

Lemma plan_defeats W total odd flips :
  plan W B least total odd flips -> (Z.of_nat (W * k) < flips)%Z -> defeated.
Proof.
  intros [Hend | (roots & _ & _ & _ & Hflips)]%play_plan Hmore; [easy|].
  pose proof (spine_budget k W A A_legal roots). lia.
Qed.

End Game.

(** If k <= 4P (H_P - 5/2), no algorithm has a ratio below 4P/(4P - 1). *)
Theorem comb_lower_bound (P k : nat) :
  3 <= P -> (whole k <= 4 * whole P * (harmonic P - 5 / 2))%Q ->
  lower_bound Arrival k (4 * whole P / (4 * whole P - 1)).
Proof.
  intros HP Hk A r b HA Hr. rewrite <- (whole_mul 4) in Hk, Hr.
  destruct (large_shortfall (4 * P) r b) as (least & Hratio); [lia | easy |].
  destruct (harmonic_plan P k least HP Hk) as (W & total & odd & flips & Hplan & Hflips).
  destruct (plan_defeats k _ _ A HA _ _ _ _ Hplan Hflips)
    as (stream & M & n & Hstream & HM & Hn & Hshort & Hopt).
  exists stream, M. repeat split; try apply HM; [easy|].
  rewrite <- (Qmult_1_r b). apply (Hratio _ _ n 1); lia.
Qed.

(** Its hypotheses can be met: P = 25 gives 100/99 at k = 131. *)
Example comb_at_131 : lower_bound Arrival 131 (100 / 99).
Proof. apply (comb_lower_bound 25); [lia | now vm_compute]. Qed.
