(** Pieces on named vertices: joining them into a path, cutting a path into them, and taking them from a pool.
    *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts Forcing Certificate.Paths Priced.Sums Pooling.Checker.

Definition piece : Set := list vertex * list nat.

Definition spans (p : piece) : Prop := length (fst p) = S (length (snd p)).
Definition labels (p : piece) : list (edge * nat) := labelled (fst p) (snd p).
Definition pool_links (ps : list piece) : list edge := flat_map (fun p => links (fst p)) ps.

Lemma label_at vs ts e t :
  In (e, t) (labelled vs ts) <-> exists i, S i < length vs /\ i < length ts /\ e = edge_at vs i /\
  t = nth i ts 0.
Proof.
  revert ts. induction vs as [|a [|b vs] IH]; intros [|u ts];
    try (split; [easy | intros (i & H & H' & _); simpl in *; lia]).
  rewrite labelled_cons. cbn [In]. rewrite IH. cbn [length]. split.
  - intros [[= <- <-] | (i & Hi & Hi' & H)]; [exists 0 | exists (S i)]; repeat split; easy || lia.
  - intros ([|i] & Hi & Hi' & -> & ->); [now left | right; exists i; repeat split; lia].
Qed.

Lemma link_at vs e : In e (links vs) <-> exists i, S i < length vs /\ e = edge_at vs i.
Proof.
  induction vs as [|a [|b vs] IH]; try (split; [easy | intros (i & H & _); simpl in *; lia]).
  change (links (a :: b :: vs)) with (link a b :: links (b :: vs)). cbn [In]. rewrite IH. cbn [length]. split.
  - intros [<- | (i & Hi & H)]; [exists 0 | exists (S i)]; split; easy || lia.
  - intros ([|i] & Hi & ->); [now left | right; exists i; split; easy || lia].
Qed.

(** * Joining and cutting *)

Lemma labelled_app vs ts rest ts' :
  length vs = S (length ts) ->
  exists joint, (forall e t, In (e, t) joint -> t = 0) /\
    labelled (vs ++ rest) (ts ++ 0 :: ts') = labelled vs ts ++ joint ++ labelled rest ts'.
Proof.
  revert vs. induction ts as [|t ts IH]; intros [|a [|b vs]] E; try easy.
  - destruct rest as [|b rest]; [now exists [] | exists [(link a b, 0)]]. split; [|easy].
    now intros e t [[=] | []].
  - destruct (IH (b :: vs)) as (joint & Hjoint & H); [simpl in *; lia|]. exists joint. split; [easy|].
    cbn [app] in *. now rewrite !labelled_cons, H.
Qed.

Lemma glued_labels ps tail e t :
  Forall spans ps ->
  let L := labelled (flat_map fst ps ++ tail) (glue (map snd ps)) in
  (In (e, t) (flat_map labels ps) -> In (e, t) L) /\ (In (e, t) L -> t = 0 \/ In (e, t) (flat_map labels ps)).
Proof.
  induction 1 as [|p ps Hp _ IH]; [split; [easy | now intros ?%in_combine_r]|].
  cbn [flat_map map glue]. rewrite <- !app_assoc. cbn [app]. fold (glue (map snd ps)).
  destruct (labelled_app _ _ (flat_map fst ps ++ tail) (glue (map snd ps)) Hp) as (joint & Hjoint & E).
  cbv zeta in *. unfold piece in *. rewrite E, !in_app_iff. specialize (Hjoint e t). unfold labels at 1 3.
  tauto.
Qed.

Lemma length_glue ps : Forall spans ps -> length (glue (map snd ps)) = length (flat_map fst ps).
Proof. unfold spans. induction 1; simpl; [|rewrite !app_length; simpl]; lia. Qed.

Lemma cut_into pieces (vs : list vertex) :
  length vs = length (glue pieces) -> exists ps, Forall spans ps /\ map snd ps = pieces /\
  flat_map fst ps = vs.
Proof.
  revert vs. induction pieces as [|ts pieces IH]; intros vs E; [exists []; now destruct vs|].
  simpl in E. rewrite !app_length in E. simpl in E.
  destruct (IH (skipn (S (length ts)) vs)) as (ps & Hps & <- & Hrest); [rewrite skipn_length; lia|].
  exists ((firstn (S (length ts)) vs, ts) :: ps). cbn [flat_map fst]. rewrite Hrest, firstn_skipn.
  repeat split. constructor; [|easy]. apply firstn_length_le. simpl. lia.
Qed.

Lemma pool_links_labelled ps e :
  Forall spans ps -> In e (pool_links ps) <-> exists t, In (e, t) (flat_map labels ps).
Proof.
  rewrite Forall_forall. intros Hps. split.
  - intros (p & Hp & (i & Hi & ->)%link_at)%in_flat_map. exists (nth i (snd p) 0). apply in_flat_map.
    exists p. split; [easy|]. apply label_at. exists i. apply Hps in Hp. unfold spans in Hp.
    repeat split; lia.
  - intros (t & (p & Hp & He%in_combine_l)%in_flat_map). apply in_flat_map. eauto.
Qed.

(** * The pool *)

(** A pooled piece lies in the graph, with at least its nominal types. *)
Definition stocked (g : graph) (p : piece) : Prop :=
  spans p /\ Nat.odd (length (snd p)) = true /\ forall e t, In (e, t) (labels p) -> at_least g e t.

Lemma turn_round g p ts :
  stocked g p -> kind (snd p) = kind ts ->
  exists vs, stocked g (vs, ts) /\ Permutation (fst p) vs /\ incl (links (fst p)) (links vs).
Proof.
  destruct p as [vs ts']. intros Hp E. cbn [fst snd] in *. assert (ts = ts' \/ ts = rev ts') as [-> | ->].
  { unfold kind in E. do 2 destruct Pos.leb; subst; rewrite ?rev_involutive; auto.
    apply (f_equal (@rev nat)) in E. rewrite !rev_involutive in E. auto. }
  { now exists vs. }
  destruct Hp as (Hspans & Hodd & Htypes). unfold stocked, spans, labels in *. cbn [fst snd] in *.
  exists (rev vs). rewrite !rev_length. split; [|split; [apply Permutation_rev|]].
  - split; [easy|]. split; [easy|]. intros e t (i & _ & Hi & -> & ->)%label_at. rewrite rev_length in Hi.
    apply Htypes, label_at. exists (length ts' - S i). repeat split; auto using rev_nth; try lia.
    apply edge_at_rev. lia.
  - intros e (i & Hi & ->)%link_at. apply link_at. exists (length ts' - S i). rewrite rev_length.
    split; [lia|]. symmetry. apply edge_at_rev. lia.
Qed.

Definition supply (x : list nat) (pool : list piece) : Q := sum (is_kind x) (map snd pool).

Lemma is_kind_nonneg x ts : (0 <= is_kind x ts)%Q.
Proof. unfold is_kind. now destruct same_kind. Qed.

Lemma supply_app x ps qs : (supply x (ps ++ qs) == supply x ps + supply x qs)%Q.
Proof. unfold supply. rewrite map_app. apply sum_app. Qed.

Lemma supply_positive x pool : (0 < supply x pool)%Q -> exists p, In p pool /\ kind (snd p) = x.
Proof.
  induction pool as [|p pool IH]; [easy|]. unfold supply in *. simpl. unfold is_kind at 1.
  destruct same_kind; [eauto|]. intros H. destruct IH as (q & Hq & E); [lra | eauto].
Qed.

(** The pool can be laid out so that it starts with the wanted pieces, each the right way round. *)
Lemma take_from_pool g wanted pool :
  Forall (stocked g) pool -> (forall x, sum (is_kind x) wanted <= supply x pool)%Q ->
  exists ps rest, map snd ps = wanted /\ Forall (stocked g) (ps ++ rest) /\
    Permutation (flat_map fst pool) (flat_map fst (ps ++ rest)) /\
    incl (pool_links pool) (pool_links (ps ++ rest)) /\
    forall x, (supply x pool == sum (is_kind x) wanted + supply x rest)%Q.
Proof.
  revert pool. induction wanted as [|ts wanted IH]; intros pool Hpool Henough.
  { exists [], pool. repeat split; try easy. intros x. simpl. lra. }
  destruct (supply_positive (kind ts) pool) as (p & (before & behind & ->)%in_split & Hkind).
  { specialize (Henough (kind ts)). cbn [sum] in Henough. unfold is_kind at 1 in Henough.
    pose proof (sum_nonneg _ wanted (is_kind_nonneg (kind ts))). destruct same_kind; [lra | easy]. }
  assert (Hsupply : forall x, (supply x (before ++ p :: behind) ==
    is_kind x ts + supply x (before ++ behind))%Q).
  { intros x. rewrite !supply_app. unfold supply at 2. cbn [map sum]. unfold is_kind at 1 3. rewrite Hkind.
    fold (supply x behind). lra. }
  rewrite <- Permutation_middle in Hpool. apply Forall_cons_iff in Hpool as [Hp Hpool].
  destruct (turn_round g p ts Hp Hkind) as (vs & Hvs & Hsame & Hlinks).
  destruct (IH _ Hpool) as (ps & rest & <- & Hstocked & Hvertices & Hcovers & Hleft).
  { intros x. specialize (Henough x). rewrite Hsupply in Henough. simpl in Henough. lra. }
  exists ((vs, ts) :: ps), rest. repeat split.
  - now constructor.
  - rewrite <- Permutation_middle. simpl. now rewrite Hsame, Hvertices.
  - intros e. unfold pool_links. rewrite <- Permutation_middle. revert e. now apply incl_app_app.
  - intros x. rewrite Hsupply, Hleft. simpl. lra.
Qed.
