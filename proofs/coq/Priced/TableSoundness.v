(** The checker of price tables is sound. *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts.
From Recourse.Priced Require Import Sums Paths Pricing Algorithm Hops Knapsack Table TableWalks.

Lemma sum_in_units {X} (f : X -> Z) unit l : (sum (fun x => f x # unit) l == total f l # unit)%Q.
Proof. induction l as [|x l IH]; simpl; [easy|]. now rewrite IH, Qinv_plus_distr. Qed.

Section Soundness.
Variables (k : nat) (c : Q) (unit : positive) (T : table).

Section Walk.
Context xs last (Hwalk : walk (moves k T) target old_price (start T) xs last) (Hlast : fst (fst last) = 0).
Hypothesis Hcheap : (total old_price xs < Zpos unit)%Z.
Local Open Scope Z_scope.

Lemma at_most_true f f' limit :
  at_most k unit T f f' limit = true -> total f xs + f' (last_move k T last) <= limit.
Proof.
  intros H.
  apply (knapsack_sound _ same_node_true _ _ _ _ _ _ _ _ _ _ _ _ _ H Hwalk); [now rewrite Hlast | easy].
Qed.

Lemma always_true f f' :
  always k unit T f f' = true -> Forall (fun x => f x = true) xs /\ f' (last_move k T last) = true.
Proof.
  intros H%at_most_true. clear - H. induction xs as [|x l IH]; simpl in H; [now destruct f'|].
  assert (0 <= total (fun x => if f x then 0 else 1) l) by (clear; induction l; simpl; [|destruct f]; lia).
  destruct (f x) eqn:E; [destruct IH; auto | destruct f'; lia].
Qed.

Lemma cheap_walk_is_safe :
  check_prices k c unit T = true ->
  Forall (fun x => inside x = true) xs /\ inside (last_move k T last) = true /\
  total (gain c) xs + gain c (last_move k T last) <= allowed c unit.
Proof.
  intros [_ H]%andb_prop. destruct in_proportion eqn:Hquick.
  - apply andb_prop in Hquick as [Hfirst%Z.leb_le [Hmoves [Hend Hgain%Z.leb_le]%andb_prop]%always_true].
    set (rest := allowed c unit - _) in *.
    enough (Forall (fun x => inside x = true) xs /\ total (gain c) xs * Zpos unit <=
      rest * total old_price xs)
      as [Hinside Hshare].
    { repeat split; try easy. enough (total (gain c) xs <= rest) by lia. assert (0 <= rest) by lia.
      clearbody rest. nia. }
    clear - Hmoves.
    induction Hmoves as [|x l [Hx Hgain%Z.leb_le]%andb_prop _ [IH IH']]; simpl; split; auto; lia.
  - destruct (always k unit T inside inside) eqn:Hinside; [|easy].
    apply always_true in Hinside. now apply at_most_true in H.
Qed.

End Walk.

Hypothesis Hcheck : check_prices k c unit T = true.

Lemma gain_in_units (before later : Z) :
  (Zpos (Qden c) * (later - before) <= allowed c unit)%Z -> (later # unit <= (before # unit) + (c - 1))%Q.
Proof. unfold allowed, Qle. simpl Qnum. simpl Qden. rewrite !Pos2Z.inj_mul. nia. Qed.

Lemma cheap_path_is_safe g marks P :
  describes (by_table unit T) g marks -> augmenting (matched g) (edges g) P -> NoDup (vertices P) ->
  (cost (by_table unit T) g marks (old P) < 1)%Q ->
  safe (by_table unit T) k (c - 1) g marks (remark T g marks 0 (hops P)) P.
Proof.
  intros [Hfits Hfree] HP Hdistinct Hcheap. set (later := remark T g marks 0 (hops P)). simpl in Hfits, Hfree.
  destruct (hops_in_order _ _ _ HP Hdistinct) as (s & t & Hst & n & w & Hn & Hleads & HN & HO).
  destruct Hst as [Hends%alternates_ends Hs%Hfree Ht%Hfree Hnew Hold].
  unfold vertices in Hdistinct. rewrite Hends in Hdistinct. unfold ends in Hdistinct.
  rewrite HO, (stops_are_ends _ _ _ Hleads), !NoDup_cons_iff in Hdistinct. simpl in Hdistinct.
  assert (Htips : later s = no_mark /\ later t = no_mark) by (unfold later; rewrite !remark_outside; tauto).
  assert (Hnews : Forall (fits_now T g marks false) (n :: map onward (hops P))).
  { rewrite <- HN, Forall_forall. intros e [He Hunmatched]%Hnew. rewrite in_matched in Hunmatched.
    split; [destruct Nat.odd; tauto | auto]. }
  assert (Holds : Forall (fits_now T g marks true) (map crossed (hops P))).
  { rewrite <- HO, Forall_forall. intros e [He Hodd]%Hold%in_matched. split; auto. }
  assert (Hzero : type g n = 0).
  { apply Forall_inv, (along k T g marks later _ _ _ Hn) in Hnews as [Heven H].
    unfold mark_fits in H. rewrite Heven, Hs in H. simpl in H. lia. }
  destruct (rest_is_walk k T g marks later w _ t Hleads Ht (proj2 Htips) Holds n s Hn Hnews)
    as (xs & last & Hwalk & Hlast & Hcost & Hgain & Hsafe); [rewrite Hzero; now apply remark_remarked|].
  rewrite Hzero, (proj1 Htips) in *.
  assert (Hunits : (cost (by_table unit T) g marks (old P) == total old_price xs # unit)%Q).
  { unfold cost. rewrite (sum_permutation _ _ _ HO), Hcost. apply sum_in_units. }
  destruct (cheap_walk_is_safe xs last Hwalk Hlast) as (Hinside & Hend & Hallowed); [|easy|].
  { rewrite Hunits in Hcheap. unfold Qlt in Hcheap. simpl in Hcheap. lia. }
  split.
  - apply Forall_forall. rewrite HN, HO. apply <- Forall_app. apply Hsafe; try easy.
    cbn [last_move inside forallb] in Hend. now rewrite !andb_true_iff in Hend.
  - apply remark_grows.
  - unfold next_cost. rewrite Hunits, (sum_permutation _ _ _ HN).
    eapply Qle_trans; [apply Qle_lteq; right; apply (sum_in_units (price_later T g later))|].
    apply gain_in_units.
    replace (total (gain c) xs) with (Zpos (Qden c) * (total new_price xs - total old_price xs))%Z
      in Hallowed by (clear; induction xs; cbn [total fold_right]; unfold total, gain in *; lia).
    unfold gain in Hallowed. cbn [old_price last_move] in Hallowed. nia.
Qed.

Lemma by_table_sound : sound (by_table unit T) k (c - 1).
Proof.
  split; cbn [price fits grows by_table]; unfold mark_fits, mark_grows.
  - apply andb_prop in Hcheck as [H%Z.leb_le _]. unfold allowed in H. unfold Qle. simpl. nia.
  - intros t x y. pose proof (edge_price_nonneg T t x y). unfold Qle. simpl. lia.
  - simpl. lia.
  - lia.
  - intros t x y x' y' ->. lia.
  - intros g marks P _. apply cheap_path_is_safe.
Qed.

End Soundness.

Theorem price_checker_is_sound : forall k c unit T,
  check_prices k c unit T = true -> upper_bound LimitedDeparture k c.
Proof.
  intros k c unit T H%by_table_sound%(upper_bound_by_prices LimitedDeparture).
  revert H. apply upper_bound_weaken; [easy | lra].
Qed.
