(** The comb as a graph and as a stream of arrivals.

    The spine has the vertices 0, ..., W - 1, and its edge i joins i - 1 and i. The rest of the comb
    is given by its [roots]: the spine vertices whose teeth have grown by one edge, the latest first. *)

From Coq Require Import Lia Cantor FinFun.
From Recourse Require Import Model Facts Forcing Comb.Sums.

(** The vertex at height h on the tooth of the spine vertex i. Height 0 is i itself. *)
Definition node (i h : nat) : vertex := Cantor.to_nat (i, h).
Definition root_of (v : vertex) : nat := fst (Cantor.of_nat v).

Lemma root_of_node i h : root_of (node i h) = i.
Proof. unfold root_of, node. now rewrite cancel_of_to. Qed.

Lemma node_inj i h j l : node i h = node j l -> i = j /\ h = l.
Proof. intros E%(to_nat_inj (i, h) (j, l)). now inversion E. Qed.

Lemma node_lt i h j l : h <= l -> i + h < j + l -> node i h < node j l.
Proof. unfold node. pose proof (to_nat_spec i h). pose proof (to_nat_spec j l). nia. Qed.

Global Opaque node.

Definition spine (i : nat) : edge := (node (i - 1) 0, node i 0).
Definition tooth (i h : nat) : edge := (node i h, node i (S h)).

Lemma spine_inj i j : spine i = spine j -> i = j.
Proof. now intros [= _ []%node_inj]. Qed.

Lemma tooth_not_spine i h j : tooth i h <> spine j.
Proof. now intros [= _ []%node_inj]. Qed.

Notation height := occurrences (only parsing).

Fixpoint comb (W : nat) (roots : list nat) : list edge :=
  match roots with
  | [] => map spine (seq 1 (W - 1))
  | i :: earlier => tooth i (height earlier i) :: comb W earlier
  end.

Definition arrivals (W : nat) (roots : list nat) : list event := map Arrive (comb W roots).

Lemma in_comb W roots e :
  In e (comb W roots) <->
  (exists i, 0 < i < W /\ e = spine i) \/ exists i h, h < height roots i /\ e = tooth i h.
Proof.
  induction roots as [|a roots IH]; simpl.
  - rewrite in_map_iff. setoid_rewrite in_seq. split.
    + intros (i & <- & Hi). left. exists i. split; [lia | easy].
    + intros [(i & Hi & ->) | (i & h & Hh & _)]; [exists i; split; [easy|] |]; lia.
  - rewrite IH. split.
    + intros [<- | [H | (i & h & Hh & ->)]]; [right | now left | right].
      * exists a, (height roots a). rewrite Nat.eqb_refl. auto.
      * exists i, h. split; [lia | easy].
    + intros [H | (i & h & Hh & ->)]; [auto|].
      destruct (le_lt_dec (height roots i) h); [left | eauto 6].
      destruct (Nat.eqb_spec i a) as [-> |]; simpl in Hh; [f_equal|]; lia.
Qed.

Lemma spine_in_comb W roots i : In (spine i) (comb W roots) <-> 0 < i < W.
Proof.
  rewrite in_comb. split; [|eauto].
  intros [(j & Hj & ->%spine_inj) | (j & h & _ & E)]; [easy | now destruct (tooth_not_spine j h i)].
Qed.

Lemma comb_ordered W roots : ordered (comb W roots).
Proof. intros e [(i & Hi & ->) | (i & h & _ & ->)]%in_comb; apply node_lt; lia. Qed.

Lemma comb_distinct W roots : NoDup (comb W roots).
Proof.
  induction roots as [|a roots IH]; simpl.
  - apply Injective_map_NoDup; [exact spine_inj | apply seq_NoDup].
  - constructor; [|easy]. intros [(i & _ & []%tooth_not_spine) | (i & h & Hh & E)]%in_comb.
    injection E as [-> <-]%node_inj _. lia.
Qed.

(** * The stream is legal against every algorithm *)

Lemma edges_play A L : edges (play A (map Arrive L)) = L.
Proof. induction L; simpl; congruence. Qed.

Lemma arrivals_legal A W roots : legal_stream Arrival A (arrivals W roots).
Proof.
  unfold arrivals. generalize (comb_ordered W roots), (comb_distinct W roots).
  induction (comb W roots) as [|[u v] L IH]; intros Hordered Hdistinct; [easy|].
  apply NoDup_cons_iff in Hdistinct as [Hnew Hdistinct]. split.
  - apply IH; [|easy]. intros e He. apply Hordered. now right.
  - simpl. rewrite edges_play. assert (u < v) by (apply (Hordered (u, v)); now left).
    repeat split; [lia | easy |]. intros Hback.
    enough (v < u) by lia. apply (Hordered (v, u)). now right.
Qed.

(** * What a legal algorithm does to the spine *)

Section Algorithm.
Variables (k W : nat) (A : algorithm).
Hypothesis A_legal : legal_algorithm Arrival k A.

Definition outcome (roots : list nat) : graph := play A (arrivals W roots).
Definition spine_type (roots : list nat) (i : nat) : nat := type (outcome roots) (spine i).
Definition holds (roots : list nat) (i : nat) : bool := Nat.odd (spine_type roots i).
Definition spine_flips (roots : list nat) : nat := sum W (spine_type roots).

Lemma outcome_edges roots : edges (outcome roots) = comb W roots.
Proof. apply edges_play. Qed.

Lemma outcome_valid roots : valid k (outcome roots).
Proof. apply (valid_play Arrival); [easy | apply arrivals_legal]. Qed.

Lemma type_before_arrival L e :
  legal_stream Arrival A (map Arrive L) -> ~ In e L -> type (play A (map Arrive L)) e = 0.
Proof.
  induction L as [|f L IH]; [easy|]. intros Hlegal Habsent. cbn [map play].
  rewrite type_flip_out, type_arrive_other; [apply IH; [apply Hlegal|] | |];
    try (simpl in *; intuition; fail).
  intros [Hin _]%(A_legal _ _ Hlegal). simpl in Hin. now rewrite edges_play in Hin.
Qed.

Lemma spine_type_outside roots i : ~ 0 < i < W -> spine_type roots i = 0.
Proof. intros Hi. apply type_before_arrival; [apply arrivals_legal | now rewrite spine_in_comb]. Qed.

Lemma holds_iff roots i : holds roots i = true <-> In (spine i) (matched (outcome roots)).
Proof.
  rewrite in_matched, outcome_edges, spine_in_comb. split; [|easy]. intros Hodd. split; [|easy].
  assert (0 < i < W \/ ~ 0 < i < W) as [Hi | Hi] by lia; [easy|].
  unfold holds in Hodd. now rewrite spine_type_outside in Hodd.
Qed.

(** The algorithm never holds both spine edges at a vertex. *)
Lemma holds_apart roots i : holds roots i && holds roots (S i) = false.
Proof.
  apply not_true_is_false. rewrite andb_true_iff, !holds_iff. intros [Hleft Hright].
  enough (E : spine i = spine (S i)) by (apply spine_inj in E; lia).
  apply (matching_unique _ (node i 0) _ _ (valid_matching _ _ (outcome_valid roots))); auto.
  - now right.
  - left. simpl. now rewrite Nat.sub_0_r.
Qed.

Lemma spine_type_rises more roots i : spine_type roots i <= spine_type (more ++ roots) i.
Proof.
  induction more as [|a more IH]; [easy|]. rewrite IH. unfold spine_type, outcome, arrivals.
  cbn [app comb map play]. rewrite <- type_flip_le, type_arrive_other; [easy|].
  apply not_eq_sym, tooth_not_spine.
Qed.

Lemma spine_flips_rise more roots : spine_flips roots <= spine_flips (more ++ roots).
Proof. apply sum_le. intros i _. apply spine_type_rises. Qed.

(** Step 3: the spine allows k flips for each edge. *)
Lemma spine_budget roots : spine_flips roots <= W * k.
Proof.
  apply sum_at_most. intros [|i] Hi; [rewrite spine_type_outside; lia|].
  apply (valid_types _ _ (outcome_valid roots)). rewrite outcome_edges, spine_in_comb. lia.
Qed.

End Algorithm.
