(** Prices on matched edges: what they must satisfy, and what applying paths does to them. *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts Priced.Sums Priced.Paths Priced.Exchange.

(** Each vertex has a state. A vertex that was never matched is [fresh], and [advance] gives the states
    of a path's vertices once it is applied. A matched edge's [price] goes by its type and its ends' states.
    [fits t x y] says that an edge of type t may join vertices in the states x and y. *)
Record pricing := {
  state : Type;
  fresh : state;
  advance : graph -> (vertex -> state) -> path -> vertex -> state;
  price : nat -> state -> state -> Q;
  fits : nat -> state -> state -> Prop;
  grows : state -> state -> Prop }.

Section Pricing.
Variable p : pricing.
Implicit Types (g : graph) (states : vertex -> state p) (P : path).

(** The [states] of the vertices tell the truth about the graph. *)
Record describes g states : Prop := {
  describes_types : forall e, In e (edges g) -> fits p (type g e) (states (fst e)) (states (snd e));
  describes_free : forall v, ~ In v (ends (matched g)) -> states v = fresh p }.

(** What some matched edges cost, and what some others will cost once they are matched. *)
Definition cost g states (M : list edge) : Q :=
  sum (fun e => price p (type g e) (states (fst e)) (states (snd e))) M.

Definition next_cost g states (N : list edge) : Q :=
  sum (fun e => price p (S (type g e)) (states (fst e)) (states (snd e))) N.

(** The path is not blocked, the [later] states describe it once it is applied,
    and it adds at most delta to the sum of all prices. *)
Record safe (k : nat) (delta : Q) g states later P : Prop := {
  safe_edges : forall e, In e (new P ++ old P) ->
    type g e < k /\ fits p (S (type g e)) (later (fst e)) (later (snd e));
  safe_grows : forall v, grows p (states v) (later v);
  safe_gain : (next_cost g later (new P) <= cost g states (old P) + delta)%Q }.

Record sound (k : nat) (delta : Q) : Prop := {
  delta_nonneg : (0 <= delta)%Q;
  price_nonneg : forall t x y, (0 <= price p t x y)%Q;
  new_edge_fits : forall x y, fits p 0 x y;
  grows_refl : forall x, grows p x x;
  unmatched_still_fits : forall t x y x' y',
    Nat.odd t = false -> grows p x x' -> grows p y y' -> fits p t x y -> fits p t x' y';
  cheap_is_safe : forall g states P,
    valid k g -> describes g states -> augmenting (matched g) (edges g) P -> NoDup (vertices P) ->
    (cost g states (old P) < 1)%Q -> safe k delta g states (advance p g states P) P }.

Lemma describes_after m k delta g states x :
  sound k delta -> legal_event m g x -> describes g states -> describes (after x g) states.
Proof.
  intros Hp Hx [Htypes Hfree]. split; [|now rewrite (matched_after m)]. intros e. destruct x as [f | f].
  - simpl. destruct edge_eq_dec; [intros; apply Hp|]. intros [-> | ?]; [easy | auto].
  - intros [He _]%in_depart. now apply Htypes.
Qed.

Lemma cost_after m g states x :
  legal_event m g x -> (cost (after x g) states (matched (after x g)) == cost g states (matched g))%Q.
Proof.
  intros Hx. rewrite (matched_after m) by easy. apply sum_ext. intros e He%matched_incl.
  destruct x as [[u v] | f]; [|easy]. rewrite type_arrive_other; [easy|]. intros ->. now apply Hx in He.
Qed.

(** * Applying disjoint paths all at once *)

Fixpoint advance_all g states (Ps : list path) (v : vertex) : state p :=
  match Ps with
  | [] => states v
  | P :: rest =>
      if in_dec Nat.eq_dec v (vertices P) then advance p g states P v else advance_all g states rest v
  end.

Lemma advance_outside g states Ps v : ~ In v (ends (flat_map new Ps)) -> advance_all g states Ps v = states v.
Proof. induction Ps; simpl; [easy|]. rewrite ends_app, in_app_iff. destruct in_dec; tauto. Qed.

Lemma advance_inside g states Ps P v :
  NoDup (flat_map vertices Ps) -> In P Ps -> In v (vertices P) ->
  advance_all g states Ps v = advance p g states P v.
Proof.
  induction Ps as [|R Ps IH]; [easy|]. simpl. intros (_ & HPs & Hapart)%NoDup_app_iff [-> | HP] Hv.
  - now destruct in_dec.
  - destruct in_dec as [H|]; [|auto]. destruct (Hapart v H). apply in_flat_map. eauto.
Qed.

Section Exchange.
Context {k delta g states} (Hp : sound k delta) (Hg : valid k g) (Hat : describes g states).
Context {M : list edge} {Ps : list path} {tips : list vertex}.
Hypothesis Hpaths : disjoint_paths (matched g) M Ps.
Hypothesis Hsafe : forall P, In P Ps -> safe k delta g states (advance p g states P) P.

Let N := flat_map new Ps.
Let O := flat_map old Ps.
Let later := advance_all g states Ps.
Let g' := flip (N ++ O) g.

Hypothesis Hx : exchange g N O tips.

Lemma later_on_path P e :
  In P Ps -> In e (new P ++ old P) ->
  later (fst e) = advance p g states P (fst e) /\ later (snd e) = advance p g states P (snd e).
Proof.
  intros HP He. destruct Hpaths as [Hall Hdistinct]. rewrite Forall_forall in Hall.
  destruct (Hall P HP) as (s & t & [Hends%alternates_ends _ _ _ _]). destruct e as [u v].
  enough (In u (vertices P) /\ In v (vertices P)) as [] by (split; now apply advance_inside).
  apply in_app_or in He as [He%edge_in_ends | He%edge_in_ends]; [easy|].
  unfold vertices. rewrite Hends. simpl. tauto.
Qed.

Lemma flipped_edges e :
  In e (N ++ O) -> type g e < k /\ fits p (S (type g e)) (later (fst e)) (later (snd e)).
Proof.
  intros He. assert (exists P, In P Ps /\ In e (new P ++ old P)) as (P & HP & Hon).
  { apply in_app_or in He as [(P & HP & He)%in_flat_map | (P & HP & He)%in_flat_map]; eauto using in_or_app. }
  destruct (later_on_path P e HP Hon) as [-> ->]. now apply (Hsafe P HP).
Qed.

Lemma later_grows v : grows p (states v) (later v).
Proof.
  unfold later. clear - Hp Hsafe. induction Ps as [|P rest IH]; simpl; [apply Hp|].
  destruct in_dec; [apply Hsafe, in_eq | auto using in_cons].
Qed.

Lemma later_kept e :
  In e (@kept g O) -> ~ In e (N ++ O) /\ later (fst e) = states (fst e) /\ later (snd e) = states (snd e).
Proof.
  intros He. split.
  - apply in_kept in He. now intros [[]%Hx | ?]%in_app_or.
  - destruct e. apply edge_in_ends in He. split; apply advance_outside; now intros ?%(kept_apart Hg Hx).
Qed.

Lemma describes_afterwards : describes (flip (N ++ O) g) later.
Proof.
  split.
  - intros e He. destruct (in_dec edge_eq_dec e (N ++ O)) as [Hon | Hoff].
    { rewrite type_flip_in by easy. now apply flipped_edges. }
    rewrite type_flip_out by easy. pose proof (describes_types _ _ Hat e He) as Hfits.
    destruct (Nat.odd (type g e)) eqn:Hodd; [|revert Hfits; apply Hp; auto using later_grows].
    destruct (later_kept e) as (_ & -> & ->); [|easy].
    apply <- (@in_kept g). rewrite in_matched. rewrite in_app_iff in Hoff. tauto.
  - intros v. unfold ends at 1. rewrite (matched_afterwards Hg Hx), flat_map_app, in_app_iff. intros Hfree.
    unfold later. rewrite advance_outside by tauto. apply Hat.
    unfold ends at 1. rewrite (matched_before Hg Hx), flat_map_app, in_app_iff.
    pose proof (old_in_new Hx v). tauto.
Qed.

Lemma cost_afterwards : (cost g' later (matched g') <= cost g states (matched g) + delta * count Ps)%Q.
Proof.
  unfold cost, g'. rewrite (sum_permutation _ _ _ (matched_afterwards Hg Hx)). fold g'.
  rewrite (sum_permutation _ _ _ (matched_before Hg Hx)), !sum_app.
  fold (cost g' later N) (cost g' later (@kept g O)) (cost g states O) (cost g states (@kept g O)).
  assert (cost g' later (@kept g O) == cost g states (@kept g O))%Q.
  { apply sum_ext. intros e (He & -> & ->)%later_kept. unfold g'. now rewrite type_flip_out. }
  assert (cost g' later N <= 1 * cost g states O + delta * count Ps)%Q; [|lra].
  unfold cost, N, O. rewrite !sum_flat_map, <- sum_linear. apply sum_le. intros P HP.
  rewrite Qmult_1_l. eapply Qle_trans; [|apply (Hsafe P HP)]. apply sum_le. intros e He.
  destruct (later_on_path P e HP) as [-> ->]; [auto using in_or_app|]. unfold g'.
  rewrite type_flip_in; [lra|].
  apply in_or_app. left. apply in_flat_map. eauto.
Qed.

End Exchange.
End Pricing.
