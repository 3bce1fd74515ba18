(** A matching holds at most OPT of the edges that a string claims, and fewer unless it augments it. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings.

Lemma free_or_held M v :
  NoDup (ends M) ->
  (forall e, In e M -> ~ touches v e) \/
  exists x, In x M /\ touches v x /\ forall e, In e M -> touches v e -> e = x.
Proof.
  intros HM. destruct (in_dec Nat.eq_dec v (ends M)) as [H | H]; rewrite in_ends in H.
  - destruct H as (x & Hx & Hv). right. exists x. eauto using matching_unique.
  - left. eauto.
Qed.

Section Counting.
Variable M : list edge.
Hypothesis M_matching : NoDup (ends M).

(** L lists the edges of M that s claims. For the induction: if there are OPT of them, then one
    covers the first vertex, unless a wall is there. *)
Definition tally (s : string) (vs : list vertex) (L : list edge) : Prop :=
  (forall e, In e M -> claims (links vs) (walls s vs) e -> In e L) /\
  (length L < opt s \/
   length L = opt s /\ augmented M s vs /\
   (left_wall s = false -> exists e, In e L /\ In e M /\ touches (vertex_at vs 0) e)).

Lemma tally_one a b t l r :
  l && r = false -> exists L, tally {| types := [t]; left_wall := l; right_wall := r |} [a; b] L.
Proof.
  intros Hwalls. set (s := Build_string _ _ _). set (w := if l then b else a).
  assert (Hclaims : forall e, claims (links [a; b]) (walls s [a; b]) e ->
                    touches w e /\ (l || r = false -> e = link a b)).
  { intros e. rewrite claims_iff. intros [[<- | []] | (v & Hv & He)].
    - rewrite touches_link. destruct l; auto.
    - destruct l, r; try easy; now destruct Hv as [<- | []]. }
  destruct (free_or_held M w M_matching) as [Hfree | (x & Hx & Hw & Honly)].
  { exists []. split; [|auto]. intros e He [H _]%Hclaims. now apply (Hfree e). }
  assert (l || r = false /\ x <> link a b \/ (l || r = false -> x = link a b)) as [[Hplain Hoff] | Hon]
    by (destruct (l || r), (edge_eq_dec x (link a b)); auto; now right).
  { exists []. split; [|auto]. intros e He [H E]%Hclaims. apply Hoff. rewrite <- (Honly e); auto. }
  exists [x]. split; [intros e He [H _]%Hclaims; left; symmetry; auto|]. right. split; [easy|]. split.
  - intros i (Hi & Hl & Hr). cbn in Hi, Hl, Hr. assert (i = 0) as -> by lia.
    destruct l, r; try (exfalso; lia). now rewrite Hon in Hx.
  - cbn. intros ->. exists x. auto.
Qed.

Lemma tally_more a b c vs t u ts l r L :
  ts <> [] ->
  tally {| types := ts; left_wall := false; right_wall := r |} (c :: vs) L ->
  exists L', tally {| types := t :: u :: ts; left_wall := l; right_wall := r |} (a :: b :: c :: vs) L'.
Proof.
  intros Hts. set (rest := Build_string ts _ _). set (s := Build_string _ l _). intros [HL Hcount].
  (* What the first two edges add to the claim lies at b, where M has at most one edge. *)
  assert (Hclaims : forall e, In e M -> claims (links (a :: b :: c :: vs)) (walls s (a :: b :: c :: vs)) e ->
                    In e L \/ touches b e /\ (l = false -> e = link a b \/ e = link b c)).
  { intros e He. rewrite claims_iff. intros [[<- | [<- | H]] | (w & Hw & H)]; rewrite ?touches_link; auto 6.
    - left. apply HL; [easy | now left].
    - unfold walls, wall_positions in Hw. rewrite map_app, in_app_iff in Hw. destruct Hw as [Hw | Hw].
      + destruct l; [destruct Hw as [<- | []]; now right | easy].
      + left. apply HL; [easy|]. rewrite claims_iff. right. exists w. split; [|easy].
        destruct r, ts; try easy. cbn in *. now rewrite Nat.sub_0_r. }
  assert (Hshort :
    (forall e, In e M -> touches b e -> (l = false -> e = link a b \/ e = link b c) -> In e L) ->
    exists L', tally s (a :: b :: c :: vs) L').
  { intros H. exists L. split; [intros e He [|[]]%(Hclaims e He); auto|].
    left. change (opt s) with (S (opt rest)). lia. }
  destruct (free_or_held M b M_matching) as [Hfree | (x & Hx & Hb & Honly)].
  { apply Hshort. intros e He H. now destruct (Hfree e). }
  destruct (in_dec edge_eq_dec x L) as [Hold | Hnew].
  { apply Hshort. intros e He H _. now rewrite (Honly e). }
  assert (l = false /\ x <> link a b /\ x <> link b c \/ (l = false -> x = link a b \/ x = link b c))
    as [Hoff | Hon] by (destruct l, (edge_eq_dec x (link a b)), (edge_eq_dec x (link b c)); auto; now right).
  { apply Hshort. intros e He H. rewrite (Honly e); tauto. }
  exists (x :: L). split; [intros e He [|[]]%(Hclaims e He); [now right | left; symmetry; auto]|].
  change (opt s) with (S (opt rest)). cbn [length].
  destruct Hcount as [Hcount | (-> & Haugmented & Hfirst)]; [left; lia | right]. split; [easy|].
  (* The rest is full, so its own edge covers c, and M does not hold the edge from b to c. *)
  assert (Hbc : ~ In (link b c) M).
  { intros H. destruct (Hfirst eq_refl) as (e & HeL & He & Hc). apply Hnew.
    rewrite <- (Honly (link b c)), (matching_unique M c (link b c) e); rewrite ?touches_link; auto. }
  assert (Hab : l = false -> x = link a b) by (intros [|]%Hon; congruence). split.
  - intros [|[|i]] (Hi & Hl & Hr).
    + destruct l; [now destruct Hl | now rewrite Hab in Hx].
    + easy.
    + apply (Haugmented i). unfold watched. cbn in *. intuition (easy || lia).
  - intros E. exists x. split; [now left|]. split; [easy|]. rewrite (Hab E), touches_link. now left.
Qed.

Lemma short_or_augmented s vs :
  lies s vs ->
  exists L, (forall e, In e M -> claims (links vs) (walls s vs) e -> In e L) /\
    (length L < opt s \/ length L = opt s /\ augmented M s vs).
Proof.
  intros [Hpath Hwalls]. enough (exists L, tally s vs L) as (L & HL & H) by (exists L; tauto).
  destruct s as [ts l r]. cbn in *. revert l Hwalls.
  induction Hpath as [a b t | a b c vs t u ts _ _ Hpath IH]; intros l Hwalls.
  - apply tally_one. destruct l, r; try easy. now destruct Hwalls.
  - destruct (IH false) as [L HL]; [easy|].
    apply (tally_more _ _ _ _ _ _ _ _ _ L); [now destruct Hpath | easy].
Qed.

End Counting.
