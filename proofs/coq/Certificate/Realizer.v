(** From plans to graphs: an adversary with a plan for each piece forces the sum of their values,
    against any algorithm. It looks for an augmented piece, makes the edges that its answer leaves
    unclaimed depart one at a time, and then makes the new edges arrive. The algorithm may do anything
    in between. If it undoes the augmentation, the move is pending, and the piece counts as before. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Pieces Positions.

Section Realizer.
Variables (m : model) (k : nat) (gain price : Z).
Hypothesis price_nonneg : (0 <= price)%Z.

Notation wins := (wins m k gain price).
Notation ready := (ready m k gain price).
Notation position := (position m k gain price).
Notation due := (due m k gain price).

Lemma ready_later g g' p :
  (forall e t, In e (links (route p)) -> at_least g e t -> at_least g' e t) -> ready g p -> ready g' p.
Proof.
  intros H (kept & Hplan & Hintact). exists kept. split; [easy|]. intros e t He. eauto using in_combine_l.
Qed.

Lemma answer_owned p qs rest :
  answers m k p qs -> exists v, Permutation (all_owned (p :: rest)) (v :: all_owned (qs ++ rest)).
Proof. intros [[v Hv] _ _ _ _]. exists v. unfold all_owned. simpl. now rewrite flat_map_app, Hv. Qed.

(** An answer gives up no edge but some of the old string's own. *)
Lemma still_claimed g p qs rest e :
  due g p qs -> claimed (p :: rest) e -> claimed (qs ++ rest) e \/ exists t, In (e, t) (labels p).
Proof.
  intros [_ [Hpath _]%plan_lies _ Hwalls%answer_walls _ _]. rewrite claimed_cons, claimed_app.
  intros [[He | He] | He]; [right; now apply in_links | | auto]. unfold claimed, claims. intuition.
Qed.

(** Such an edge is unmatched, so it may depart. *)
Lemma depart_step g p qs rest e :
  m = LimitedDeparture -> position g (p :: rest) -> due g p qs -> In e (edges g) ->
  ~ claimed (qs ++ rest) e ->
  legal_event m g (Depart e) /\ forall F, position (flip F (after (Depart e) g)) (p :: rest).
Proof.
  intros Hm [Hdisjoint Hordered Hcovers Hready] Hdue He Hstray.
  assert (Hclaimed : forall f, In f (edges g) -> claimed (p :: rest) f)
    by (intros f [| [E _]]%Hcovers; congruence).
  destruct (still_claimed g p qs rest e Hdue (Hclaimed e He)) as [| [t Hlabel]]; [easy|].
  destruct Hdue as [Haugmented Hplan Hintact _ _ _]. pose proof (plan_lies _ _ _ _ _ _ Hplan) as Hlies.
  rewrite claimed_app in Hstray. unfold claimed, claims in Hstray.
  assert (Hothers : forall F f t, f <> e -> at_least g f t -> at_least (flip F (after (Depart e) g)) f t).
  { intros F f t' Hf [Hin Ht]. split; [now apply (in_depart g) | now rewrite <- type_flip_le]. }
  repeat split; try easy.
  - destruct (Nat.even t) eqn:Ht; [pose proof (plan_keeps _ _ _ _ _ _ e t Hplan); tauto|].
    rewrite (augmented_watches _ p e t), Ht; now auto using odd_label_watched.
  - intros f [Hf _]%(in_depart g). auto.
  - intros f [Hf _]%(in_depart g). auto.
  - intros q [<- | Hq].
    + exists (all_links qs). split; [easy|]. intros f t' Hf [E | Hkept]; [congruence|].
      apply Hothers; [intros ->; tauto | auto].
    + apply (ready_later g); [|apply Hready; now right].
      intros f t' Hf. apply Hothers. intros ->. apply Hstray. right. left. apply in_flat_map. eauto.
Qed.

(** With arrivals alone it is dead instead. *)
Lemma split_edges_dead g p qs rest e :
  m = Arrival -> position g (p :: rest) -> due g p qs -> In e (edges g) ->
  claimed (qs ++ rest) e \/ dead m k g e.
Proof.
  intros Hm [Hdisjoint _ Hcovers _] Hdue [He | He]%Hcovers; [|auto].
  destruct (still_claimed g p qs rest e Hdue He) as [| [t Hlabel]]; [auto|].
  destruct Hdue as [Haugmented Hplan Hintact Hanswers _ _].
  destruct (answer_shut _ _ _ _ Hanswers Hm) with e t as [Hclaimed | (f & t' & Hf & Hk & Hshuts)]; try easy.
  - apply (NoDup_route (p :: rest)); auto using in_eq.
  - rewrite claimed_app. auto.
  - right. split; [easy|]. exists f. split; [|easy]. rewrite <- Hk. eauto using augmented_raises.
Qed.

(** Then the new edges arrive, whatever the algorithm does meanwhile. *)
Lemma arrive_step g p qs rest :
  position g (p :: rest) -> due g p qs ->
  (forall e, In e (edges g) -> claimed (qs ++ rest) e \/ dead m k g e) ->
  forces m k (fun g' => position g' (qs ++ rest)) g.
Proof.
  intros [Hdisjoint Hordered _ Hready] [Haugmented Hplan Hintact Hanswers _ Hwins] Hcovers.
  destruct (answer_owned p qs rest Hanswers) as [v Hv]. rewrite Hv in Hdisjoint.
  apply NoDup_cons_iff in Hdisjoint as [_ Hdisjoint]. pose proof (all_links_ordered _ Hdisjoint) as Hnew.
  apply (forces_weaken _ _ _ _ _ (arrive_all m k _ g Hnew Hordered)). intros g' [Hedges Htypes]. split.
  - easy.
  - intros e [He | He]%Hedges; auto.
  - intros e [He | [He | (Hm & f & Hf & Hshuts)]%Hcovers]%Hedges;
      [left; now left | auto | right; split; eauto].
  - intros q [Hq | Hq]%in_app_or; [|apply (ready_later g); auto using in_cons].
    destruct (Hwins q Hq) as [kept Hkept]. exists kept. split; [easy|]. intros e t He _.
    pose proof (in_combine_l _ _ _ _ He) as Hlink.
    destruct (answer_types _ _ _ _ Hanswers e t) as [-> | (t' & Hold & Ht)]; [apply in_flat_map; eauto | |].
    + split; [|lia]. apply Hedges. left. apply in_flat_map. eauto using in_or_app.
    + apply Htypes. destruct (augmented_raises _ _ _ _ g p _ e t' Hplan); try easy; [|split; [easy | lia]].
      right. apply in_flat_map. eauto.
Qed.

Lemma arrive_or_depart g p qs rest :
  position g (p :: rest) -> due g p qs ->
  forces m k (fun g' => position g' (qs ++ rest)) g \/
  exists e, legal_event m g (Depart e) /\ forall F, position (flip F (after (Depart e) g)) (p :: rest).
Proof.
  intros Hposition Hdue. assert (m = Arrival \/ m = LimitedDeparture) as [Hm | Hm] by (destruct m; auto).
  { left. eauto using arrive_step, split_edges_dead. }
  destruct (Forall_Exists_dec _ (claimed_dec (qs ++ rest)) (edges g)) as [H | H].
  - rewrite Forall_forall in H. left. eauto using arrive_step.
  - apply Exists_exists in H as (e & He & Hstray). right. eauto using depart_step.
Qed.

(** The game ends: each departure leaves fewer edges, and each answer fewer owned vertices. *)
Lemma realize ps g u : valid k g -> position g ps -> (u <= total ps)%Z -> forces m k (surplus gain price u) g.
Proof.
  remember (length (all_owned ps)) as n eqn:En. revert ps g En.
  induction n as [n Hanswered] using lt_wf_ind. intros ps g.
  induction g as [g Hdeparted] using (induction_ltof1 _ (fun g => length (edges g))).
  intros -> Hg Hposition Hu.
  destruct (surplus_or_due m k gain price price_nonneg g ps Hg Hposition)
    as [(M & HM & H) | (p & qs & Hp & Hdue)].
  { apply stop. exists M. split; [easy | lia]. }
  apply in_split in Hp as (before & behind & E). set (rest := before ++ behind).
  assert (Hfirst : Permutation (p :: rest) ps) by (rewrite E; apply Permutation_middle).
  destruct (arrive_or_depart g p qs rest) as [Harrive | (e & Hlegal & Hnext)];
    [now apply (position_permute _ _ _ _ g ps) | easy | |].
  - apply (forces_then _ _ _ _ _ (forces_valid _ _ _ _ Hg Harrive)).
    intros g' [Hg' Hposition']. destruct Hdue as [_ _ _ Hanswers Htotal _].
    refine (Hanswered _ _ _ g' eq_refl Hg' Hposition' _).
    + destruct (answer_owned p qs rest Hanswers) as [v Hv].
      unfold all_owned in *. rewrite <- Hfirst, Hv. constructor.
    + unfold rest. rewrite E, !total_app in *. simpl in Hu. lia.
  - apply (move _ _ _ _ _ Hlegal). intros F HF.
    apply Hdeparted; eauto using valid_flip, valid_after, position_permute.
    apply remove_length_lt, Hlegal.
Qed.

(** The whole game: from the empty graph, each piece starts as one edge. *)
Lemma realize_from_empty ps :
  NoDup (all_owned ps) -> (forall p, In p ps -> wins p /\ shape p = start) ->
  forces m k (surplus gain price (total ps)) empty.
Proof.
  intros Hdisjoint Hps. pose proof (all_links_ordered _ Hdisjoint) as Hordered. eapply forces_then.
  { apply forces_valid, (arrive_all _ _ (all_links ps)); now auto using valid_empty. }
  intros g (Hg & Hedges & _). apply (realize ps); [easy | | lia].
  split; [easy | intros e [He | []]%Hedges; auto | intros e [He | []]%Hedges; left; now left |].
  intros p Hp. destruct (Hps p Hp) as [[kept Hplan] Hshape]. exists kept. split; [easy|]. intros e t He _.
  split.
  - apply Hedges. left. apply in_flat_map. eauto using in_combine_l.
  - apply in_combine_r in He. rewrite Hshape in He. simpl in He. lia.
Qed.

End Realizer.
