(** The graph of a game with a pool: standing strings and pooled pieces, on disjoint paths. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing Referee.
From Recourse Require Import Certificate.Paths Certificate.Guarantees Pooling.Checker Pooling.Joining.

(** A standing string is the number of its rule, and its vertices. *)
Definition standing : Set := nat * list vertex.

Definition string_links (strings : list standing) : list edge := flat_map (fun s => links (snd s)) strings.

Section Board.
Variables (k : nat) (rules : list pool_rule).
Hypothesis Hshaped : forall i, i < length rules -> well_shaped (rule_at rules i) = true.

(** The edges that its split keeps are in the graph, with at least their nominal types.
    The others may have departed, in a move that is pending. *)
Definition stands (g : graph) (s : standing) : Prop :=
  let r := rule_at rules (fst s) in
  fst s < length rules /\ length (snd s) = S (length (offered r)) /\
  forall i, i < length (offered r) -> 0 < split_at r i -> at_least g (edge_at (snd s) i) (offered_at r i).

Definition is_augmented (g : graph) (s : standing) : bool :=
  forallb (fun i => Bool.eqb (has (matched g) (edge_at (snd s) i)) (Nat.even i)) (seq 0 (length (snd s) - 1)).

(** The board after n moves. *)
Record board (g : graph) (strings : list standing) (pool : list piece) (n : nat) : Prop := {
  board_disjoint : NoDup (flat_map snd strings ++ flat_map fst pool);
  board_size : length (flat_map snd strings ++ flat_map fst pool) = 2 * (n + length strings);
  board_ordered : ordered (edges g);
  board_covers : incl (edges g) (string_links strings ++ pool_links pool);
  board_strings : Forall (stands g) strings;
  board_pool : Forall (stocked g) pool }.

Lemma board_permute g strings strings' pool n :
  Permutation strings strings' -> board g strings pool n -> board g strings' pool n.
Proof. intros E []. split; unfold incl, string_links; try setoid_rewrite <- E; easy. Qed.

Lemma stands_later g g' strings :
  (forall e t, In e (string_links strings) -> at_least g e t -> at_least g' e t) ->
  Forall (stands g) strings -> Forall (stands g') strings.
Proof.
  rewrite !Forall_forall. intros H Hall s Hs. destruct (Hall s Hs) as (Hrule & Hlength & Htypes).
  split; [easy|]. split; [easy|]. intros i Hi Hkept. apply H; [|auto].
  apply in_flat_map. exists s. split; [easy|]. apply link_at. exists i. split; [lia | easy].
Qed.

Lemma stocked_later g g' pool :
  (forall e t, In e (pool_links pool) -> at_least g e t -> at_least g' e t) ->
  Forall (stocked g) pool -> Forall (stocked g') pool.
Proof.
  rewrite !Forall_forall. intros H Hall p Hp. destruct (Hall p Hp) as (Hspans & Hodd & Htypes).
  split; [easy|]. split; [easy|]. intros e t He. apply H; [|auto]. apply in_flat_map.
  eauto using in_combine_l.
Qed.

Lemma shape_of i (r := rule_at rules i) :
  i < length rules ->
  Rules.alternates (offered r) = true /\ length (glue (split_into r)) = S (length (offered r)) /\
  (forall ts, In ts (split_into r) -> Nat.odd (length ts) = true /\ forall t, In t ts -> 0 < t) /\
  forall j, j < length (offered r) -> split_at r j <= S (offered_at r j) /\
  (Nat.even j = true -> 0 < split_at r j).
Proof.
  intros H%Hshaped. fold r in H. unfold well_shaped in H.
  rewrite !andb_true_iff, !forallb_forall, Nat.eqb_eq in H.
  destruct H as (((Halternates & Hlength) & Hpieces) & Hbelow). split; [easy|]. split; [easy|]. split.
  - intros ts [Hodd Hts]%Hpieces%andb_prop. rewrite forallb_forall in Hts. split; [easy|].
    now intros t ?%Hts%Nat.ltb_lt.
  - intros j Hj. specialize (Hbelow j). rewrite in_seq, andb_true_iff, <- Nat.negb_even, Nat.leb_le in Hbelow.
    destruct Hbelow as [Hle Hkept]; [lia|]. split; [easy|]. intros E. rewrite E in Hkept.
    now apply Nat.ltb_lt.
Qed.

Lemma stands_on_path g s : stands g s -> path (snd s) (offered (rule_at rules (fst s))).
Proof. intros ([H _]%shape_of & E & _). now apply alternates_path. Qed.

Lemma is_augmented_iff g s :
  is_augmented g s = true <->
  forall i, S i < length (snd s) -> In (edge_at (snd s) i) (matched g) <-> Nat.even i = true.
Proof.
  unfold is_augmented. rewrite forallb_forall. setoid_rewrite in_seq. setoid_rewrite eqb_true_iff.
  setoid_rewrite eq_iff_eq_true at 1. setoid_rewrite has_iff. split; intros H i Hi; apply H; lia.
Qed.

(** * Answering an augmented string *)

Lemma kept_edge_rose g s i (r := rule_at rules (fst s)) :
  stands g s -> is_augmented g s = true -> i < length (offered r) -> 0 < split_at r i ->
  at_least g (edge_at (snd s) i) (S (offered_at r i)).
Proof.
  intros Hs Haugmented Hi Hkept. pose proof (path_parity _ _ i (stands_on_path g s Hs) Hi) as Hparity.
  destruct Hs as (_ & Hlength & Htypes). fold r in Hlength, Htypes, Hparity. fold (offered_at r i) in Hparity.
  destruct (Htypes i Hi Hkept) as [Hin Htype]. split; [easy|].
  enough (offered_at r i <> type g (edge_at (snd s) i)) by lia. intros E.
  rewrite is_augmented_iff in Haugmented. specialize (Haugmented i ltac:(lia)).
  rewrite in_matched, <- E, <- Nat.negb_even, Hparity in Haugmented.
  destruct (Nat.even i); intuition discriminate.
Qed.

Lemma augmented_not_blocked g s :
  valid k g -> stands g s -> is_augmented g s = true -> is_blocked k (rule_at rules (fst s)) = false.
Proof.
  intros Hg Hs Haugmented. apply not_true_is_false.
  intros (i & Hi%in_seq & [Hk%Nat.eqb_eq Hkept%Nat.ltb_lt]%andb_prop)%existsb_exists.
  destruct (kept_edge_rose g s i) as [Hin%(valid_types k g Hg) Htype]; easy || lia.
Qed.

(** Either the split is complete, and its pieces join the pool, or one more edge may depart. *)
Lemma split_or_depart g s strings pool n :
  board g (s :: strings) pool n -> is_augmented g s = true ->
  (exists ps, map snd ps = split_into (rule_at rules (fst s)) /\ board g strings (ps ++ pool) (S n)) \/
  exists e, legal_event LimitedDeparture g (Depart e) /\
    forall F, board (flip F (after (Depart e) g)) (s :: strings) pool n.
Proof.
  intros [Hdisjoint Hsize Hordered Hcovers [Hs Hstrings]%Forall_cons_iff Hpool] Haugmented.
  pose proof Hs as (Hrule & Hlength & Htypes). destruct (shape_of _ Hrule) as (_ & Hglue & Hpieces & Hbelow).
  set (r := rule_at rules (fst s)) in *.
  destruct (cut_into (split_into r) (snd s)) as (ps & Hspans & Eps & Evs); [lia|].
  pose proof (fun e t => glued_labels ps [] e t Hspans) as Hlabels. cbv zeta in Hlabels.
  unfold piece in *. rewrite app_nil_r, Eps, Evs in Hlabels.
  assert (Hkept : forall i, i < length (offered r) -> 0 < split_at r i -> In (edge_at (snd s) i) (pool_links
    ps)).
  { intros i Hi Hpositive. apply (pool_links_labelled _ _ Hspans). exists (split_at r i).
    destruct (proj2 (Hlabels (edge_at (snd s) i) (split_at r i))); [|lia | easy].
    apply label_at. exists i. repeat split; lia. }
  destruct (Forall_Exists_dec _ (fun e =>
    in_dec edge_eq_dec e (string_links strings ++ pool_links (ps ++ pool))) (edges g))
    as [Hall | (e & He & Hstray)%Exists_exists]; [left; exists ps | right; exists e].
  - assert (Hsame : Permutation (flat_map snd strings ++ flat_map fst (ps ++ pool))
                                (flat_map snd (s :: strings) ++ flat_map fst pool)).
    { rewrite flat_map_app, Evs. simpl. rewrite <- app_assoc. apply Permutation_app_swap_app. }
    split; [easy|]. split; [now rewrite Hsame | rewrite Hsame, Hsize; simpl; lia | easy | | easy |].
    { now apply incl_Forall_in_iff. }
    apply <- Forall_app. split; [|easy]. rewrite Forall_forall in Hspans |- *. intros p Hp.
    destruct (Hpieces (snd p)) as [Hodd Hpositive]; [rewrite <- Eps; now apply in_map|].
    split; [auto|]. split; [easy|]. intros e t He. pose proof (Hpositive t (in_combine_r _ _ _ _ He)).
    assert (In (e, t) (labelled (snd s) (glue (split_into r)))) as (i & Hi & _ & -> & ->)%label_at
      by (apply Hlabels, in_flat_map; eauto).
    destruct (kept_edge_rose g s i) as [Hin Htype]; fold r; try (easy || lia).
    split; [easy|]. destruct (Hbelow i); [lia|]. fold r in Htype. unfold split_at in *. lia.
  - unfold pool_links in Hstray. rewrite flat_map_app, !in_app_iff in Hstray.
    assert (Hothers : forall F f t, f <> e -> at_least g f t -> at_least (flip F (after (Depart e) g)) f t).
    { intros F f t Hf [Hin Ht]. split; [now apply (in_depart g) | now rewrite <- type_flip_le]. }
    split; [repeat split; [easy|] | intros F; split; try easy].
    + apply Hcovers in He. simpl in He. rewrite !in_app_iff in He.
      assert (In e (links (snd s))) as (i & Hi & ->)%link_at by tauto.
      rewrite is_augmented_iff in Haugmented. rewrite (Haugmented i Hi). intros Heven.
      apply Hstray. right. left. apply Hkept, Hbelow; easy || lia.
    + intros f [Hf _]%(in_depart g). auto.
    + intros f [Hf _]%(in_depart g). auto.
    + constructor; [|revert Hstrings; apply stands_later; intros f t Hf; apply Hothers; intros ->; tauto].
      split; [easy|]. split; [easy|]. intros i Hi Hpositive. apply Hothers; [intros <-|]; auto.
    + revert Hpool. apply stocked_later. intros f t Hf. apply Hothers. intros ->. tauto.
Qed.

(** * Offering a string *)

Lemma fresh_vertex (l : list vertex) : exists v, ~ In v l.
Proof.
  exists (S (list_max l)). intros H. pose proof (proj1 (list_max_le l _) (le_n _)) as Hmax.
  rewrite Forall_forall in Hmax. apply Hmax in H. lia.
Qed.

Lemma offer g strings ps pool n i :
  board g strings (ps ++ pool) n -> i < length rules -> map snd ps = parts (rule_at rules i) ->
  forces LimitedDeparture k (fun g' => exists vs, board g' ((i, vs) :: strings) pool n) g.
Proof.
  intros [Hdisjoint Hsize Hordered Hcovers Hstrings [Hps Hpool]%Forall_app] Hi Hparts.
  assert (Hspans : Forall spans ps) by (revert Hps; apply Forall_impl; now intros p []).
  set (old := flat_map snd strings ++ _) in *.
  destruct (fresh_vertex old) as [y Hy], (fresh_vertex (y :: old)) as [x Hx].
  set (vs := x :: flat_map fst ps ++ [y]).
  assert (Hsame : Permutation (vs ++ flat_map snd strings ++ flat_map fst pool) (x :: y :: old)).
  { unfold vs, old. rewrite flat_map_app. simpl. rewrite <- app_assoc. simpl.
    rewrite <- Permutation_middle. do 2 constructor. apply Permutation_app_swap_app. }
  assert (Hall : NoDup (vs ++ flat_map snd strings ++ flat_map fst pool))
    by (rewrite Hsame; now repeat constructor).
  assert (Hnew : ordered (links vs)) by (apply NoDup_app_iff in Hall; now apply links_ordered).
  assert (Hlabels : forall e t, (In (e, t) (flat_map labels ps) -> In e (links vs)) /\
            (In (e, t) (labelled vs (offered (rule_at rules i))) -> t = 0 \/ In (e, t) (flat_map labels ps))).
  { intros e t. destruct (glued_labels ps [y] e t Hspans) as [Hin Hout]. unfold vs, offered.
    rewrite <- Hparts.
    destruct (flat_map fst ps ++ [y]); [split; [now intros ?%Hin | easy]|]. split.
    - intros ?%Hin%in_combine_l. now right.
    - intros [[= _ <-] | ?]; auto. }
  apply (forces_weaken _ _ _ _ _ (arrive_all _ k _ g Hnew Hordered)). intros g' [Hedges Htypes]. exists vs.
  split; cbn [flat_map snd string_links]; rewrite <- ?app_assoc; try easy.
  - rewrite Hsame. simpl. lia.
  - intros e [|]%Hedges; auto.
  - intros e. rewrite Hedges. specialize (Hcovers e). unfold pool_links in Hcovers.
    rewrite flat_map_app in Hcovers.
    rewrite !in_app_iff in *. enough (In e (pool_links ps) -> In e (links vs)) by tauto.
    intros [t H]%(pool_links_labelled _ _ Hspans). now apply (Hlabels e t).
  - constructor; [|revert Hstrings; apply stands_later; auto].
    assert (Hlength : length vs = S (length (offered (rule_at rules i)))).
    { unfold vs, offered. rewrite <- Hparts. simpl. rewrite app_length, length_glue by easy. simpl. lia. }
    split; [easy|]. split; [easy|]. cbn [fst snd]. intros j Hj _.
    destruct (proj2 (Hlabels (edge_at vs j) (offered_at (rule_at rules i) j)))
      as [-> | (p & Hp & He)%in_flat_map].
    + apply label_at. exists j. repeat split; lia.
    + split; [|lia]. apply Hedges. left. apply link_at. exists j. split; [lia | easy].
    + rewrite Forall_forall in Hps. now apply Htypes, (Hps p).
  - revert Hpool. apply stocked_later. auto.
Qed.

End Board.
