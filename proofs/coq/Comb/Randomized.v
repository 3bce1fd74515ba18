(** The comb's lower bound for randomized algorithms, with arrivals alone.

    Each round complements all blocks, so the stream does not depend on the algorithm. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts.
From Recourse Require Import Comb.Sums Comb.Shape Comb.Teeth Comb.Blocks Comb.Rationals Comb.Plan.

(** An input is a stream with a matching of its final graph. *)
Definition input : Set := list event * list edge.

Definition legal_input (m : model) (A : algorithm) (x : input) : Prop :=
  legal_stream m A (fst x) /\ matching_in (play A (fst x)) (snd x).

Definition opt_sum (inputs : list input) : nat := list_sum (map (fun x => length (snd x)) inputs).
Definition alg_sum (A : algorithm) (inputs : list input) : nat :=
  list_sum (map (fun x => length (matched (play A (fst x)))) inputs).

(** One list of inputs defeats every algorithm on average. That is Yao's form: the inequality survives
    taking expectations over A, so one of these inputs defeats any given randomized algorithm. *)
Definition randomized_lower_bound (m : model) (k : nat) (c : Q) : Prop :=
  forall r b, (r < c)%Q -> exists inputs, forall A, legal_algorithm m k A ->
    Forall (legal_input m A) inputs /\
    (r * whole (alg_sum A inputs) + b * whole (length inputs) < whole (opt_sum inputs))%Q.

Lemma sum_repeated {T} (f : T -> nat) x times l :
  list_sum (map f (repeat x times ++ l)) = times * f x + list_sum (map f l).
Proof. induction times; simpl in *; lia. Qed.

Definition all_blocks : nat -> bool := fun _ => true.

(** Step 2: a block on which the algorithm agrees before and after a round has flipped all its edges. *)
Lemma round_flips A n p c roots more :
  3 <= p ->
  spine_flips (n * p) A roots + (p - 2) * n <=
  spine_flips (n * p) A (more ++ roots) +
  (p - 2) * (wrong_blocks A n p c roots + wrong_blocks A n p (complement all_blocks c) (more ++ roots)).
Proof.
  intros Hp. unfold wrong_blocks.
  set (before := agrees p c _). set (later := agrees p (complement _ c) _).
  assert (Hcount : n <= sum n (fun j => bit (before j && later j)) +
                        (sum n (fun j => bit (negb (before j))) + sum n (fun j => bit (negb (later j))))).
  { rewrite <- !sum_add. rewrite <- (Nat.mul_1_r n) at 1. rewrite <- sum_const.
    apply sum_le. intros j _. destruct (before j), (later j); simpl; lia. }
  enough (spine_flips (n * p) A roots + (p - 2) * sum n (fun j => bit (before j && later j)) <=
          spine_flips (n * p) A (more ++ roots)) by nia.
  apply gain_on_blocks; [easy|]. intros j o Ho.
  pose proof (spine_type_rises (n * p) A more roots (j * p + o)).
  destruct (before j) eqn:Hbefore, (later j) eqn:Hlater, (Nat.leb_spec 2 o); simpl; try lia.
  apply (agrees_at p Hp _ _ j o) in Hbefore, Hlater; try easy.
  enough (spine_type (n * p) A roots (j * p + o) <> spine_type (n * p) A (more ++ roots) (j * p + o)) by lia.
  intros E. unfold holds, complement, all_blocks in *. rewrite E, Hlater in Hbefore.
  now destruct (Nat.even o), (c j).
Qed.

Section Rounds.
Variables (k B least : nat).

(** The inputs so far make each algorithm pay [due], by flips on the spine or by edges that it is short. *)
Definition examined (W : nat) (roots : list nat) (due : nat) : Prop :=
  exists inputs, opt_sum inputs <= 2 * B * due /\ least * length inputs <= 2 * due /\
  forall A, legal_algorithm Arrival k A ->
    Forall (legal_input Arrival A) inputs /\ due + alg_sum A inputs <= spine_flips W A roots + opt_sum inputs.

Lemma examined_later W more roots due : examined W roots due -> examined W (more ++ roots) due.
Proof.
  intros (inputs & Hopt & Hlength & Hpay). exists inputs. repeat split; auto; destruct (Hpay A H); auto.
  pose proof (spine_flips_rise W A more roots). lia.
Qed.

Section Phase.
Variables (n p : nat).
Hypothesis long_period : 3 <= p.
Hypothesis many_blocks : least <= n.

Lemma comb_as_input c roots :
  fits (n * p) (pattern p c) roots ->
  exists M, 2 * length M = vertices (n * p) roots /\
    forall A, legal_input Arrival A (arrivals (n * p) roots, M).
Proof.
  intros Hfits.
  destruct (perfect_matching _ _ roots (pattern_matching n p long_period c) Hfits) as (M & Hin & HM & Hsize).
  exists M. split; [easy|]. intros A. split; [apply arrivals_legal|].
  unfold matching_in, arrivals. cbn [fst]. now rewrite edges_play.
Qed.

(** The combs before and after a round each become p - 2 inputs. *)
Lemma play_round c roots due :
  let later := refit (n * p) (pattern p (complement all_blocks c)) roots in
  fits (n * p) (pattern p c) roots -> vertices (n * p) later <= 2 * (B * n) ->
  examined (n * p) roots due -> examined (n * p) later (due + (p - 2) * n).
Proof.
  intros later Hfits Hsmall (inputs & Hopt & Hlength & Hpay).
  pose proof (refit_fits _ (pattern p (complement all_blocks c)) roots (proj1 Hfits)) as Hfits'.
  fold later in Hfits'.
  assert (Hgrown : vertices (n * p) roots <= vertices (n * p) later)
    by (unfold later; rewrite refit_vertices; lia).
  destruct (comb_as_input _ _ Hfits) as (M & Hsize & HM), (comb_as_input _ _ Hfits') as (M' & Hsize' & HM').
  exists (repeat (arrivals (n * p) roots, M) (p - 2) ++
          repeat (arrivals (n * p) later, M') (p - 2) ++ inputs).
  unfold opt_sum, alg_sum in *. rewrite !sum_repeated, !app_length, !repeat_length. cbn [snd].
  split; [|split].
  - assert (length M <= B * n /\ length M' <= B * n) as [-> ->] by lia. lia.
  - pose proof (Nat.mul_le_mono_l _ _ (p - 2) many_blocks). fold input. lia.
  - intros A HA. destruct (Hpay A HA) as [Hlegal Hpaid]. split.
    + rewrite !Forall_app. repeat split; auto; apply Forall_forall; now intros x ->%repeat_spec.
    + rewrite !sum_repeated. cbn [fst]. fold (outcome (n * p) A roots) (outcome (n * p) A later).
      pose proof (shortfall k A n p _ _ HA long_period Hfits) as Hshort.
      pose proof (shortfall k A n p _ _ HA long_period Hfits') as Hshort'.
      rewrite <- Hsize in Hshort. rewrite <- Hsize' in Hshort'.
      apply Nat.mul_le_mono_pos_l in Hshort, Hshort'; auto. rewrite <- Hshort, <- Hshort'.
      epose proof (round_flips A n p c roots _ long_period : _ <= spine_flips _ A later + _) as Hflips.
      fold (refit (n * p) (pattern p (complement all_blocks c)) roots) later in Hflips. lia.
Qed.

(** The cut, and then R rounds. *)
Lemma play_rounds roots due R :
  let total := vertices (n * p) roots + odd_teeth (n * p) roots + 2 * n in
  on_spine (n * p) roots -> examined (n * p) roots due -> total + 2 * n * R <= 2 * (B * n) ->
  exists c later, fits (n * p) (pattern p c) later /\ vertices (n * p) later <= total + 2 * n * R /\
    examined (n * p) later (due + (p - 2) * n * R).
Proof.
  intros total Hroots Hexamined. induction R as [|R IH]; intros Hroom.
  - exists fresh, (refit (n * p) (pattern p fresh) roots). rewrite !Nat.mul_0_r, !Nat.add_0_r.
    split; [now apply refit_fits|]. split; [now apply cut_cost | now apply examined_later].
  - destruct IH as (c & later & Hfits & Hsize & Hdue); [lia|].
    pose proof (complement_cost n p long_period all_blocks c later Hfits) as Hcost.
    rewrite (sum_const n 1 : sum n (fun j => bit (all_blocks j)) = _) in Hcost.
    set (next := complement all_blocks c) in *.
    exists next, (refit (n * p) (pattern p next) later). split; [apply refit_fits, Hfits|]. split; [lia|].
    rewrite Nat.mul_succ_r, Nat.add_assoc. apply play_round; auto. fold next. lia.
Qed.

End Phase.

(** A phase of T complements has room for T / n rounds. *)
Lemma examine_plan W total odd flips :
  plan W B least total odd flips ->
  exists roots due, on_spine W roots /\ vertices W roots <= total /\ odd_teeth W roots <= odd /\
    examined W roots due /\ (flips <= Z.of_nat due)%Z.
Proof.
  induction 1 as [|total odd flips n p T _ IH Hp -> Hn Hroom].
  - exists [], 0. unfold vertices, odd_teeth, odd_tooth. simpl. rewrite sum_const.
    repeat split; try lia; [easy|]. exists []. cbn. repeat split; auto; lia.
  - destruct IH as (roots & due & Hroots & Htotal & Hodd & Hexamined & Hflips).
    assert (Hrounds : n * (T / n) <= T <= n * (T / n) + n).
    { destruct n; [lia|]. pose proof (Nat.div_mod T (S n)). pose proof (Nat.mod_upper_bound T (S n)). lia. }
    destruct (play_rounds n p Hp Hn roots due (T / n) Hroots Hexamined)
      as (c & later & Hfits & Hsize & Hdue); [lia|].
    exists later, (due + (p - 2) * n * (T / n)).
    repeat split; [apply Hfits | lia | now apply (few_odd_teeth n p Hp c) | easy |].
    enough ((p - 2) * T <= (p - 2) * n * (T / n) + n * p) by lia.
    rewrite (proj2 Hrounds) at 1. nia.
Qed.

End Rounds.

(** The plan for the budget 2k asks for twice what the spine allows, so half is paid by being short. *)
Theorem comb_randomized_lower_bound (P k : nat) :
  3 <= P -> (2 * whole k <= 4 * whole P * (harmonic P - 5 / 2))%Q ->
  randomized_lower_bound Arrival k (16 * whole P / (16 * whole P - 1)).
Proof.
  intros HP Hk r b Hr. rewrite <- (whole_mul 4), <- (whole_mul 2) in Hk. rewrite <- (whole_mul 16) in Hr.
  destruct (large_shortfall (16 * P) r b) as (least & Hratio); [lia | easy |].
  destruct (harmonic_plan P (2 * k) (4 * least) HP Hk) as (W & total & odd & flips & Hplan & Hflips).
  destruct (examine_plan k _ _ _ _ _ _ Hplan)
    as (roots & due & _ & _ & _ & (inputs & Hopt & Hlength & Hpay) & Hdue).
  exists inputs. intros A HA. destruct (Hpay A HA) as [Hlegal Hpaid]. split; [easy|].
  pose proof (spine_budget k W A HA roots) as Hbudget.
  assert (Hhalf : due < 2 * (opt_sum inputs - alg_sum A inputs)) by lia.
  apply (Hratio _ _ (opt_sum inputs - alg_sum A inputs)); [destruct inputs; cbn in * | | nia |]; lia.
Qed.
