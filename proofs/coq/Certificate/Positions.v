(** The invariant that ties pieces to the real graph. In it, either the graph has the surplus that
    the pieces promise, or the algorithm has augmented a piece, and an answer is due. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Counting Pieces.

Section Positions.
Variables (m : model) (k : nat) (gain price : Z).
Hypothesis price_nonneg : (0 <= price)%Z.

Notation plan := (plan m k gain price).
Notation wins := (wins m k gain price).

(** The edges of p that cannot have departed are in the graph, with at least their nominal types. *)
Definition intact (g : graph) (p : piece) (kept : list edge) : Prop :=
  forall e t, In (e, t) (labels p) -> m = Arrival \/ In e kept -> at_least g e t.

Definition ready (g : graph) (p : piece) : Prop := exists kept, plan p kept /\ intact g p kept.

Definition dead (g : graph) (e : edge) : Prop := m = Arrival /\ exists f, at_least g f k /\ shuts k f e.

Record position (g : graph) (ps : list piece) : Prop := {
  position_disjoint : NoDup (all_owned ps);
  position_ordered : ordered (edges g);
  position_covers : forall e, In e (edges g) -> claimed ps e \/ dead g e;
  position_ready : forall p, In p ps -> ready g p }.

(** The piece p is augmented, and its plan is to answer with qs. *)
Record due (g : graph) (p : piece) (qs : list piece) : Prop := {
  due_augmented : augmented (matched g) (shape p) (route p);
  due_plan : plan p (all_links qs);
  due_intact : intact g p (all_links qs);
  due_answers : answers m k p qs;
  due_value : (value p <= total qs)%Z;
  due_wins : forall q, In q qs -> wins q }.

Lemma position_permute g ps qs : Permutation ps qs -> position g ps -> position g qs.
Proof.
  intros E [Hdisjoint Hordered Hcovers Hready]. split; [| easy | |].
  - unfold all_owned. now rewrite <- E.
  - intros e He. unfold claimed, claims, all_links, all_walls. rewrite <- E. now apply Hcovers.
  - intros p. rewrite <- E. auto.
Qed.

Lemma dead_unmatched g e : valid k g -> dead g e -> ~ In e (matched g).
Proof.
  intros Hg (_ & f & [Hf Htype] & Hshuts) He.
  assert (Hparity : In f (matched g) <-> Nat.even k = false).
  { rewrite in_matched, (Nat.le_antisymm _ _ (valid_types k g Hg f Hf) Htype), <- Nat.negb_even.
    now destruct Nat.even. }
  unfold shuts in Hshuts. destruct (Nat.even k); [subst f; now apply Hparity in He|].
  destruct Hshuts as (Hother & v & Hvf & Hve).
  apply Hother, (matching_unique (matched g) v); try tauto. apply Hg.
Qed.

(** A watched edge of an augmented piece has the other parity than its nominal type, so a higher type. *)
Lemma augmented_raises g p kept e t :
  plan p kept -> intact g p kept -> augmented (matched g) (shape p) (route p) ->
  watches p e t -> m = Arrival \/ In e kept -> at_least g e (S t).
Proof.
  intros Hlies%plan_lies Hintact Haugmented He Hkept.
  destruct (Hintact e t) as [Hin Ht]; auto using watches_label. split; [easy|].
  enough (t <> type g e) by lia. intros ->. apply (augmented_watches _ _ _ _ Hlies Haugmented) in He.
  rewrite in_matched, <- Nat.negb_even in He. destruct Nat.even; intuition discriminate.
Qed.

(** * The count *)

(** With [perfect] edges in OPT, and the algorithm's edges that satisfy P in ALG, the surplus is u or more. *)
Definition worth (g : graph) (perfect : list edge) (P : edge -> Prop) (u : Z) : Prop :=
  exists L, (forall e, In e (matched g) -> P e -> In e L) /\
    (u <= gain * Z.of_nat (length perfect) - price * Z.of_nat (length L))%Z.

Lemma worth_or_due g p :
  valid k g -> ready g p ->
  worth g (pairs (route p)) (claims (links (route p)) (walls (shape p) (route p))) (value p) \/
  exists qs, due g p qs.
Proof.
  intros Hg (kept & Hplan & Hintact). pose proof (plan_lies _ _ _ _ _ _ Hplan) as Hlies.
  unfold worth. rewrite (length_pairs _ _ (proj1 Hlies)). fold (len (shape p)) (opt (shape p)).
  destruct (short_or_augmented _ (valid_matching k g Hg) _ _ Hlies)
    as (L & HL & [Hshort | [Hfull Haugmented]]).
  { left. exists L. split; [easy|]. destruct Hplan; unfold cap, floor in *; nia. }
  inversion Hplan as [_ Hfloor | e _ _ Hblocked | qs]; subst kept.
  - left. exists L. split; [easy|]. unfold floor in *. lia.
  - (* A blocked string cannot be augmented, since a type would pass k. *)
    destruct (augmented_raises g p _ e k Hplan Hintact Haugmented Hblocked) as [Hin Htype].
    { right. apply watches_label, in_combine_l in Hblocked; easy. }
    pose proof (valid_types k g Hg e Hin). lia.
  - right. now exists qs.
Qed.

Definition all_pairs (ps : list piece) : list edge := flat_map (fun p => pairs (route p)) ps.

Lemma all_worth_or_due g ps :
  valid k g -> (forall p, In p ps -> ready g p) ->
  worth g (all_pairs ps) (claimed ps) (total ps) \/ exists p qs, In p ps /\ due g p qs.
Proof.
  intros Hg. induction ps as [|p ps IH]; intros Hready.
  { left. exists []. split; [now intros e _ [|[|]] | simpl; lia]. }
  destruct (worth_or_due g p Hg) as [(L & HL & Hp) | [qs Hdue]]; [auto using in_eq | | simpl; eauto 6].
  destruct IH as [(L' & HL' & Hps) | (p' & qs & Hp' & Hdue)]; [auto using in_cons | left | simpl; eauto 6].
  exists (L ++ L'). split; [|simpl; rewrite !app_length; lia].
  intros e He. rewrite claimed_cons, in_app_iff. intuition.
Qed.

Lemma all_pairs_matching g ps :
  NoDup (all_owned ps) -> (forall p, In p ps -> ready g p) ->
  matching_in g (all_pairs ps) /\ incl (ends (all_pairs ps)) (all_owned ps).
Proof.
  induction ps as [|p ps IH]; simpl; [now repeat constructor|].
  intros (Hp & Hps & Hapart)%NoDup_app_iff Hready. destruct IH as [[Hin Hmatching] Hends]; auto.
  destruct (Hready p) as (kept & Hplan & Hintact); auto. destruct (plan_lies _ _ _ _ _ _ Hplan) as [Hpath _].
  unfold matching_in, incl. rewrite ends_app. setoid_rewrite (ends_pairs _ _ Hpath). repeat split.
  - apply incl_app; [|easy]. intros e (t & He & Ht)%(in_pairs _ _ _ Hpath).
    apply (Hintact e t); eauto using plan_keeps.
  - apply NoDup_app_iff. split; [now apply NoDup_app_iff in Hp|]. split; [easy|].
    intros v Hv Hv'. apply (Hapart v); [apply in_or_app|]; auto.
  - apply incl_app_app; [apply incl_appl, incl_refl | easy].
Qed.

Lemma surplus_or_due g ps :
  valid k g -> position g ps -> surplus gain price (total ps) g \/ exists p qs, In p ps /\ due g p qs.
Proof.
  intros Hg [Hdisjoint _ Hcovers Hready].
  destruct (all_worth_or_due g ps Hg Hready) as [(L & HL & Hworth) | Hdue]; [left | now right].
  exists (all_pairs ps). split; [now apply all_pairs_matching|].
  enough (length (matched g) <= length L) by nia.
  apply NoDup_incl_length; [apply matching_NoDup, Hg|]. intros e He.
  destruct (Hcovers e (matched_incl g e He)) as [| Hdead]; [auto | now destruct (dead_unmatched g e)].
Qed.

End Positions.
