(** The checker is sound. Fix a ratio just below the certificate's, N price / (N gain + 1). There each
    edge of OPT brings one unit of slack, and after each step every string s guarantees N K(s) + OPT(s). *)

From Coq Require Import Lia FMapPositive.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Pieces Realizer Guarantees RuleSoundness Checker.

Lemma types_key_injective ts ts' : types_key ts = types_key ts' -> ts = ts'.
Proof.
  assert (Hiter : forall t t' p p', Nat.iter t xI (xO p) = Nat.iter t' xI (xO p') -> t = t' /\ p = p').
  { induction t as [|t IH]; intros [|t'] p p' [= E]; [easy | now destruct (IH _ _ _ E) as [-> ->]]. }
  revert ts'. induction ts as [|t ts IH]; intros [|t' ts']; [easy | now destruct t' | now destruct t |].
  now intros [-> ->%IH]%Hiter.
Qed.

Lemma key_injective s s' : key s = key s' -> s = s'.
Proof.
  intros [= Hl%Nat.b2n_inj Hr%Nat.b2n_inj Hts]%types_key_injective. destruct s, s'. simpl in *. congruence.
Qed.

Lemma opt_canonical s : opt (canonical s) = opt s.
Proof. unfold canonical. destruct Pos.leb; auto using opt_reverse. Qed.

Lemma guarantees_canonical m k gain price s u :
  guarantees m k gain price (canonical s) u <-> guarantees m k gain price s u.
Proof.
  unfold canonical. destruct Pos.leb; [easy|]. split; [|apply guarantees_reverse].
  intros H%guarantees_reverse. now rewrite reverse_twice in H.
Qed.

Lemma closes_yields first rs r :
  closes first rs = true -> In r rs -> exists s, In s (results r) /\ In s (first :: map answered rs).
Proof.
  induction rs as [|r' rest IH]; [easy|].
  intros [(s & Hs & E%Pos.eqb_eq%key_injective)%existsb_exists Hrest]%andb_prop [<- | Hr].
  - exists s. split; [easy|]. destruct rest; simpl; auto.
  - destruct (IH Hrest Hr) as (s' & H & [|]); exists s'; simpl; auto.
Qed.

Section Table.
Variables (m : model) (k : nat) (gain price N : Z).
Hypothesis N_positive : (0 < N)%Z.

Notation K := (K k gain price).
Notation reply := (reply k gain price).
Notation cap := (cap gain price).
Open Scope Z_scope.

Definition secures (s : string) (u : Z) : Prop :=
  guarantees m k (N * gain + 1) (N * price) s (u + Z.of_nat (opt s)).

Definition sound (T : table) : Prop := forall s, secures s (N * K T s).

Lemma secures_less s u u' : secures s u -> u' <= u -> secures s u'.
Proof. intros H Hu. apply (guarantees_less _ _ _ _ _ _ _ H). lia. Qed.

Lemma sound_empty : sound (PositiveMap.empty Z).
Proof.
  intros s. unfold K. rewrite PositiveMap.gempty. destruct (blocked k s) eqn:Hblocked; eapply guarantees_less.
  - now apply guarantees_blocked.
  - unfold cap, floor. lia.
  - apply guarantees_floor.
  - unfold floor. lia.
Qed.

Lemma sound_add T s u : sound T -> secures s (N * u) -> sound (PositiveMap.add (key s) u T).
Proof.
  intros HT Hs s'. unfold K. destruct (Pos.eq_dec (key s') (key s)) as [->%key_injective | Hother].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso by easy. apply HT.
Qed.

(** A rule passes on what its results secure, and gains one unit of slack for each of them. *)
Lemma rule_secures r V u :
  legal_rule m k r = true -> (forall s, secures s (V s)) -> u <= N * cap (answered r) ->
  u <= sum V (results r) + N * (gain - price) * Z.of_nat (length (retired r)) +
       Z.of_nat (length (results r)) ->
  secures (answered r) u.
Proof.
  intros Hlegal HV Hcap Hreply. unfold secures, answered, cap, floor in *. rewrite opt_canonical in *.
  rewrite guarantees_canonical. set (made q := result (asked r) q).
  apply (rule_sound _ _ _ _ r (fun q => V (canonical (made q)) + Z.of_nat (opt (made q))) _ Hlegal).
  - intros q _. rewrite <- guarantees_canonical, <- opt_canonical. apply HV.
  - unfold cap, floor. lia.
  - pose proof (rule_opt m k r Hlegal) as Hopt. unfold results in Hreply. rewrite map_length in Hreply.
    enough (E : forall l, sum (fun q => V (canonical (made q)) + Z.of_nat (opt (made q))) l =
                          sum V (map (fun q => canonical (made q)) l) +
                          sum (fun q => Z.of_nat (opt (made q))) l)
      by (rewrite E; unfold made; lia).
    induction l; cbn [sum fold_right map]; [|unfold sum in *]; lia.
Qed.

Lemma sum_scaled T l : sum (fun s => N * K T s) l = N * sum (K T) l.
Proof. induction l; simpl; lia. Qed.

Lemma sound_play T r T' : sound T -> play_step m k gain price T r = Some T' -> sound T'.
Proof.
  intros HT. unfold play_step. destruct (legal_rule m k r) eqn:Hlegal; intros [= <-].
  apply (sound_add _ _ _ HT). apply Z.max_case; [apply HT|].
  apply (rule_secures r _ _ Hlegal HT); [nia|]. rewrite sum_scaled.
  transitivity (N * reply T r); [nia | unfold reply; lia].
Qed.

(** One lap of a cycle adds a unit to what each of its strings secures. *)
Lemma cycle_lap T r next t :
  sound T -> legal_rule m k r = true -> K T (answered r) <= reply T r -> 0 <= t < N * room k gain price T r ->
  In next (results r) -> secures next (N * K T next + t) ->
  secures (answered r) (N * K T (answered r) + t + 1).
Proof.
  intros HT Hlegal Hreply Ht Hnext Hsecures.
  set (V s := N * K T s + if (key s =? key next)%positive then t else 0).
  apply (rule_secures r V _ Hlegal).
  - intros s. unfold V. destruct (Pos.eqb_spec (key s) (key next)) as [->%key_injective | _]; [easy|].
    rewrite Z.add_0_r. apply HT.
  - unfold room in Ht. lia.
  - assert (Hall : forall l, N * sum (K T) l <= sum V l)
      by (induction l; simpl; [|unfold V at 1; destruct Pos.eqb]; lia).
    enough (N * sum (K T) (results r) + t < sum V (results r) + Z.of_nat (length (results r)))
      by (apply (Z.mul_le_mono_pos_l _ _ N N_positive) in Hreply; unfold reply in Hreply; lia).
    induction (results r) as [|s l IH]; [easy|]. cbn [sum fold_right length]. fold (sum V l) (sum (K T) l).
    specialize (Hall l). unfold V at 1.
    destruct Hnext as [-> | H%IH]; [rewrite Pos.eqb_refl | destruct Pos.eqb]; lia.
Qed.

Lemma sound_cycle T rs T' : sound T -> cycle_step m k gain price T rs = Some T' -> sound T'.
Proof.
  intros HT. unfold cycle_step. destruct rs as [|first rest] eqn:Ers; [easy|]. rewrite <- Ers.
  set (rise := fold_right _ (room _ _ _ _ _) _). destruct (_ && _) eqn:Hlegal; intros [= <-].
  apply andb_prop in Hlegal as [[Hrules _]%andb_prop Hcloses]. rewrite forallb_forall in Hrules.
  assert (Hroom : forall r, In r rs -> rise <= room k gain price T r).
  { rewrite Ers. unfold rise. clear. intros r Hr.
    induction rest as [|r' rest IH]; simpl in *; intuition (subst; lia). }
  assert (Hlaps : forall t, 0 <= t -> t <= N * rise ->
                  forall r, In r rs -> secures (answered r) (N * K T (answered r) + t)).
  { intros t Ht. pattern t. apply natlike_ind; [intros; rewrite Z.add_0_r; apply HT | | easy].
    intros n Hn IH Hrise r Hr. destruct (andb_prop _ _ (Hrules r Hr)) as [Hlegal Hreply%Z.leb_le].
    destruct (closes_yields _ _ r Hcloses Hr) as (s & Hs & Hcycle).
    assert (In s (map answered rs)) as (next & <- & Hnext)%in_map_iff
      by (rewrite Ers in *; simpl in *; tauto).
    rewrite <- Z.add_1_r, Z.add_assoc. specialize (Hroom r Hr).
    apply (cycle_lap T r (answered next)); try easy; [nia | apply IH; [lia | easy]]. }
  assert (Hraised : forall r, In r rs -> secures (answered r) (N * (K T (answered r) + rise))).
  { intros r Hr. destruct (Z.le_ge_cases 0 rise); [|apply (secures_less _ _ _ (HT _)); nia].
    rewrite Z.mul_add_distr_l. apply Hlaps; [nia | lia | easy]. }
  clear - HT Hraised. induction rs; simpl in *; auto using sound_add.
Qed.

Lemma sound_run steps T : sound T -> run m k gain price T steps = true -> secures start 0.
Proof.
  revert T. induction steps as [|[r | rs] steps IH]; intros T HT; cbn [run].
  - intros H%Z.leb_le. apply (secures_less _ _ _ (HT start)). nia.
  - destruct play_step eqn:E; [eauto using sound_play | easy].
  - destruct cycle_step eqn:E; [eauto using sound_cycle | easy].
Qed.

End Table.

(** Disjoint copies of one edge that guarantees one unit force any surplus. *)
Lemma copies m k gain price u :
  (0 <= price)%Z -> guarantees m k gain price start 1 -> forces m k (surplus gain price (Z.of_nat u)) empty.
Proof.
  intros Hprice [n Hwins].
  assert (exists ps, total ps = Z.of_nat u /\ all_owned ps = seq 0 (u * (2 + n)) /\
                     forall p, In p ps -> wins m k gain price p /\ shape p = start)
    as (ps & <- & Howned & Hps).
  { induction u as [|u (ps & Htotal & Howned & Hps)]; [now exists []|]. set (v := u * (2 + n)) in *.
    exists (ps ++ [Build_piece start [v; S v] (seq (2 + v) n) 1]). split; [|split].
    - rewrite total_app. cbn [total sum fold_right value]. lia.
    - replace (S u * (2 + n)) with (v + (2 + n)) by lia. unfold all_owned in *.
      rewrite flat_map_app, seq_app, Howned. simpl. now rewrite app_nil_r.
    - intros p [Hp | [<- | []]]%in_app_or; [auto|]. split; [|easy].
      apply Hwins; [split; [now constructor | easy] | apply seq_length]. }
  apply realize_from_empty; [easy | rewrite Howned; apply seq_NoDup | easy].
Qed.

Theorem checker_is_sound : forall m k c steps, check m k c steps = true -> lower_bound m k c.
Proof.
  intros m k [price gain] steps [[_ Hratio%Z.ltb_lt]%andb_prop Hrun]%andb_prop. simpl in Hratio.
  apply lower_bound_by_surplus. intros N u HN. apply copies; [nia|].
  exact (sound_run m k (Zpos gain) price N HN steps _ (sound_empty m k _ _ N) Hrun).
Qed.
