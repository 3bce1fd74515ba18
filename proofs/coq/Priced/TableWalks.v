(** A table as a pricing, and the walk that an augmenting path makes through it. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts.
From Recourse.Priced Require Import Paths Pricing Hops Knapsack Table.

Lemma same_mark_true u v : same_mark u v = true -> u = v.
Proof.
  destruct u as [b o], v as [b' o']. unfold same_mark. simpl.
  destruct (Nat.eqb_spec b b'), (Nat.eqb_spec o o'); congruence.
Qed.

Lemma same_node_true x y : same_node x y = true -> x = y.
Proof.
  destruct x as [[e owns] u], y as [[e' owns'] u']. simpl. destruct (Nat.eqb_spec e e') as [->|]; [|easy].
  destruct (Bool.eqb_spec owns owns') as [->|]; [|easy]. now intros ->%same_mark_true.
Qed.

Lemma entry_in {K V} same (key : K) (value : V) l :
  (forall x y, same x y = true -> x = y) -> entry same key l = Some value -> In (key, value) l.
Proof.
  intros Hsame. induction l as [|[key' value'] l IH]; simpl; [easy|].
  destruct (same key' key) eqn:E; [apply Hsame in E; left; congruence | auto].
Qed.

Lemma entries_in {K V} same (key : K) (value : V) l :
  (forall x y, same x y = true -> x = y) -> In value (entries same key l) -> In (key, entries same key l) l.
Proof. unfold entries. intros Hsame. destruct entry eqn:E; [intros _; now apply (entry_in same) | easy]. Qed.

Section Table.
Variables (k : nat) (unit : positive) (T : table).

(** * Prices *)

Lemma joint_sym a u v : joint T a u v = joint T a v u.
Proof.
  destruct T, u as [b o], v as [b' o']; [easy|]. unfold joint, mark_before. cbn [highest owned].
  destruct (Nat.eqb_spec b b'), (Nat.eqb_spec b' b), (Nat.leb_spec b b'), (Nat.leb_spec b' b);
    try (easy || lia).
  subst b'. destruct (Nat.leb_spec o o'), (Nat.leb_spec o' o); try (easy || lia).
  now replace o' with o by lia.
Qed.

Lemma listed_sym a u v : listed T a u v = listed T a v u.
Proof. unfold listed. now rewrite joint_sym, (andb_comm (known (half T a u))). Qed.

Lemma edge_price_sym a u v : edge_price T a u v = edge_price T a v u.
Proof. unfold edge_price. rewrite joint_sym. lia. Qed.

Lemma listed_in_all a u v : listed T a u v = true -> In (a, u, v) (all_listed T).
Proof.
  pose proof (fun x y => proj1 (Nat.eqb_eq x y)) as Htype.
  destruct T as [rows | owners rows]; unfold listed; cbn [half joint recall all_listed].
  - destruct (entry _ u _) as [price|] eqn:Hu, (entry _ v _) as [price'|] eqn:Hv; try easy. intros _.
    apply (entry_in _ _ _ _ same_mark_true) in Hu, Hv.
    apply in_flat_map. eexists. split; [exact (entries_in _ _ _ _ Htype Hu)|].
    apply in_flat_map. eexists. split; [exact Hu | exact (in_map _ _ _ Hv)].
  - destruct mark_before; (destruct entry eqn:Hsecond; [intros _ | easy]);
      apply (entry_in _ _ _ _ same_mark_true) in Hsecond;
      pose proof (entries_in _ _ _ _ same_mark_true Hsecond) as Hfirst;
      pose proof (entries_in _ _ _ _ Htype Hfirst) as Hrow;
      do 3 (apply in_flat_map; eexists; split; [eassumption|]); simpl; auto.
Qed.

Lemma edge_price_nonneg a u v : (0 <= edge_price T a u v)%Z.
Proof. unfold edge_price, amount. destruct (half T a u), (half T a v), joint; lia. Qed.

(** * Marks *)

Definition mark_fits (t : nat) (x y : mark) : Prop :=
  if Nat.odd t then listed T t x y = true else t <= highest x /\ t <= highest y /\
  (t <= owned x \/ t <= owned y).

Definition mark_grows (x y : mark) : Prop := highest x <= highest y /\ owned x <= owned y.

Lemma mark_fits_sym t x y : mark_fits t x y -> mark_fits t y x.
Proof. unfold mark_fits. rewrite listed_sym. destruct Nat.odd; tauto. Qed.

Lemma unmatch_spec e u a v f u' v' :
  unmatch T e u a v f = (u', v') -> mark_grows u u' /\ mark_grows v v' /\
  (Nat.odd a = true -> mark_fits (S a) u' v').
Proof.
  unfold unmatch, mark_grows, mark_fits. rewrite Nat.odd_succ, <- Nat.negb_odd.
  destruct (has_owners T), (Nat.leb_spec (S a) (max (owned u) (owned v))), (f <=? e); cbn [negb];
    intros [= <- <-]; cbn [highest owned]; repeat split; try intros ->; cbn [negb]; lia.
Qed.

Section Graph.
Variables (g : graph) (marks : vertex -> mark).

Definition unmatch_hop (e : nat) (h : hop) : mark * mark :=
  unmatch T e (marks (here h)) (type g (crossed h)) (marks (there h)) (type g (onward h)).

(** The marks after the hops L, which follow an edge of type e. *)
Fixpoint remark (e : nat) (L : list hop) (v : vertex) : mark :=
  match L with
  | [] => marks v
  | h :: rest =>
      if v =? here h then fst (unmatch_hop e h) else if v =? there h then snd (unmatch_hop e h)
      else remark (type g (onward h)) rest v
  end.

Fixpoint remarked (later : vertex -> mark) (e : nat) (L : list hop) : Prop :=
  match L with
  | [] => True
  | h :: rest => unmatch_hop e h = (later (here h), later (there h)) /\
  remarked later (type g (onward h)) rest
  end.

Lemma remark_outside e L v : ~ In v (stops L) -> remark e L v = marks v.
Proof.
  revert e. induction L as [|h L IH]; intros e; simpl; [easy|].
  destruct (Nat.eqb_spec v (here h)), (Nat.eqb_spec v (there h)); try intuition congruence.
  intros H. apply IH. tauto.
Qed.

Lemma remark_grows e L v : mark_grows (marks v) (remark e L v).
Proof.
  revert e. induction L as [|h L IH]; intros e; simpl; [now split|].
  destruct (unmatch_spec _ _ _ _ _ _ _ (surjective_pairing (unmatch_hop e h))) as (Hhere & Hthere & _).
  destruct (Nat.eqb_spec v (here h)) as [->|]; [easy|]. now destruct (Nat.eqb_spec v (there h)) as [->|].
Qed.

Lemma remark_remarked later e L :
  NoDup (stops L) -> (forall v, In v (stops L) -> later v = remark e L v) -> remarked later e L.
Proof.
  revert e. induction L as [|h L IH]; intros e; simpl; [easy|].
  intros (Hhere & [Hthere HL]%NoDup_cons_iff)%NoDup_cons_iff Hlater. simpl in Hhere. split.
  - rewrite !Hlater, !Nat.eqb_refl by auto.
    destruct (Nat.eqb_spec (there h) (here h)); [tauto | apply surjective_pairing].
  - apply (IH _ HL). intros v Hv. rewrite Hlater by auto.
    destruct (Nat.eqb_spec v (here h)) as [->|]; [tauto|]. now destruct (Nat.eqb_spec v (there h)) as [->|].
Qed.

(** * The walk *)

Variable later : vertex -> mark.

Definition fits_now (odd : bool) (e : edge) : Prop :=
  Nat.odd (type g e) = odd /\ mark_fits (type g e) (marks (fst e)) (marks (snd e)).

Definition fits_later (e : edge) : Prop :=
  type g e < k /\ mark_fits (S (type g e)) (later (fst e)) (later (snd e)).

Definition price_now (e : edge) : Z := edge_price T (type g e) (marks (fst e)) (marks (snd e)).
Definition price_later (e : edge) : Z := edge_price T (S (type g e)) (later (fst e)) (later (snd e)).

(** It does not matter which way round an edge is named. *)
Lemma along e u v :
  joins e u v ->
  (forall odd, fits_now odd e -> Nat.odd (type g e) = odd /\ mark_fits (type g e) (marks u) (marks v)) /\
  (type g e < k -> mark_fits (S (type g e)) (later u) (later v) -> fits_later e) /\
  price_now e = edge_price T (type g e) (marks u) (marks v) /\
  price_later e = edge_price T (S (type g e)) (later u) (later v).
Proof.
  unfold fits_now, fits_later, price_now, price_later.
  intros [-> | ->]; simpl; intuition auto using mark_fits_sym, edge_price_sym.
Qed.

(** The rest of a path, from the unmatched edge n that leads from x to u. *)
Lemma rest_is_walk u L t :
  leads u L t -> marks t = no_mark -> later t = no_mark ->
  Forall (fits_now true) (map crossed L) ->
  forall n x, joins n x u -> Forall (fits_now false) (n :: map onward L) -> remarked later (type g n) L ->
  let behind := half T (S (type g n)) (later x) in
  exists xs last,
    walk (moves k T) target old_price (type g n, type g n <=? owned (marks x), recall T (later x)) xs last /\
    fst (fst last) = 0 /\ total old_price xs = total price_now (map crossed L) /\
    (total price_later (n :: map onward L) + amount (half T 1 no_mark) =
     amount behind + total new_price xs + new_price (last_move k T last))%Z /\
    (Forall (fun x => inside x = true) xs -> inside (last_move k T last) = true -> known behind = true ->
     Forall fits_later (n :: map onward L) /\ Forall fits_later (map crossed L)).
Proof.
  intros Hleads Hfree Hstays. induction Hleads as [t | u o v n' w L t Ho Hn' _ IH];
    intros Holds n x Hn [Hfit Hnews]%Forall_cons_iff Hremarked behind.
  all: destruct (along _ _ _ Hn) as (Hnow & Hlater & _ & Hprice); apply Hnow in Hfit as [Heven Hfit].
  all: unfold mark_fits in Hfit, Hlater; rewrite Nat.odd_succ, <- Nat.negb_odd, Heven in *;
    cbn [negb] in Hlater.
  - assert (E : type g n = 0) by (rewrite Hfree in Hfit; simpl in Hfit; lia).
    eexists [], _. split; [apply stay|]. unfold behind. cbn [map total fold_right]. rewrite Hprice.
    rewrite Hstays, E in *. repeat split; [unfold edge_price; simpl; lia | | constructor].
    repeat constructor; cbn [last_move inside forallb snd] in *; rewrite !andb_true_iff, Nat.ltb_lt in *;
      apply Hlater; unfold listed; rewrite ?andb_true_iff; tauto.
  - apply Forall_cons_iff in Holds as [Hold Holds]. destruct Hremarked as [Hunmatch Hremarked].
    destruct (along _ _ _ Ho) as (Hnow' & Hlater' & Hprice' & _). apply Hnow' in Hold as [Hodd Hlisted].
    unfold mark_fits in Hlisted. rewrite Hodd in Hlisted.
    destruct (IH Hfree Hstays Holds n' v Hn' Hnews Hremarked)
      as (xs & last & Hwalk & Hlast & Hcost & Hgain & Hsafe).
    set (step := cross k T (type g n) (recall T (later x)) (marks u) (type g o) (marks v) (price_now o) (type
      g n')).
    assert (Hstep : In step (moves k T (type g n, type g n <=? owned (marks x), recall T (later x)))).
    { apply in_flat_map. eexists. split; [apply listed_in_all, Hlisted|]. cbv beta iota.
      replace (_ && _) with true by (symmetry; rewrite andb_true_iff, orb_true_iff, !Nat.leb_le; tauto).
      rewrite <- Hprice'. apply in_map, filter_In.
      apply Forall_inv, (along _ _ _ Hn') in Hnews as [Heven' Hfit'].
      unfold mark_fits in Hfit'. rewrite in_seq, <- Nat.negb_odd. cbn [onward] in *. rewrite Heven' in *.
      split; [lia | easy]. }
    exists (step :: xs), last. revert Hstep. unfold step, cross, unmatch_hop in *.
    cbn [here there crossed onward] in *.
    rewrite Hunmatch. intros Hstep. cbn [map total fold_right old_price new_price crossed onward] in *.
    split; [apply go; [easy | apply edge_price_nonneg | easy]|]. split; [easy|].
    split; [unfold total in *; lia|].
    split; [rewrite Hprice; unfold edge_price, behind, total in *; lia|].
    intros [Hinside Hrest]%Forall_cons_iff Hend Hbehind. cbn [inside forallb] in Hinside.
    rewrite !andb_true_iff, !Nat.ltb_lt in Hinside. destruct Hsafe as [Hnew Hold]; try easy.
    split; (constructor; [|easy]).
    + apply Hlater; unfold listed; rewrite ?andb_true_iff; tauto.
    + apply Hlater'; [easy|]. now apply (unmatch_spec _ _ _ _ _ _ _ Hunmatch).
Qed.

End Graph.

Definition by_table : pricing := {|
  state := mark;
  fresh := no_mark;
  advance g marks P := remark g marks 0 (hops P);
  price a u v := edge_price T a u v # unit;
  fits := mark_fits;
  grows := mark_grows |}.

End Table.
