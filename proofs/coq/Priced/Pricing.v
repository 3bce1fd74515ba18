(** Prices on vertices: what they must satisfy, and what applying paths does to them. *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts Priced.Sums Priced.Paths Priced.Exchange.

(** Each vertex has a state, which sets its price. A vertex that was never matched is [fresh].
    When a path matches it by an edge of type e, its state x becomes [next x e].
    [allows x t] says that a vertex in state x may have an edge of type t. *)
Record pricing := {
  state : Type;
  fresh : state;
  next : state -> nat -> state;
  price : state -> Q;
  allows : state -> nat -> Prop }.

Section Pricing.
Variable p : pricing.
Implicit Types (g : graph) (states : vertex -> state p) (P : path).

(** The [states] of the vertices tell the truth about the graph. *)
Record describes g states : Prop := {
  describes_new : forall v, allows p (states v) 0;
  describes_types : forall v e, In e (edges g) -> touches v e -> allows p (states v) (type g e);
  describes_free : forall v, ~ In v (ends (matched g)) -> states v = fresh p }.

(** What the ends of some edges cost now, and what they will cost once these edges are matched. *)
Definition cost states (M : list edge) : Q := sum (fun v => price p (states v)) (ends M).

Definition next_cost g states (N : list edge) : Q :=
  sum (fun e => price p (next p (states (fst e)) (type g e)) + price p (next p (states (snd e)) (type g e)))%Q N.

Record sound (k : nat) (delta : Q) : Prop := {
  budget_even : Nat.even k = true;
  delta_nonneg : (0 <= delta)%Q;
  price_nonneg : forall x, (0 <= price p x)%Q;
  fresh_allows : allows p (fresh p) 0;
  (** The edge that gets matched and the one that was matched rise by 1. The others stay. *)
  next_allows : forall x e t, Nat.odd e = false -> e < k -> allows p x e -> allows p x t ->
    allows p (next p x e) (S e) /\ allows p (next p x e) (if Nat.odd t then S t else t);
  (** A path that costs less than 1 is not blocked, and adds at most delta to the sum of all prices. *)
  cheap_is_safe : forall g states P,
    valid k g -> describes g states -> augmenting (matched g) (edges g) P -> NoDup (vertices P) ->
    (cost states (old P) < 1)%Q ->
    (forall e, In e (new P) -> type g e < k) /\ (next_cost g states (new P) <= cost states (old P) + delta)%Q }.

Definition advance g states (N : list edge) (v : vertex) : state p :=
  match find (fun e => (v =? fst e) || (v =? snd e))%bool N with
  | Some e => next p (states v) (type g e)
  | None => states v
  end.

Lemma advance_outside g states N v : ~ In v (ends N) -> advance g states N v = states v.
Proof.
  unfold advance. destruct find as [e|] eqn:E; [|easy]. apply find_some in E as [He Hv].
  rewrite Bool.orb_true_iff, !Nat.eqb_eq in Hv. intros []. apply in_ends. eauto.
Qed.

Lemma advance_inside g states N v e :
  NoDup (ends N) -> In e N -> touches v e -> advance g states N v = next p (states v) (type g e).
Proof.
  intros HN He Hv. unfold advance. destruct find as [f|] eqn:E.
  - apply find_some in E as [Hf Hvf]. rewrite Bool.orb_true_iff, !Nat.eqb_eq in Hvf.
    now rewrite (matching_unique N v e f).
  - apply find_none with (x := e) in E; [|easy].
    rewrite Bool.orb_false_iff, !Nat.eqb_neq in E. now destruct Hv.
Qed.

Lemma cost_app states M N : (cost states (M ++ N) == cost states M + cost states N)%Q.
Proof. unfold cost. now rewrite ends_app, sum_app. Qed.

Lemma cost_permutation states M N : Permutation M N -> (cost states M == cost states N)%Q.
Proof. intros H. apply sum_permutation. unfold ends. now rewrite H. Qed.

Lemma cost_of_paths states Ps : (cost states (flat_map old Ps) == sum (fun P => cost states (old P)) Ps)%Q.
Proof. unfold cost, ends. rewrite !sum_flat_map. apply sum_ext. intros P _. now rewrite sum_flat_map. Qed.

Lemma describes_after m g states x : legal_event m g x -> describes g states -> describes (after x g) states.
Proof.
  intros Hx [Hnew Htypes Hfree]. split; [easy | | now rewrite (matched_after m)].
  intros v e. destruct x as [f | f].
  - simpl. destruct edge_eq_dec; [auto|]. intros [-> | ?]; [easy | auto].
  - intros [He _]%in_depart. now apply Htypes.
Qed.

Section Exchange.
Context {k delta g states N O tips} (Hp : sound k delta) (Hg : valid k g) (Hx : exchange g N O tips).

Lemma cost_afterwards :
  (cost (advance g states N) (matched (flip (N ++ O) g)) + cost states O == cost states (matched g) + next_cost g states N)%Q.
Proof.
  rewrite (cost_permutation _ _ _ (matched_afterwards Hg Hx)), (cost_permutation _ _ _ (matched_before Hg Hx)).
  rewrite !cost_app.
  assert (cost (advance g states N) N == next_cost g states N)%Q.
  { unfold cost, ends. rewrite sum_flat_map. apply sum_ext. intros e He. simpl.
    rewrite !(advance_inside g states N _ e); unfold touches; auto; [lra | apply Hx ..]. }
  assert (cost (advance g states N) (@kept g O) == cost states (@kept g O))%Q; [|lra].
  apply sum_ext. intros v Hv. rewrite advance_outside; [easy|]. now intros ?%(kept_apart Hg Hx).
Qed.

Hypotheses (Hat : describes g states) (Hunblocked : forall e, In e N -> type g e < k).

Lemma advance_allows v n t :
  In n N -> touches v n -> allows p (states v) t ->
  allows p (advance g states N v) (S (type g n)) /\ allows p (advance g states N v) (if Nat.odd t then S t else t).
Proof.
  intros Hn Hv Ht. rewrite (advance_inside g states N v n); [|apply Hx | easy..].
  destruct (exchange_new _ _ _ _ Hx n Hn) as [Hin Hunmatched]. rewrite in_matched in Hunmatched.
  apply (next_allows k delta Hp); auto; [destruct Nat.odd; tauto | now apply Hat].
Qed.

Lemma describes_afterwards : describes (flip (N ++ O) g) (advance g states N).
Proof.
  split; intros v.
  - destruct (in_dec Nat.eq_dec v (ends N)) as [(n & Hn & Hv)%in_ends | Hv].
    + apply (advance_allows v n 0 Hn Hv), Hat.
    + rewrite advance_outside; [apply Hat | easy].
  - intros e He Hve. pose proof (describes_types _ _ Hat v e He Hve) as Htype.
    destruct (in_dec Nat.eq_dec v (ends N)) as [Hon | Hoff].
    + pose proof Hon as (n & Hn & Hvn)%in_ends.
      destruct (advance_allows v n _ Hn Hvn Htype) as [Hmatched Hother].
      simpl. destruct in_dec as [[HeN | HeO]%in_app_iff | Hstays].
      * rewrite (matching_unique N v e n); [easy | apply Hx | easy..].
      * apply Hx, in_matched in HeO as [_ Hodd]. now rewrite Hodd in Hother.
      * destruct Nat.odd eqn:Hodd; [|easy]. destruct Hstays. apply in_or_app. right.
        apply (matched_is_old Hg Hx v); [easy | now apply in_matched | easy].
    + rewrite advance_outside, type_flip_out; [easy | | easy].
      intros [HeN | HeO]%in_app_iff; apply Hoff; [|apply (old_in_new Hx)]; apply in_ends; eauto.
  - unfold ends at 1. rewrite (matched_afterwards Hg Hx), flat_map_app, in_app_iff. intros Hfree.
    rewrite advance_outside by tauto. apply Hat.
    unfold ends at 1. rewrite (matched_before Hg Hx), flat_map_app, in_app_iff.
    pose proof (old_in_new Hx v). tauto.
Qed.

End Exchange.
End Pricing.
