(** The adversary's view of the game, with no algorithm and no history in it. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts.

(** From g the adversary reaches the goal in finitely many events, whatever the legal replies. *)
Inductive forces (m : model) (k : nat) (goal : graph -> Prop) : graph -> Prop :=
| stop g : goal g -> forces m k goal g
| move g x :
    legal_event m g x ->
    (forall F, legal_reply k (after x g) F -> forces m k goal (flip F (after x g))) ->
    forces m k goal g.

Lemma forces_then m k (first goal : graph -> Prop) g :
  forces m k first g -> (forall g', first g' -> forces m k goal g') -> forces m k goal g.
Proof. intros H Hthen. induction H; [auto | eapply move; eauto]. Qed.

Lemma forces_weaken m k (first goal : graph -> Prop) g :
  forces m k first g -> (forall g', first g' -> goal g') -> forces m k goal g.
Proof. eauto using forces_then, stop. Qed.

Lemma forces_valid m k goal g :
  valid k g -> forces m k goal g -> forces m k (fun g' => valid k g' /\ goal g') g.
Proof.
  intros Hg H. induction H as [g | g x Hx _ IH]; [now apply stop|].
  apply (move _ _ _ _ x Hx). intros F HF. apply IH; eauto using valid_flip, valid_after.
Qed.

Lemma forces_stream m k goal A past :
  legal_algorithm m k A -> legal_stream m A past -> forces m k goal (play A past) ->
  exists stream, legal_stream m A stream /\ goal (play A stream).
Proof.
  intros HA Hpast H. remember (play A past) as g eqn:E. revert past Hpast E.
  induction H as [g | g x Hx _ IH]; intros past Hpast ->; [eauto|].
  assert (Hnext : legal_stream m A (x :: past)) by now split.
  now apply (IH (A (x :: past)) (HA x past Hnext) (x :: past)).
Qed.

Lemma lower_bound_by_forcing m k c :
  (forall r b, (r < c)%Q ->
     forces m k (fun g => exists M, matching_in g M /\ (r * size (matched g) + b < size M)%Q) empty) ->
  lower_bound m k c.
Proof.
  intros H A r b HA Hr.
  destruct (forces_stream m k _ A [] HA I (H r b Hr)) as (stream & Hstream & M & HM). eauto.
Qed.

(** * Whole numbers in place of ratios *)

(** Some matching M has gain * |M| - price * ALG >= u. *)
Definition surplus (gain price u : Z) (g : graph) : Prop :=
  exists M, matching_in g M /\ (u <= gain * Z.of_nat (length M) - price * Z.of_nat (length (matched g)))%Z.

Lemma above_any (x : Q) : exists n : Z, (0 < n)%Z /\ (x < inject_Z n)%Q.
Proof. destruct (Qarchimedean x) as [n Hn]. now exists (Zpos n). Qed.

(** It is enough to force any surplus at the ratios N p / (N q + 1), which rise to p / q. *)
Lemma lower_bound_by_surplus m k p q :
  (forall N u, (0 < N)%Z -> forces m k (surplus (N * Zpos q + 1) (N * p) (Z.of_nat u)) empty) ->
  lower_bound m k (p # q).
Proof.
  intros H. apply lower_bound_by_forcing. intros r b Hr.
  set (P := inject_Z p). set (D := inject_Z (Zpos q)).
  assert (HD : (0 < D)%Q) by reflexivity.
  assert (Hgap : (0 < P - r * D)%Q).
  { assert (E : ((p # q) * D == P)%Q) by (unfold Qeq; simpl; lia). nra. }
  destruct (above_any (r / (P - r * D))) as (N & HN & Hlarge).
  assert (Hratio : (r * (inject_Z N * D + 1) <= inject_Z N * P)%Q).
  { assert (E : ((P - r * D) * (r / (P - r * D)) == r)%Q) by (apply Qmult_div_r; lra). nra. }
  destruct (above_any (b * (inject_Z N * D + 1))) as (u & Hu & Hb).
  apply (forces_weaken _ _ _ _ _ (H N (Z.to_nat u) HN)). intros g (M & HM & Hsurplus).
  exists M. split; [easy|]. rewrite Z2Nat.id in Hsurplus by lia.
  unfold Z.sub in Hsurplus. rewrite Zle_Qle in Hsurplus.
  rewrite inject_Z_plus, inject_Z_opp, !inject_Z_mult, inject_Z_plus, inject_Z_mult in Hsurplus.
  fold (size M) (size (matched g)) P D in Hsurplus. change (inject_Z 1) with 1%Q in Hsurplus.
  rewrite Zlt_Qlt in HN. change (inject_Z 0) with 0%Q in HN. pose proof (size_nonneg (matched g)).
  apply (Qmult_lt_r _ _ (inject_Z N * D + 1)); nra.
Qed.

(** * Making many edges arrive *)

(** The edge between two vertices, named from the lower one. A graph of such edges is [ordered]. *)
Definition link (u v : vertex) : edge := (Nat.min u v, Nat.max u v).
Definition ordered (L : list edge) : Prop := forall e, In e L -> fst e < snd e.

Lemma link_sym u v : link u v = link v u.
Proof. unfold link. f_equal; lia. Qed.

Lemma touches_link w u v : touches w (link u v) <-> w = u \/ w = v.
Proof. unfold touches. simpl. lia. Qed.

(** The edge is in the graph with a type of at least t. Only its departure can end that. *)
Definition at_least (g : graph) (e : edge) (t : nat) : Prop := In e (edges g) /\ t <= type g e.

(** g' has the edges of g, with types no lower, and those of L. *)
Definition extends (g : graph) (L : list edge) (g' : graph) : Prop :=
  (forall e, In e (edges g') <-> In e L \/ In e (edges g)) /\ forall e t, at_least g e t -> at_least g' e t.

Lemma arrive_all m k L g : ordered L -> ordered (edges g) -> forces m k (extends g L) g.
Proof.
  intros HL Hg. induction L as [|e L IH].
  { apply stop. split; simpl; tauto. }
  eapply forces_then; [apply IH; intros f Hf; apply HL; now right|]. intros g' [Hedges Htypes].
  destruct (in_dec edge_eq_dec e (edges g')) as [Hold | Hnew].
  - apply stop. split; [|easy]. intros f. simpl. rewrite or_assoc, <- Hedges. intuition congruence.
  - apply (move _ _ _ _ (Arrive e)).
    + destruct e as [u v]. assert (u < v) by (apply (HL (u, v)); now left).
      repeat split; [lia | easy |]. intros Hback%Hedges.
      enough (v < u) by lia. destruct Hback; [apply (HL (v, u)); now right | now apply (Hg (v, u))].
    + intros F _. apply stop. split; [intros f; simpl; rewrite Hedges; tauto|].
      intros f t [Hf Ht]%Htypes. split; [now right|].
      rewrite <- type_flip_le, type_arrive_other; congruence.
Qed.
