(** An augmenting path in order, from one tip to the other. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Priced.Paths.

Definition joins (e : edge) (u v : vertex) : Prop := e = (u, v) \/ e = (v, u).

(** A hop goes from here to there along an old edge, and onward along a new one. *)
Record hop := { here : vertex; crossed : edge; there : vertex; onward : edge }.

Inductive leads : vertex -> list hop -> vertex -> Prop :=
| no_hop t : leads t [] t
| one_hop u o v n w L t : joins o u v -> joins n v w -> leads w L t -> leads u (Build_hop u o v n :: L) t.

Definition stops (L : list hop) : list vertex := flat_map (fun h => [here h; there h]) L.

(** The edges N and O are one new edge at s, and then the hops L to t. *)
Definition in_order (s t : vertex) (N O : list edge) (L : list hop) : Prop :=
  exists n w, joins n s w /\ leads w L t /\ Permutation N (n :: map onward L) /\
  Permutation O (map crossed L).

Lemma leads_app u L v L' t : leads u L v -> leads v L' t -> leads u (L ++ L') t.
Proof. induction 1; simpl; eauto using one_hop. Qed.

Lemma stops_are_ends u L t : leads u L t -> Permutation (ends (map crossed L)) (stops L).
Proof. induction 1 as [|u o v n w L t [-> | ->] _ _ IH]; simpl; rewrite ?IH; auto using perm_swap. Qed.

Lemma in_order_join s a b t o N O N' O' :
  joins o a b -> (exists L, in_order s a N O L) -> (exists L, in_order b t N' O' L) ->
  exists L, in_order s t (N ++ N') (o :: O ++ O') L.
Proof.
  intros Ho (L & n & w & Hn & HL & HN & HO) (L' & n' & w' & Hn' & HL' & HN' & HO').
  exists (L ++ Build_hop a o b n' :: L'), n, w. rewrite !map_app, HN, HN', HO, HO'.
  repeat split; eauto using leads_app, one_hop. apply Permutation_middle.
Qed.

Lemma alternates_in_order s t N O :
  alternates s t N O -> (exists L, in_order s t N O L) /\ (exists L, in_order t s N O L).
Proof.
  induction 1 as [u v | | s a b t N O N' O' _ [Hsa Has] _ [Hbt Htb]]; [| tauto |].
  - split; exists [], (u, v); [exists v | exists u]; unfold joins; auto using no_hop.
  - split; [apply (in_order_join s a b t); [now left | easy..]|].
    destruct (in_order_join t b a s (a, b) N' O' N O) as (L & n & w & H); [now right | easy.. |].
    exists L, n, w. now rewrite (Permutation_app_comm N), (Permutation_app_comm O).
Qed.

(** * Finding that order *)

Definition edge_at (M : list edge) (v : vertex) : edge :=
  match find (fun e => (v =? fst e) || (v =? snd e)) M with Some e => e | None => (v, v) end.

Definition other_end (e : edge) (v : vertex) : vertex := if v =? fst e then snd e else fst e.

Fixpoint follow (P : path) (count : nat) (u : vertex) : list hop :=
  match count with
  | 0 => []
  | S rest =>
      let o := edge_at (old P) u in let v := other_end o u in let n := edge_at (new P) v in
      Build_hop u o v n :: follow P rest (other_end n v)
  end.

Definition hops (P : path) : list hop :=
  match find (fun v => if in_dec Nat.eq_dec v (ends (old P)) then false else true) (vertices P) with
  | Some tip => follow P (length (old P)) (other_end (edge_at (new P) tip) tip)
  | None => []
  end.

Lemma edge_at_joins M e u v : NoDup (ends M) -> In e M -> joins e u v -> edge_at M u = e /\ other_end e u = v.
Proof.
  intros HM He Hjoins. assert (Hu : touches u e) by (destruct Hjoins as [-> | ->]; [now left | now right]).
  split.
  - unfold edge_at. destruct find as [f|] eqn:E.
    + apply find_some in E as [Hf Huf]. rewrite orb_true_iff, !Nat.eqb_eq in Huf.
      now apply (matching_unique M u).
    + apply find_none with (x := e) in E; [|easy]. rewrite orb_false_iff, !Nat.eqb_neq in E. now destruct Hu.
  - unfold other_end. destruct Hjoins as [-> | ->]; simpl; [now rewrite Nat.eqb_refl|].
    now destruct (Nat.eqb_spec u v).
Qed.

Lemma follow_leads P u L t :
  NoDup (ends (new P)) -> NoDup (ends (old P)) -> leads u L t ->
  incl (map onward L) (new P) -> incl (map crossed L) (old P) -> follow P (length L) u = L.
Proof.
  intros HN HO. induction 1 as [|u o v n w L t Ho Hn _ IH]; [easy|].
  intros [Hnew Hnews]%incl_cons_inv [Hold Holds]%incl_cons_inv. cbn [follow length].
  destruct (edge_at_joins _ o u v HO Hold Ho) as [-> ->], (edge_at_joins _ n v w HN Hnew Hn) as [-> ->].
  now rewrite IH.
Qed.

Lemma hops_in_order A M P :
  augmenting A M P -> NoDup (vertices P) ->
  exists s t, augmenting_from s t A M P /\ in_order s t (new P) (old P) (hops P).
Proof.
  intros (s0 & t0 & HP) Hdistinct.
  pose proof (alternates_ends _ _ _ _ (path_alternates _ _ _ _ _ HP)) as Hends.
  pose proof Hdistinct as Hapart. unfold vertices in Hapart. rewrite Hends, !NoDup_cons_iff in Hapart.
  unfold hops. destruct find as [s|] eqn:E.
  2: { apply find_none with (x := s0) in E; [|now apply (tips_in_vertices _ _ _ _ _ HP)].
       destruct in_dec; [simpl in Hapart; tauto | easy]. }
  apply find_some in E as [Hs Htip]. destruct in_dec; [easy|]. unfold vertices in Hs. rewrite Hends in Hs.
  assert (exists t, augmenting_from s t A M P) as [t Hst]
    by (destruct Hs as [<- | [<- | ?]]; [eauto | eauto using augmenting_backwards | easy]).
  exists s, t. split; [easy|].
  destruct (alternates_in_order _ _ _ _ (path_alternates _ _ _ _ _ Hst)) as [[L HL] _].
  pose proof HL as (first & w & Hfirst & Hleads & HN & HO).
  destruct (edge_at_joins (new P) first s w) as [-> ->]; [easy | rewrite HN; now left | easy |].
  rewrite (Permutation_length HO), map_length, (follow_leads P w L t); try easy.
  - intros e He. rewrite HN. now right.
  - intros e He. now rewrite HO.
Qed.
