(** A legal rule is an answer: its string guarantees the reply, up to its cap. *)

From Coq Require Import Lia Permutation FinFun.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Pieces Rules Guarantees.

Lemma flat_map_singleton {T} (l : list T) : flat_map (fun x => [x]) l = l.
Proof. induction l; simpl; congruence. Qed.

Lemma sum_constant {T} u (l : list T) : sum (fun _ => u) l = (u * Z.of_nat (length l))%Z.
Proof. induction l; cbn [sum fold_right length]; [|unfold sum in *]; lia. Qed.

Lemma corners_even_positions s vs : lies s vs -> map (vertex_at vs) (corners (even_positions s)) = vs.
Proof.
  intros [Hpath _]. unfold even_positions, opt, len. induction Hpath as [|a b c vs t u ts _ _ _ IH]; [easy|].
  change (S (Nat.div2 (length (t :: u :: ts)))) with (S (S (Nat.div2 (length ts)))).
  revert IH. generalize (S (Nat.div2 (length ts))) as n, (c :: vs) as rest. intros n rest IH.
  cbn [seq map corners flat_map app]. rewrite <- seq_shift. do 2 f_equal. rewrite <- IH at 2. clear IH.
  induction (seq 0 n) as [|i l IH]; [easy|]. cbn [map corners flat_map app].
  replace (2 * S i) with (S (S (2 * i))) by lia. now do 2 f_equal.
Qed.

Lemma in_even_positions s i : i < len s -> Nat.even i = true -> In i (even_positions s).
Proof.
  intros Hi [j ->]%Nat.even_spec. apply in_map, in_seq. unfold opt.
  pose proof (Nat.div2_odd (len s)). destruct Nat.odd; simpl in *; lia.
Qed.

(** Each matched edge is used once or is retired. *)
Lemma used_or_retired r :
  length (used r ++ retired r) = opt (asked r) ->
  Permutation (even_positions (asked r)) (used r ++ retired r).
Proof.
  intros E. apply NoDup_Permutation_bis.
  - apply Injective_map_NoDup; [intros i j; lia | apply seq_NoDup].
  - unfold even_positions. now rewrite map_length, seq_length, E.
  - intros p Hp. apply in_or_app. destruct (mem p (used r)) eqn:Hused; [left; now apply mem_iff | right].
    apply filter_In. now rewrite Hused.
Qed.

Lemma matched_are_kept r : incl (used r ++ retired r) (kept_edges r).
Proof.
  apply incl_app_app; [|apply incl_refl]. intros p (q & Hq & Hp)%in_flat_map. apply in_flat_map.
  exists q. split; [easy|]. induction (positions q); [easy|]. simpl in *. rewrite in_app_iff. tauto.
Qed.

Lemma neighbours_differ vs i :
  NoDup vs -> 2 + i < length vs ->
  edge_at vs i <> edge_at vs (S i) /\ exists v, touches v (edge_at vs i) /\ touches v (edge_at vs (S i)).
Proof.
  intros Hvs Hi. unfold edge_at. split; [|exists (vertex_at vs (S i)); rewrite !touches_link; auto].
  intros [= Hmin Hmax]. enough (i = 2 + i) by lia.
  apply (proj1 (NoDup_nth vs 0) Hvs); unfold vertex_at in *; simpl in *; lia.
Qed.

Lemma is_shut_true k s vs W i :
  0 < k -> lies s vs -> NoDup vs -> i < len s -> Nat.even i = false -> is_shut k s W i = true ->
  (exists w, In w W /\ touches (vertex_at vs w) (edge_at vs i)) \/
  exists j, watched s j /\ S (type_at s j) = k /\ shuts k (edge_at vs j) (edge_at vs i).
Proof.
  intros Hk [E%path_length _] Hvs Hi Hodd. fold (len s) in E. unfold is_shut. rewrite !orb_true_iff, !mem_iff.
  intros [[Hwall | Hwall] | (j & Hj & [Hwatched Htype]%watched_type_true)%existsb_exists].
  1, 2: left; eexists; split; [exact Hwall | apply <- touches_link; auto].
  right. exists j. split; [easy|]. split; [lia|]. unfold shuts. destruct Hwatched as [Hlen _].
  destruct (Nat.even k); [now destruct Hj as [-> | []]|]. destruct Hj as [<- | [<- | []]].
  - destruct i; [easy|]. replace (S i - 1) with i by lia. apply neighbours_differ; [easy | lia].
  - destruct (neighbours_differ vs i) as (Hother & v & Hv & Hv'); [easy | lia | eauto].
Qed.

Lemma answerable_budget k s : answerable k s = true -> 0 < k.
Proof.
  unfold answerable. destruct k; [|lia]. destruct (types s); [easy|]. simpl. now rewrite andb_false_r.
Qed.

(** The new pieces have one more edge of OPT than the old string for each new path. *)
Lemma rule_opt m k r :
  legal_rule m k r = true ->
  (sum (fun q => Z.of_nat (opt (result (asked r) q))) (paths r) + Z.of_nat (length (retired r)) =
   Z.of_nat (opt (asked r) + length (paths r)))%Z.
Proof.
  unfold legal_rule. rewrite !andb_true_iff, Nat.eqb_eq. intros ((((_ & Hpaths) & <-) & _) & _).
  rewrite app_length. unfold used. induction (paths r) as [|q l IH]; [simpl; lia|].
  apply andb_prop in Hpaths as [Hq%len_result Hl%IH]. cbn [sum fold_right flat_map length].
  unfold opt at 1. rewrite Hq, Nat.div2_succ_double, app_length. unfold sum in Hl. lia.
Qed.

Section Soundness.
Variables (m : model) (k : nat) (gain price : Z).

Notation guarantees := (guarantees m k gain price).

Lemma rule_regroups r V :
  forallb (legal_path (asked r)) (paths r) = true ->
  (forall q, In q (paths r) -> guarantees (result (asked r) q) (V q)) ->
  regroups m k gain price (asked r) (used r ++ retired r) (kept_edges r) (new_walls k r)
    (sum V (paths r) + (gain - price) * Z.of_nat (length (retired r))).
Proof.
  rewrite forallb_forall. intros Hlegal HV. apply regroups_app.
  - apply regroups_all. auto using regroups_path.
  - rewrite <- sum_constant. rewrite <- (flat_map_singleton (retired r)) at 1 2.
    apply regroups_all. intros p _. apply regroups_retired.
Qed.

Lemma rule_sound r V u :
  legal_rule m k r = true -> (forall q, In q (paths r) -> guarantees (result (asked r) q) (V q)) ->
  (u <= cap gain price (asked r))%Z ->
  (u <= sum V (paths r) + (gain - price) * Z.of_nat (length (retired r)))%Z ->
  guarantees (asked r) u.
Proof.
  unfold legal_rule. rewrite !andb_true_iff, Nat.eqb_eq.
  intros ((((Hk%answerable_budget & Hpaths) & Hcount%used_or_retired) & Hstand) & Hgaps) HV Hcap Hreply.
  destruct (rule_regroups r V Hpaths HV) as [n Hregroups]. exists (S n). intros vs [|v unused] Hlies [= Hn].
  destruct (Hregroups vs unused Hn) as (qs & Hwins & Htotal & Howned & Hkept & Hwalls & Htypes).
  assert (Heven : forall i, i < len (asked r) -> Nat.even i = true -> In (edge_at vs i) (all_links qs)).
  { intros i Hi Heven. apply Hkept, in_map, matched_are_kept. rewrite <- Hcount. now apply in_even_positions.
    }
  eexists.
  apply (plan_answer _ _ _ _ _ qs); [easy | easy | split | now rewrite Htotal | easy]; cbn [shape route].
  - exists v. unfold owned, corners in *. cbn [route spare].
    rewrite <- Permutation_middle, <- Howned, <- Hcount.
    fold (corners (even_positions (asked r))). now rewrite corners_even_positions.
  - intros e t. rewrite in_labels by easy. intros (i & Hi & -> & ->). unfold type_at.
    rewrite (path_parity vs) by (apply Hlies || easy). auto.
  - intros w (j & <- & Hj)%in_map_iff. rewrite forallb_forall in Hstand.
    now apply Hwalls, in_map, mem_iff, Hstand.
  - intros e t [-> | (i & Hi & -> & Ht)]%Htypes; [now left | right]. eexists. split; [now exists i | easy].
  - intros -> Hvs e t. rewrite in_labels by easy. cbn [shape route]. intros (i & Hi & -> & _).
    unfold gaps_are_shut in Hgaps. rewrite forallb_forall in Hgaps. specialize (Hgaps i).
    rewrite in_seq in Hgaps.
    destruct (Nat.even i) eqn:Hodd; [left; left; auto|].
    apply orb_prop in Hgaps as [Hi'%mem_iff | Hshut]; [left; left; auto using in_map | | lia].
    apply (is_shut_true _ _ vs) in Hshut as [(w & Hw & Htouches) | (j & Hj & Hshuts)]; try easy.
    + left. apply <- claims_iff. right. exists (vertex_at vs w). auto using in_map.
    + right. exists (edge_at vs j), (type_at (asked r) j). split; [now exists j | easy].
Qed.

End Soundness.
