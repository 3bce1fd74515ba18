(** After n moves, with s strings standing of which a are augmented, OPT >= n + s and ALG <= n + a. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Counting.
From Recourse.Pooling Require Import Checker Joining Board.

(** The vertices vs have a perfect matching, and the algorithm holds at least [short] fewer of the edges E. *)
Definition counted (g : graph) (vs : list vertex) (E : list edge) (short : nat) : Prop :=
  exists M L, incl M (edges g) /\ Permutation (ends M) vs /\
    (forall e, In e (matched g) -> In e E -> In e L) /\ length L + short <= length M.

Lemma counted_app g vs E short vs' E' short' :
  counted g vs E short -> counted g vs' E' short' -> counted g (vs ++ vs') (E ++ E') (short + short').
Proof.
  intros (M & L & HM & Hvs & HL & Hshort) (M' & L' & HM' & Hvs' & HL' & Hshort'). exists (M ++ M'), (L ++ L').
  rewrite ends_app, !app_length, Hvs, Hvs'. repeat split; [now apply incl_app | easy | | lia].
  intros e He. rewrite !in_app_iff. intuition.
Qed.

Lemma counted_nil g : counted g [] [] 0.
Proof. now exists [], []. Qed.

Lemma counted_path k g vs ts :
  valid k g -> path vs ts ->
  (forall i, S i < length vs -> Nat.even i = true -> In (edge_at vs i) (edges g)) ->
  counted g vs (links vs) (if is_augmented g (0, vs) then 0 else 1).
Proof.
  intros Hg Hpath Hpresent. pose proof (path_length _ _ Hpath) as Hlength.
  destruct (short_or_augmented _ (valid_matching k g Hg) (Build_string ts false false) vs)
    as (L & HL & Hcount);
    [now split|].
  exists (pairs vs), L.
  repeat split; [| now apply (ends_pairs _ ts) | intros e He Hlink; apply HL; [|left]; easy |].
  - intros e (t & (i & Hi & Hi' & -> & ->)%label_at & Heven)%(in_pairs _ _ _ Hpath).
    rewrite (path_parity _ _ _ Hpath) in Heven; auto.
  - rewrite (length_pairs _ _ Hpath). unfold opt, len in Hcount. cbn [types] in Hcount.
    destruct Hcount as [Hshort | [-> Haugmented]]; [destruct is_augmented; lia|].
    replace (is_augmented g _) with true; [lia|]. symmetry. apply is_augmented_iff. cbn [snd].
    intros i Hi. apply Haugmented. repeat split; try easy. unfold len. simpl. lia.
Qed.

Lemma even_is_path (vs : list vertex) n : length vs = 2 * S n -> exists ts, path vs ts.
Proof.
  revert vs. induction n as [|n IH]; intros [|a [|b [|c vs]]] E; simpl in E; try lia.
  - exists [0]. now constructor.
  - destruct (IH (c :: vs)) as [ts H]; [simpl; lia|]. exists (0 :: 1 :: ts). now constructor.
Qed.

Lemma counted_pool k g pool :
  valid k g -> Forall (stocked g) pool -> counted g (flat_map fst pool) (pool_links pool) 0.
Proof.
  intros Hg. induction 1 as [|p pool (Hspans & [n Hodd]%Nat.odd_spec & Htypes) _ IH]; [apply counted_nil|].
  apply (counted_app g _ _ 0 _ _ 0); [|easy]. unfold spans in Hspans.
  destruct (even_is_path (fst p) n) as [ts Hpath]; [lia|].
  destruct (counted_path k g _ ts Hg Hpath) as (M & L & HM & Hvs & HL & Hshort).
  - intros i Hi _. apply (Htypes _ (nth i (snd p) 0)), label_at. exists i. repeat split; lia.
  - exists M, L. repeat split; easy || lia.
Qed.

Section Sizes.
Variables (k : nat) (rules : list pool_rule).
Hypothesis Hshaped : forall i, i < length rules -> well_shaped (rule_at rules i) = true.

Lemma counted_strings g strings :
  valid k g -> Forall (stands rules g) strings ->
  exists short, short + length (filter (is_augmented g) strings) = length strings /\
    counted g (flat_map snd strings) (string_links strings) short.
Proof.
  intros Hg. induction 1 as [|s strings Hs _ (short & Hshort & IH)]; [exists 0; auto using counted_nil|].
  exists ((if is_augmented g s then 0 else 1) + short). split; [simpl; destruct is_augmented; simpl; lia|].
  apply counted_app; [|easy]. apply (counted_path k g _ _ Hg (stands_on_path rules Hshaped g s Hs)).
  destruct Hs as (Hrule & Hlength & Htypes). intros i Hi Heven.
  apply Htypes, (shape_of rules Hshaped _ Hrule); easy || lia.
Qed.

Lemma board_sizes g strings pool n :
  valid k g -> board rules g strings pool n ->
  exists M, matching_in g M /\ length M = n + length strings /\
    length (matched g) <= n + length (filter (is_augmented g) strings).
Proof.
  intros Hg [Hdisjoint Hsize _ Hcovers Hstrings Hpool].
  destruct (counted_strings g strings Hg Hstrings) as (short & Hshort & Hcounted).
  destruct (counted_app _ _ _ _ _ _ _ Hcounted (counted_pool k g pool Hg Hpool))
    as (M & L & HM & Hvs & HL & Hless).
  rewrite <- Hvs in Hdisjoint, Hsize. rewrite length_ends in Hsize. exists M. repeat split; try (easy || lia).
  enough (length (matched g) <= length L) by lia. apply NoDup_incl_length; [apply matching_NoDup, Hg|].
  intros e He. now apply HL, Hcovers, matched_incl.
Qed.

End Sizes.
