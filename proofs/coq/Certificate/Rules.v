(** The checker, part 1: the rules of a certificate, and which of them are legal. *)

From Recourse Require Import Model.
From Recourse.Certificate Require Import Strings.

Record new_path :=
  { positions : list nat; played_as : option (list nat); wall_before : bool; wall_after : bool }.
Record rule := { asked : string; paths : list new_path }.

Definition mem (i : nat) (l : list nat) : bool := existsb (Nat.eqb i) l.

(** * What a rule makes *)

Definition neighbour_follows (p : nat) (rest : list nat) : bool :=
  match rest with q :: _ => q =? 2 + p | [] => false end.

(** The real types on a new path, after its first edge. Neighbours keep the edge between them. *)
Fixpoint real_types (s : string) (ps : list nat) : list nat :=
  match ps with
  | [] => []
  | p :: rest =>
      S (type_at s p) :: (if neighbour_follows p rest then S (type_at s (S p)) else 0) :: real_types s rest
  end.

(** The positions of the old edges on a new path, and of the old vertices. *)
Fixpoint kept_by (ps : list nat) : list nat :=
  match ps with
  | [] => []
  | p :: rest => p :: (if neighbour_follows p rest then [S p] else []) ++ kept_by rest
  end.

Definition corners (ps : list nat) : list nat := flat_map (fun p => [p; S p]) ps.

Definition result (s : string) (q : new_path) : string :=
  {| types := match played_as q with Some ts => ts | None => 0 :: real_types s (positions q) end;
     left_wall := wall_before q;
     right_wall := wall_after q |}.

Definition walled_by (s : string) (q : new_path) : list nat :=
  map (fun j => nth (j - 1) (corners (positions q)) 0) (wall_positions (result s q)).

Definition even_positions (s : string) : list nat := map (Nat.mul 2) (seq 0 (opt s)).
Definition used (r : rule) : list nat := flat_map positions (paths r).
Definition retired (r : rule) : list nat :=
  filter (fun p => negb (mem p (used r))) (even_positions (asked r)).

(** * Which rules are legal *)

Fixpoint alternates (ts : list nat) : bool :=
  match ts with
  | [] => false
  | [t] => Nat.even t
  | t :: u :: rest => Nat.even t && negb (Nat.even u) && alternates rest
  end.

Fixpoint nowhere_above (ts real : list nat) : bool :=
  match ts, real with
  | [], [] => true
  | t :: ts', u :: real' => (t <=? u) && nowhere_above ts' real'
  | _, _ => false
  end.

Fixpoint rises (ps : list nat) : bool :=
  match ps with p :: (q :: _) as rest => (p <? q) && rises rest | _ => true end.

Definition is_watched (s : string) (i : nat) : bool :=
  (i <? len s) && negb (left_wall s && (i =? 0)) && negb (right_wall s && (S i =? len s)).

Definition watched_type (s : string) (t i : nat) : bool := (type_at s i =? t) && is_watched s i.

Definition blocked (k : nat) (s : string) : bool := existsb (watched_type s k) (seq 0 (len s)).

Definition answerable (k : nat) (s : string) : bool :=
  alternates (types s) && (hd 0 (types s) =? 0) && (last (types s) 0 =? 0) &&
  forallb (fun t => t <? k) (types s) && ((1 <? len s) || negb (left_wall s || right_wall s)).

Definition legal_path (s : string) (q : new_path) : bool :=
  (0 <? length (positions q)) && rises (positions q) && forallb (is_watched s) (positions q) &&
  alternates (types (result s q)) && nowhere_above (types (result s q)) (0 :: real_types s (positions q)).

(** The split edge at the odd position i is at one of the walls W, or a blocked edge shuts it. *)
Definition is_shut (k : nat) (s : string) (W : list nat) (i : nat) : bool :=
  mem i W || mem (S i) W || existsb (watched_type s (k - 1)) (if Nat.even k then [i] else [i - 1; S i]).

(** A retired edge holds one edge of any matching, so it gets a wall for free. That wall faces right
    if nothing to its left needs it. Thus a gap with one wall or blocked edge is shut throughout. *)
Fixpoint faces_right (k : nat) (r : rule) (W : list nat) (p : nat) : bool :=
  match p with
  | S (S q) =>
      (S p <? len (asked r)) && (is_shut k (asked r) W (S q) || negb (mem q (used r)) && faces_right k r W q)
  | _ => true
  end.

Definition new_walls (k : nat) (r : rule) : list nat :=
  let W := flat_map (walled_by (asked r)) (paths r) in
  W ++ flat_map (fun p => [if faces_right k r W p then S p else p]) (retired r).

Definition kept_edges (r : rule) : list nat :=
  flat_map (fun q => kept_by (positions q)) (paths r) ++ retired r.

Definition gaps_are_shut (k : nat) (r : rule) : bool :=
  let W := new_walls k r in let kept := kept_edges r in
  forallb (fun i => Nat.even i || mem i kept || is_shut k (asked r) W i) (seq 0 (len (asked r))).

Definition legal_rule (m : model) (k : nat) (r : rule) : bool :=
  answerable k (asked r) && forallb (legal_path (asked r)) (paths r) &&
  (* This count fails if a position is odd, or is used twice. *)
  (length (used r ++ retired r) =? opt (asked r)) &&
  forallb (fun w => mem w (new_walls k r)) (wall_positions (asked r)) &&
  match m with Arrival => gaps_are_shut k r | LimitedDeparture => true end.
