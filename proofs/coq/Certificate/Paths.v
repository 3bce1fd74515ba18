(** Paths with a nominal type on each edge. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.

(** The types along a path alternate, from even to even. *)
Inductive path : list vertex -> list nat -> Prop :=
| path_one a b t : Nat.even t = true -> path [a; b] [t]
| path_more a b c vs t u s :
    Nat.even t = true -> Nat.even u = false -> path (c :: vs) s -> path (a :: b :: c :: vs) (t :: u :: s).

(** A path's edges, its edges with their nominal types, and its perfect matching. *)
Fixpoint links (vs : list vertex) : list edge :=
  match vs with a :: (b :: _) as rest => link a b :: links rest | _ => [] end.

Definition labelled (vs : list vertex) (s : list nat) : list (edge * nat) := combine (links vs) s.

Fixpoint pairs (vs : list vertex) : list edge :=
  match vs with a :: b :: rest => link a b :: pairs rest | _ => [] end.

(** The edge at position i joins the vertices at i and i + 1. *)
Definition vertex_at (vs : list vertex) (i : nat) : vertex := nth i vs 0.
Definition edge_at (vs : list vertex) (i : nat) : edge := link (vertex_at vs i) (vertex_at vs (S i)).

Lemma labelled_cons a b vs t s : labelled (a :: b :: vs) (t :: s) = (link a b, t) :: labelled (b :: vs) s.
Proof. reflexivity. Qed.

Lemma path_length vs s : path vs s -> length vs = S (length s).
Proof. induction 1; simpl in *; lia. Qed.

Lemma length_pairs vs s : path vs s -> length (pairs vs) = S (Nat.div2 (length s)).
Proof. induction 1; [easy | exact (f_equal S IHpath)]. Qed.

Lemma ends_pairs vs s : path vs s -> Permutation (ends (pairs vs)) vs.
Proof.
  assert (Hlink : forall a b l l', Permutation l l' -> Permutation (min a b :: max a b :: l) (a :: b :: l')).
  { intros a b l l' ->. destruct (Nat.le_ge_cases a b).
    - now rewrite Nat.min_l, Nat.max_r.
    - rewrite Nat.min_r, Nat.max_l by easy. apply perm_swap. }
  induction 1; now apply Hlink.
Qed.

Lemma links_touch vs e v : In e (links vs) -> touches v e -> In v vs.
Proof.
  induction vs as [|a [|b vs] IH]; try easy. intros [<- | He] Hv; [|right; auto].
  rewrite touches_link in Hv. destruct Hv as [-> | ->]; simpl; auto.
Qed.

Lemma links_ordered vs : NoDup vs -> ordered (links vs).
Proof.
  induction 1 as [|a [|b vs] Ha _ IH]; try easy. intros e [<- | He]; [simpl in *; lia | auto].
Qed.

Lemma labelled_links vs s : path vs s -> map fst (labelled vs s) = links vs.
Proof. induction 1; [easy|]. rewrite !labelled_cons. cbn [map]. now rewrite IHpath. Qed.

Lemma in_labelled vs s e t :
  length vs = S (length s) ->
  In (e, t) (labelled vs s) <-> exists i, i < length s /\ e = edge_at vs i /\ t = nth i s 0.
Proof.
  revert vs. induction s as [|u s IH]; intros [|a [|b vs]] E; try easy.
  { split; [easy | now intros (i & Hi & _)]. }
  rewrite labelled_cons. cbn [In length]. rewrite IH by now injection E; simpl; auto. split.
  - intros [[= <- <-] | (i & Hi & H)]; [exists 0 | exists (S i)]; (split; [lia | easy]).
  - intros ([|i] & Hi & -> & ->); [now left | right; exists i; split; [lia | easy]].
Qed.

Lemma path_parity vs s i : path vs s -> i < length s -> Nat.even (nth i s 0) = Nat.even i.
Proof. intros H. revert i. induction H; intros [|[|i]] Hi; simpl in *; try apply IHpath; easy || lia. Qed.

Lemma path_odd vs s : path vs s -> Nat.even (length s) = false.
Proof. now induction 1. Qed.

Lemma in_links vs s e : path vs s -> In e (links vs) -> exists t, In (e, t) (labelled vs s).
Proof. intros <-%labelled_links ([f t] & <- & H)%in_map_iff. eauto. Qed.

Lemma in_pairs vs s e :
  path vs s -> In e (pairs vs) <-> exists t, In (e, t) (labelled vs s) /\ Nat.even t = true.
Proof.
  induction 1 as [a b t Ht | a b c vs t u s Ht Hu _ IH].
  - simpl. split; [intros [<- | []]; eauto | intros (t' & [E | []] & _); left; congruence].
  - rewrite !labelled_cons. change (pairs (a :: b :: c :: vs)) with (link a b :: pairs (c :: vs)).
    cbn [In]. rewrite IH. split.
    + intros [<- | (t' & H & Ht')]; eauto 6.
    + intros (t' & [E | [E | H]] & Ht'); [left; congruence | congruence | eauto].
Qed.

(** * Direction does not matter *)

Lemma path_snoc vs s a b t u :
  path vs s -> Nat.even u = false -> Nat.even t = true -> path (vs ++ [a; b]) (s ++ [u; t]).
Proof. induction 1; intros; simpl in *; repeat constructor; auto. Qed.

Lemma path_rev vs s : path vs s -> path (rev vs) (rev s).
Proof.
  induction 1; [now constructor|].
  change (path (rev ([a; b] ++ c :: vs)) (rev ([t; u] ++ s))). rewrite !rev_app_distr. now apply path_snoc.
Qed.

Lemma edge_at_rev vs i j : i + j + 2 = length vs -> edge_at (rev vs) i = edge_at vs j.
Proof. intros E. unfold edge_at, vertex_at. rewrite !rev_nth, link_sym by lia. do 2 f_equal; lia. Qed.
