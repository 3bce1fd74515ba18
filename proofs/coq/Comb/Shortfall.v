(** A matching of the comb is an edge short for each run of spine edges on which it differs from y.

    Take a spine vertex with its tooth. The matching covers an even number of these vertices by edges
    of the tooth, and perhaps the root by a spine edge. So one of them is free wherever it differs from
    y in covering the root by a spine edge. That happens at both ends of each run. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Comb.Sums Comb.Shape Comb.Teeth.

(** * Runs *)

Definition runs (d : nat -> bool) (n : nat) : nat := sum n (fun i => bit (negb (d i) && d (S i))).

Lemma runs_have_two_ends d n :
  sum n (fun i => bit (xorb (d i) (d (S i)))) + bit (d n) = 2 * runs d n + bit (d 0).
Proof. unfold runs. induction n; simpl in *; [lia|]. destruct (d n), (d (S n)); simpl in *; lia. Qed.

Lemma runs_rise d m n : m <= n -> runs d m <= runs d n.
Proof. unfold runs. induction 1; simpl; lia. Qed.

Lemma run_starts d m n : m <= n -> d m = false -> d n = true -> runs d m < runs d n.
Proof.
  intros Hle Hm. induction Hle as [|n Hle IH]; [congruence|]. intros Hn.
  pose proof (runs_rise d m n Hle). unfold runs in *. simpl. rewrite Hn. destruct (d n); simpl; [|lia].
  specialize (IH eq_refl). lia.
Qed.

(** * The covered vertices of one tooth *)

Definition covered_at (M : list edge) : nat -> nat := occurrences (map root_of (ends M)).
Definition has (M : list edge) (e : edge) : bool := if in_dec edge_eq_dec e M then true else false.

Lemma has_cons M e f : ~ In e M -> has (e :: M) f = xorb (if edge_eq_dec e f then true else false) (has M f).
Proof. intros He. unfold has. simpl. destruct edge_eq_dec, in_dec; subst; easy. Qed.

Lemma covered_parity W roots M i :
  incl M (comb W roots) -> NoDup M -> Nat.odd (covered_at M i) = xorb (has M (spine i)) (has M (spine (S i))).
Proof.
  intros Hincl HM. induction HM as [|e M Hnew _ IH]; [easy|].
  apply incl_cons_inv in Hincl as [He Hincl]. rewrite !has_cons by easy.
  change (covered_at (e :: M) i)
    with (bit (i =? root_of (fst e)) + (bit (i =? root_of (snd e)) + covered_at M i)).
  rewrite !Nat.odd_add, (IH Hincl). generalize (has M (spine i)), (has M (spine (S i))). intros a b.
  apply in_comb in He as [(j & Hj & ->) | (j & h & _ & ->)]; cbn [fst snd spine tooth]; rewrite !root_of_node.
  - destruct (edge_eq_dec _ (spine i)) as [E%spine_inj | E],
      (edge_eq_dec _ (spine (S i))) as [F%spine_inj | F];
      try assert (j <> i) by congruence; try assert (j <> S i) by congruence;
      destruct (Nat.eqb_spec i (j - 1)), (Nat.eqb_spec i j); try lia; now destruct a, b.
  - do 2 (destruct edge_eq_dec as [[]%tooth_not_spine | _]). now destruct (i =? j), a, b.
Qed.

Lemma end_in_comb W roots M v :
  on_spine W roots -> incl M (comb W roots) -> In v (ends M) ->
  exists i h, v = node i h /\ i < W /\ h <= height roots i.
Proof.
  intros Hroots Hincl (e & [(i & Hi & ->) | (i & h & Hh & ->)]%Hincl%in_comb & Hv)%in_ends.
  - destruct Hv as [-> | ->]; do 2 eexists; (split; [reflexivity | lia]).
  - assert (i < W) by (apply Hroots, occurrences_in; lia).
    destruct Hv as [-> | ->]; do 2 eexists; (split; [reflexivity | lia]).
Qed.

Lemma covered_at_most W roots M i :
  on_spine W roots -> incl M (comb W roots) -> NoDup (ends M) -> covered_at M i <= 1 + height roots i.
Proof.
  intros Hroots Hincl HM.
  replace (covered_at M i) with (length (filter (fun v => i =? root_of v) (ends M))).
  - rewrite <- (seq_length (1 + height roots i) 0), <- (map_length (node i) (seq _ _)).
    apply NoDup_incl_length; [now apply NoDup_filter|].
    intros v [Hv E%Nat.eqb_eq]%filter_In. destruct (end_in_comb W roots M v) as (j & h & -> & _ & Hh); auto.
    rewrite root_of_node in E. subst j. apply in_map, in_seq. lia.
  - unfold covered_at. clear. induction (ends M) as [|v l IH]; simpl; [easy|].
    destruct (i =? root_of v); simpl; now rewrite IH.
Qed.

(** * The whole comb *)

Lemma shortfall_by_runs W y roots M d :
  spine_matching W y -> fits W y roots -> incl M (comb W roots) -> NoDup (ends M) ->
  (forall i, d i = xorb (has M (spine i)) (y i)) ->
  2 * (length M + runs d W) <= vertices W roots.
Proof.
  intros Hy [Hroots Hodd] Hincl HM Hd.
  assert (Hfree : forall i, i < W -> covered_at M i + bit (xorb (d i) (d (S i))) <= 1 + height roots i).
  { intros i Hi. pose proof (covered_at_most W roots M i Hroots Hincl HM) as Hle.
    destruct (Nat.eq_dec (covered_at M i) (1 + height roots i)) as [E | E]; [|destruct xorb; simpl; lia].
    apply (f_equal Nat.odd) in E. specialize (Hodd i Hi). unfold odd_tooth, uncovered in Hodd.
    rewrite (covered_parity W roots), Nat.odd_add, Hodd in E by auto using matching_NoDup.
    pose proof (apart _ _ Hy i). rewrite !Hd.
    destruct (has M (spine i)), (has M (spine (S i))), (y i), (y (S i)); try discriminate; simpl; lia. }
  apply sum_le in Hfree. rewrite <- vertices_by_teeth, sum_add in Hfree by easy.
  assert (Hcovered : sum W (covered_at M) = 2 * length M).
  { unfold covered_at. rewrite sum_occurrences, map_length; [apply length_ends|].
    intros i (v & <- & Hv)%in_map_iff. destruct (end_in_comb W roots M v) as (j & h & -> & Hj & _); auto.
    now rewrite root_of_node. }
  assert (Hlast : d W = false).
  { rewrite Hd, (none_after _ _ Hy). unfold has.
    destruct in_dec as [H%Hincl%spine_in_comb|]; [lia | easy]. }
  pose proof (runs_have_two_ends d W) as Hends. rewrite Hlast in Hends. simpl Nat.b2n at 2 in Hends. lia.
Qed.
