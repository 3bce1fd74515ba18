(** The checker of pool certificates is sound.

    The adversary clears the stages from the first on. While it works on one, that stage's mass does not rise,
    so few strings are augmented whenever the earlier stages are clear. If that goes on for long, it has won.
    *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts Forcing Priced.Sums Asymptotic.Whole.
From Recourse.Pooling Require Import Checker Joining Board Sizes Credits.

Section Stages.
Variables (k : nat) (price : Z) (gain : positive) (rules : list pool_rule) (N : Z) (u singles : nat).
Hypotheses (Hlegal : forallb (legal_pool_rule k (price # gain) rules) rules = true).
Hypotheses (HN : (0 < N)%Z) (Hprice : (0 <= price)%Z).

Notation forces := (forces LimitedDeparture k).
Notation won := (surplus (N * Zpos gain + 1) (N * price) (Z.of_nat u)).
Notation load j := (balance (mass_from rules j)).

Let Hshaped := all_shaped k _ rules Hlegal.

Definition good (g : graph) (st : state) : Prop :=
  valid k g /\ books (price # gain) rules singles g st /\ settled rules st.

(** With at most a strings augmented, this many edges of OPT are enough. *)
Definition enough_edges (a : nat) : nat :=
  u + Z.to_nat (N * (Zpos gain * Z.of_nat (length rules) + price * Z.of_nat a)).

Lemma large_is_won g st a :
  good g st -> length (filter (is_augmented g) (strings st)) <= a ->
  enough_edges a <= moves st + length (strings st) -> won g.
Proof.
  intros (Hg & Hbooks & Hsettled) Ha Hlarge.
  destruct (board_sizes k rules Hshaped g _ _ _ Hg (books_board _ _ _ _ _ Hbooks)) as (M & HM & Hopt & Halg).
  exists M. split; [easy|].
  assert (Hworth : (((price # gain) - 1) * whole (moves st) <=
    whole (length (strings st)) + whole (length rules))%Q).
  { apply (Qle_trans _ _ _ (books_worth _ _ _ _ _ Hbooks)), (balance_below _ _ _ _ _ _ Hbooks Hsettled).
    intros i Hi. now apply (legal_at k _ rules Hlegal). }
  rewrite <- whole_add in Hworth. unfold Qle, whole in Hworth. simpl Qnum in Hworth. simpl Qden in Hworth.
  assert (Hfew : (price * Z.of_nat (length (matched g)) <= price * Z.of_nat (moves st + a))%Z) by nia.
  assert (Hslack : (price * Z.of_nat (length (matched g)) <=
                    Zpos gain * Z.of_nat (length M) + (Zpos gain * Z.of_nat (length rules) + price * Z.of_nat
                      a))%Z)
    by (rewrite Hopt; lia).
  apply (Z.mul_le_mono_pos_l _ _ N HN) in Hslack. unfold enough_edges in Hlarge. lia.
Qed.

(** No mass was added from stage j on, and there was a move, or else at least [gone] edges departed. *)
Definition ahead (j gone : nat) (g : graph) (st : state) (g' : graph) (st' : state) : Prop :=
  (forall i, j <= i -> (load i st' <= load i st)%Q) /\
  (moves st < moves st' \/ moves st = moves st' /\ gone + length (edges g') <= length (edges g)).

Lemma ahead_refl j g st : ahead j 0 g st g st.
Proof. split; [intros; lra | lia]. Qed.

Lemma ahead_trans j j1 j2 gone gone1 gone2 g st g1 st1 g2 st2 :
  ahead j1 gone1 g st g1 st1 -> ahead j2 gone2 g1 st1 g2 st2 -> j1 <= j -> j2 <= j -> gone <= gone1 + gone2 ->
  ahead j gone g st g2 st2.
Proof.
  intros [H1 H1'] [H2 H2'] ? ? ?. split; [|lia]. intros i Hi. eapply Qle_trans; [apply H2 | apply H1]; lia.
Qed.

Lemma answer g st s :
  good g st -> In s (strings st) -> is_augmented g s = true ->
  forces (fun g' => exists st', good g' st' /\ ahead (stage (rule_at rules (fst s))) 1 g st g' st') g.
Proof.
  intros (Hg & Hbooks & Hsettled) (before & behind & E)%in_split Haugmented.
  assert (Hfirst : Permutation (strings st) (s :: before ++ behind))
    by (rewrite E; symmetry; apply Permutation_middle).
  pose proof (board_permute _ _ _ _ _ _ Hfirst (books_board _ _ _ _ _ Hbooks)) as Hboard.
  destruct (split_or_depart rules Hshaped _ _ _ _ _ Hboard Haugmented)
    as [(ps & Hsplit & Hnext) | (e & He & Hnext)].
  - destruct (finish_move k _ rules Hlegal singles g st s _ ps Hbooks Hfirst)
      as (st1 & Hbooks1 & Hmoved & Hload); try easy.
    { apply (augmented_not_blocked k rules Hshaped g);
        [easy | apply (Forall_inv (board_strings _ _ _ _ _ Hboard)) | easy]. }
    apply (forces_weaken _ _ _ _ _ (forces_valid _ _ _ _ Hg (settle k _ rules Hlegal singles g st1 Hbooks1))).
    intros g' (Hg' & st' & Hbooks' & Hsettled' & Hmoves & Hsame). exists st'. split; [easy|].
    split; [intros i Hi; rewrite Hsame; auto | lia].
  - apply (move _ _ _ _ _ He). intros F HF. apply stop. exists st. split; [split; [|split; [|easy]] | split].
    + eauto using valid_flip, valid_after.
    + destruct Hbooks. split; try easy. apply (board_permute _ _ _ _ _ _ (Permutation_sym Hfirst)), Hnext.
    + intros. lra.
    + right. split; [easy|]. apply remove_length_lt, He.
Qed.

(** No string of a stage before j is augmented. *)
Definition clear (j : nat) (g : graph) (st : state) : Prop :=
  forall s, In s (strings st) -> is_augmented g s = true -> j <= stage (rule_at rules (fst s)).

Definition can_clear (j : nat) (g : graph) (st : state) : Prop :=
  forces (fun g' => won g' \/ exists st', good g' st' /\ clear j g' st' /\ ahead (pred j) 0 g st g' st') g.

Lemma clear_next_stage j a :
  (forall g st, good g st -> can_clear j g st) ->
  forall g st, good g st -> (load j st <= whole a)%Q -> can_clear (S j) g st.
Proof.
  intros Hearlier g st. remember (enough_edges a - moves st) as n eqn:En. revert g st En.
  induction n as [n Hmoved] using lt_wf_ind. intros g.
  induction g as [g Hdeparted] using (induction_ltof1 _ (fun g => length (edges g))).
  intros st -> Hgood Hload.
  apply (forces_then _ _ _ _ _ (Hearlier g st Hgood)).
  intros g1 [Hwon | (st1 & Hgood1 & Hclear & Hahead1)]; [apply stop; now left|].
  destruct (le_lt_dec (enough_edges a) (moves st1)) as [Hlong | Hshort].
  { apply stop. left. apply (large_is_won g1 st1 a); [easy | | lia].
    pose proof (few_late_strings k _ rules Hlegal singles g1 st1 j _ (proj1 (proj2 Hgood1)) Hclear) as Hfew.
    pose proof (proj1 Hahead1 j ltac:(lia)). apply Nat2Z.inj_le. rewrite Zle_Qle. unfold whole in *. lra. }
  destruct (find (fun s => is_augmented g1 s && (stage (rule_at rules (fst s)) <=? j)) (strings st1))
    as [s|] eqn:E.
  - apply find_some in E as [Hs [Haugmented Hstage%Nat.leb_le]%andb_prop].
    apply (forces_then _ _ _ _ _ (answer g1 st1 s Hgood1 Hs Haugmented)). intros g2 (st2 & Hgood2 & Hahead2).
    assert (Hahead : ahead j 1 g st g2 st2)
      by (eapply (ahead_trans _ _ _ _ _ _ _ _ _ _ _ _ Hahead1 Hahead2); lia).
    assert (Hrest : can_clear (S j) g2 st2).
    { assert (load j st2 <= whole a)%Q by (pose proof (proj1 Hahead j (le_n _)); lra).
      destruct Hahead as [_ [Hmore | [Hsame Hfewer]]]; [|apply Hdeparted; now rewrite ?Hsame].
      destruct Hahead1 as [_ ?]. refine (Hmoved _ _ g2 st2 eq_refl _ _); easy || lia. }
    apply (forces_weaken _ _ _ _ _ Hrest).
    intros g3 [Hwon | (st3 & Hgood3 & Hclear3 & Hahead3)]; [now left | right].
    exists st3. do 2 (split; [easy|]). eapply (ahead_trans _ _ _ _ _ _ _ _ _ _ _ _ Hahead Hahead3); lia.
  - apply stop. right. exists st1. split; [easy|]. split.
    + intros s Hs Haugmented. apply (find_none _ _ E) in Hs. rewrite Haugmented in Hs.
      now apply Nat.leb_gt in Hs.
    + eapply (ahead_trans _ _ _ _ _ _ _ _ _ _ _ _ Hahead1 (ahead_refl 0 _ _)); lia.
Qed.

Lemma clear_stages j g st : good g st -> can_clear j g st.
Proof.
  revert g st. induction j as [|j IH]; intros g st Hgood.
  - apply stop. right. exists st. split; [easy|]. split; [intros s; lia | apply ahead_refl].
  - destruct (whole_above (load j st)) as [a Ha]. now apply (clear_next_stage j a).
Qed.

(** Once all stages are clear, the single edges of the start make OPT large enough. *)
Lemma win g st : enough_edges 0 + length rules <= singles -> good g st -> forces won g.
Proof.
  intros Hsingles Hgood.
  apply (forces_weaken _ _ _ _ _ (clear_stages (S (list_max (map stage rules))) g st Hgood)).
  intros g' [Hwon | (st' & Hgood' & Hclear & _)]; [easy|]. pose proof Hgood' as (_ & Hbooks & Hsettled).
  apply (large_is_won g' st' 0); [easy | |].
  - destruct (filter _ _) as [|s l] eqn:E; [easy | exfalso].
    assert (In s (filter (is_augmented g') (strings st'))) as [Hs Haugmented]%filter_In
      by (rewrite E; now left).
    pose proof (proj1 (list_max_le (map stage rules) _) (le_n _)) as Hmax.
    rewrite Forall_map, Forall_forall in Hmax.
    specialize (Hmax (rule_at rules (fst s)) (nth_In _ _ (standing_rule _ _ _ _ _ _ Hbooks Hs))).
    specialize (Hclear s Hs Haugmented). lia.
  - pose proof (books_singles _ _ _ _ _ Hbooks).
    pose proof (balance_below _ _ _ _ _ (fun _ => 1%Q) Hbooks Hsettled ltac:(easy)).
    assert (H' : (whole singles <= whole (moves st' + length (strings st') + length rules))%Q)
      by (rewrite !whole_add; lra).
    unfold whole in H'. rewrite <- Zle_Qle in H'. lia.
Qed.

End Stages.

Lemma opening_books c rules singles i :
  i < length rules -> starts (rule_at rules i) = true ->
  books c rules singles empty (Build_state [] [] [(i, whole singles)] 0).
Proof.
  unfold starts. intros Hi. destruct (parts _) eqn:Eparts; [|easy]. destruct (idle _) eqn:Eidle; [|easy].
  intros Hworth%Qle_bool_iff. pose proof (whole_nonneg singles).
  split; unfold balance, credit, weigh; cbn [strings pool ledger moves sum fst snd];
    change (whole 0) with 0%Q.
  - split; simpl; now try constructor.
  - now repeat constructor.
  - intros j. unfold is_rule. destruct Nat.eqb; lra.
  - intros x. unfold needs, holding, supply, weigh. rewrite Eparts, Eidle. simpl. lra.
  - nra.
  - lra.
Qed.

Theorem pool_checker_is_sound : forall k c rules, check_pool k c rules = true ->
lower_bound LimitedDeparture k c.
Proof.
  intros k [price gain] rules [[[Hc%Qle_bool_iff Hsome%Nat.ltb_lt]%andb_prop Hstarts]%andb_prop
    Hlegal]%andb_prop.
  apply lower_bound_by_surplus. intros N u HN.
  set (singles := enough_edges price gain rules N u 0 + length rules).
  apply (opening_books (price # gain) rules singles) in Hstarts; [|lia].
  apply (forces_then _ _ _ _ _ (forces_valid _ _ _ _ (valid_empty k) (settle k _ rules Hlegal _ _ _
    Hstarts))).
  intros g (Hg & st & Hbooks & Hsettled & _). unfold Qle in Hc. simpl in Hc.
  apply (win k price gain rules N u singles Hlegal HN ltac:(lia) g st); easy.
Qed.
