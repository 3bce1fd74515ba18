(** Strings, their walls, and when they count as augmented. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Forcing Certificate.Paths.

Record string := { types : list nat; left_wall : bool; right_wall : bool }.

Definition start : string := {| types := [0]; left_wall := false; right_wall := false |}.

Definition len (s : string) : nat := length (types s).
Definition type_at (s : string) (i : nat) : nat := nth i (types s) 0.

(** The number of even positions, which is OPT on the string's path. *)
Definition opt (s : string) : nat := S (Nat.div2 (len s)).

(** The string s lies on the vertices vs. One edge cannot have two walls. *)
Definition lies (s : string) (vs : list vertex) : Prop :=
  path vs (types s) /\ (left_wall s = true -> right_wall s = true -> len s <> 1).

(** A wall is the inner vertex of an end edge. The string claims its own edges, and every edge
    at a wall: it will count them all against its own share of the algorithm's matching. *)
Definition wall_positions (s : string) : list nat :=
  (if left_wall s then [1] else []) ++ (if right_wall s then [len s - 1] else []).

Definition walls (s : string) (vs : list vertex) : list vertex := map (vertex_at vs) (wall_positions s).

Definition claims (own : list edge) (W : list vertex) (e : edge) : Prop :=
  In e own \/ In (fst e) W \/ In (snd e) W.

(** The adversary watches every position but that of the end edge at a wall. *)
Definition watched (s : string) (i : nat) : Prop :=
  i < len s /\ (left_wall s = true -> i <> 0) /\ (right_wall s = true -> S i <> len s).

Definition augmented (M : list edge) (s : string) (vs : list vertex) : Prop :=
  forall i, watched s i -> In (edge_at vs i) M <-> Nat.even i = true.

Lemma claims_iff own W e : claims own W e <-> In e own \/ exists w, In w W /\ touches w e.
Proof. unfold claims, touches. split; [intros [|[|]] | intros [|(w & Hw & [-> | ->])]]; eauto. Qed.

Lemma odd_watched s vs i : lies s vs -> i < len s -> Nat.even i = false -> watched s i.
Proof.
  intros [Hodd%path_odd _] Hi Heven. repeat split; [easy | now intros _ -> |]. intros _ E.
  unfold len in E. now rewrite <- E, Nat.even_succ, <- Nat.negb_even, Heven in Hodd.
Qed.

(** * Direction does not matter *)

Definition reverse (s : string) : string :=
  {| types := rev (types s); left_wall := right_wall s; right_wall := left_wall s |}.

Lemma reverse_twice s : reverse (reverse s) = s.
Proof. destruct s. unfold reverse. simpl. now rewrite rev_involutive. Qed.

Lemma len_reverse s : len (reverse s) = len s.
Proof. apply rev_length. Qed.

Lemma opt_reverse s : opt (reverse s) = opt s.
Proof. unfold opt. now rewrite len_reverse. Qed.

Lemma lies_reverse s vs : lies s vs -> lies (reverse s) (rev vs).
Proof. intros [Hpath Hwalls]. split; [now apply path_rev | rewrite len_reverse; auto]. Qed.

Lemma position_reverse s vs i :
  lies s vs -> i < len s ->
  exists j, S (i + j) = len s /\ edge_at (rev vs) j = edge_at vs i /\ type_at (reverse s) j = type_at s i.
Proof.
  intros [E%path_length _] Hi. exists (len s - S i). unfold type_at, len in *. cbn [reverse types].
  split; [lia|]. split; [apply edge_at_rev; lia|]. rewrite rev_nth by lia. f_equal. lia.
Qed.

Lemma walls_reverse s vs : lies s vs -> incl (walls s vs) (walls (reverse s) (rev vs)).
Proof.
  intros [Hpath _]. pose proof (path_length _ _ Hpath) as E.
  assert (len s > 0) by (unfold len; destruct Hpath; simpl; lia). fold (len s) in E.
  assert (Hleft : vertex_at (rev vs) (len s - 1) = vertex_at vs 1)
    by (unfold vertex_at; rewrite rev_nth by lia; f_equal; lia).
  assert (Hright : vertex_at (rev vs) 1 = vertex_at vs (len s - 1))
    by (unfold vertex_at; rewrite rev_nth by lia; f_equal; lia).
  unfold walls, wall_positions. rewrite len_reverse. cbn [reverse left_wall right_wall].
  destruct (left_wall s), (right_wall s); intros w; simpl; rewrite ?Hleft, ?Hright; tauto.
Qed.
