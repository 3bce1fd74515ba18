(** The algorithm [priced], and its ratio 1 + delta under any sound pricing.

    It applies each augmenting path between its matching and a maximum one that costs less than 1.
    The prices then add up to at most delta * ALG, and each path that is left costs at least 1. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts.
From Recourse.Priced Require Import Sums Paths Exchange Optimum Pricing.

Section Algorithm.
Variable p : pricing.

Definition is_cheap (g : graph) (states : vertex -> state p) (P : path) : bool :=
  negb (Qle_bool 1 (cost p g states (old P))).

(** One reply, and the states after it. *)
Definition respond (g : graph) (states : vertex -> state p) (OPT : list edge) :=
  let cheap := filter (is_cheap g states) (paths (matched g) OPT) in
  (flat_map new cheap ++ flat_map old cheap, advance_all p g states cheap).

(** Which maximum matching it keeps is free, and may depend on the history. *)
Variable choose : list event -> graph -> list edge.

Fixpoint run (stream : list event) : list edge * (vertex -> state p) * graph :=
  match stream with
  | [] => ([], fun _ => fresh p, empty)
  | x :: past =>
      let g := after x (snd (run past)) in
      let answer := respond g (snd (fst (run past))) (choose stream g) in
      (answer, flip (fst answer) g)
  end.

Definition priced : algorithm := fun stream => fst (fst (run stream)).

Lemma play_priced stream : play priced stream = snd (run stream).
Proof. induction stream as [|x past IH]; simpl; now rewrite ?IH. Qed.

Context (k : nat) (delta : Q) (Hp : sound p k delta).

Definition in_credit (g : graph) (states : vertex -> state p) : Prop :=
  describes p g states /\ (cost p g states (matched g) <= delta * size (matched g))%Q.

Definition has_ratio (g : graph) : Prop :=
  forall M, matching_in g M -> (size M <= (1 + delta) * size (matched g))%Q.

Section Reply.
Context g states OPT (Hg : valid k g) (Hcredit : in_credit g states) (HOPT : maximum_in g OPT).

Let all := paths (matched g) OPT.
Let cheap := filter (is_cheap g states) all.
Let dear := filter (fun P => negb (is_cheap g states P)) all.

Lemma all_spec : disjoint_paths (matched g) OPT all /\ length OPT <= length (matched g) + length all.
Proof. apply paths_spec; [apply Hg | apply HOPT]. Qed.

Lemma cheap_paths_safe P : In P cheap -> safe p k delta g states (advance p g states P) P.
Proof.
  intros [HP Hcheap]%filter_In. destruct all_spec as [[Hall Hdistinct] _].
  apply (cheap_is_safe p k delta Hp); [easy | apply Hcredit | | |].
  - rewrite Forall_forall in Hall. destruct (Hall P HP) as (s & t & [? ? ? Hnew ?]).
    exists s, t. split; auto. intros e []%Hnew. split; [now apply HOPT | easy].
  - apply in_split in HP as (before & behind & E). rewrite E, flat_map_app in Hdistinct.
    simpl in Hdistinct. now rewrite !NoDup_app_iff in Hdistinct.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. unfold is_cheap in Hcheap. now destruct Qle_bool.
Qed.

(** The dear paths are disjoint, and each holds prices of at least 1. *)
Lemma few_dear_paths : (count dear <= cost p g states (matched g))%Q.
Proof.
  destruct (paths_exchange g OPT dear)
    as (tips & Hx & _); [apply HOPT | apply disjoint_paths_filter, all_spec |].
  apply Qle_trans with (cost p g states (flat_map old dear)).
  - unfold cost at 1. rewrite sum_flat_map. apply sum_le. intros P [_ HP]%filter_In.
    apply Qle_bool_iff. unfold is_cheap in HP. now destruct Qle_bool.
  - apply sum_incl; [intros; apply Hp | apply matching_NoDup, (old_distinct Hx) | apply Hx].
Qed.

Lemma optimum_by_paths : (size OPT <= size (matched g) + count cheap + count dear)%Q.
Proof.
  destruct all_spec as [_ H]. unfold size. rewrite !count_length, <- !inject_Z_plus, <- Zle_Qle.
  enough (length all = length cheap + length dear) by lia.
  unfold cheap, dear. generalize all. induction all0 as [|P Ps IH]; simpl; [|destruct is_cheap; simpl]; lia.
Qed.

Lemma respond_spec :
  let answer := respond g states OPT in
  legal_reply k g (fst answer) /\ in_credit (flip (fst answer) g) (snd answer) /\
  has_ratio (flip (fst answer) g).
Proof.
  cbn [respond fst snd]. fold all cheap.
  pose proof (disjoint_paths_filter _ _ (is_cheap g states) _ (proj1 all_spec)) as Hpaths.
  fold cheap in Hpaths.
  destruct (paths_exchange g OPT cheap) as (tips & Hx & Htips); [apply HOPT | easy |].
  set (g' := flip _ g). destruct Hcredit as [Hat Hcost].
  assert (Hsize : (size (matched g') == size (matched g) + count cheap)%Q).
  { pose proof (length_afterwards Hg Hx) as H. fold g' in H.
    unfold size. rewrite count_length, <- inject_Z_plus. apply inject_Z_injective. lia. }
  split; [|split; [split|]].
  - apply (exchange_legal Hg Hx). intros e He. now apply (flipped_edges p Hpaths cheap_paths_safe).
  - exact (describes_afterwards p Hp Hg Hat Hpaths cheap_paths_safe Hx).
  - pose proof (cost_afterwards p Hg Hpaths cheap_paths_safe Hx) as H. fold g' in H. rewrite Hsize. lra.
  - intros M HM%HOPT%size_le. rewrite Hsize. pose proof optimum_by_paths. pose proof few_dear_paths.
    assert (0 <= delta * count cheap)%Q; [|lra].
    apply Qmult_le_0_compat; [apply Hp | now apply sum_nonneg].
Qed.

End Reply.

Hypothesis Hchoose : forall stream g, valid k g -> maximum_in g (choose stream g).

Lemma in_credit_after m g states x : legal_event m g x -> in_credit g states -> in_credit (after x g) states.
Proof.
  intros Hx []. split; [now apply (describes_after p m k delta)|].
  now rewrite (cost_after p m), (matched_after m).
Qed.

Lemma run_spec m stream : legal_stream m priced stream ->
  valid k (play priced stream) /\ in_credit (play priced stream) (snd (fst (run stream))) /\
  has_ratio (play priced stream) /\
  forall x past, stream = x :: past -> legal_reply k (after x (play priced past)) (priced stream).
Proof.
  induction stream as [|x past IH].
  - intros _. split; [apply valid_empty|]. split; [|split; [|easy]].
    + split; [easy | unfold cost, size; simpl; unfold inject_Z; lra].
    + intros M [->%incl_l_nil _]. unfold size. simpl. unfold inject_Z. lra.
  - intros [(Hvalid & Hcredit & _)%IH Hx].
    apply (valid_after m k _ x) in Hvalid; [|easy]. apply (in_credit_after m _ _ x Hx) in Hcredit.
    rewrite play_priced in Hvalid, Hcredit |- *.
    destruct (respond_spec _ _ _ Hvalid Hcredit (Hchoose (x :: past) _ Hvalid))
      as (Hlegal & Hcredit' & Hratio).
    split; [now apply valid_flip|]. split; [easy|]. split; [easy|].
    intros ? ? [= <- <-]. now rewrite play_priced.
Qed.

Lemma priced_keeps_ratio m :
  legal_algorithm m k priced /\ forall stream, legal_stream m priced stream -> has_ratio (play priced stream).
Proof. split; [intros x past H | intros stream H]; now apply (run_spec m _ H). Qed.

End Algorithm.

Lemma upper_bound_by_prices m p k delta : sound p k delta -> upper_bound m k (1 + delta).
Proof.
  intros Hp. destruct (priced_keeps_ratio p (fun _ => optimum) k delta Hp (fun _ => optimum_maximum k) m).
  eexists. split; [eassumption|]. intros stream M Hstream. now apply H0.
Qed.
