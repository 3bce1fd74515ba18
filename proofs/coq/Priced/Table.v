(** The checker of price tables. Prices are whole numbers, and a path is cheap if it costs less than the unit.
    *)

From Recourse Require Import Model Priced.Knapsack.

(** The mark of a vertex: the highest even type that an edge of it has had, and the highest that it owns.
    An unmatched edge has an owner at one end at least. In a table without [owners], both ends own it. *)
Record mark := { highest : nat; owned : nat }.

Definition no_mark : mark := {| highest := 0; owned := 0 |}.

Definition same_mark (u v : mark) : bool := if highest u =? highest v then owned u =? owned v else false.

Definition mark_before (u v : mark) : bool :=
  if highest u =? highest v then owned u <=? owned v else highest u <=? highest v.

(** Prices go by the type of a matched edge, and then by the mark of one end, or of both in order. *)
Inductive table :=
| PerVertex (rows : list (nat * list (mark * N)))
| PerEdge (owners : bool) (rows : list (nat * list (mark * list (mark * N)))).

Fixpoint entry {K V} (same : K -> K -> bool) (key : K) (l : list (K * V)) : option V :=
  match l with [] => None | (key', value) :: rest => if same key' key then Some value
    else entry same key rest end.

Definition entries {K V} (same : K -> K -> bool) (key : K) (l : list (K * list V)) : list V :=
  match entry same key l with Some values => values | None => [] end.

(** * Prices. A matched edge costs a half for each end and a joint part, of which a table uses one sort. *)

Definition half (T : table) (a : nat) (u : mark) : option N :=
  match T with PerVertex rows => entry same_mark u (entries Nat.eqb a rows) | PerEdge _ _ => Some 0%N end.

Definition joint (T : table) (a : nat) (u v : mark) : option N :=
  match T with
  | PerVertex _ => Some 0%N
  | PerEdge _ rows =>
      let (first, second) := if mark_before u v then (u, v) else (v, u) in
      entry same_mark second (entries same_mark first (entries Nat.eqb a rows))
  end.

(** What the joint part needs to know of a mark. *)
Definition recall (T : table) (u : mark) : mark := match T with PerVertex _ => no_mark | PerEdge _ _ => u end.

Definition known (price : option N) : bool := if price then true else false.
Definition amount (price : option N) : Z := match price with Some x => Z.of_N x | None => 0 end.

Definition listed (T : table) (a : nat) (u v : mark) : bool :=
  known (half T a u) && known (half T a v) && known (joint T a (recall T u) (recall T v)).

Definition edge_price (T : table) (a : nat) (u v : mark) : Z :=
  amount (half T a u) + amount (half T a v) + amount (joint T a (recall T u) (recall T v)).

Definition all_listed (T : table) : list (nat * mark * mark) :=
  match T with
  | PerVertex rows =>
      flat_map (fun '(a, l) => flat_map (fun '(u, _) => map (fun '(v, _) => (a, u, v)) l) l) rows
  | PerEdge _ rows =>
      flat_map (fun '(a, l) => flat_map (fun '(u, l') =>
        flat_map (fun '(v, _) => [(a, u, v); (a, v, u)]) l') l) rows
  end.

Definition has_owners (T : table) : bool :=
  match T with PerVertex _ => false | PerEdge owners _ => owners end.

(** The new marks of u and v, whose matched edge of type a lies between the types e and f on a path. *)
Definition unmatch (T : table) (e : nat) (u : mark) (a : nat) (v : mark) (f : nat) : mark * mark :=
  let raise (owns : bool) x :=
    {| highest := max (highest x) (S a); owned := if owns then max (owned x) (S a) else owned x |} in
  if negb (has_owners T) then (raise true u, raise true v)
  else if S a <=? max (owned u) (owned v) then (raise false u, raise false v)
  else (raise (f <=? e) u, raise (negb (f <=? e)) v).

(** * Every augmenting path is a walk *)

(** A node stands for an unmatched edge on the path: its type, whether the end behind us owns it,
    and that end's new mark. A move crosses the next matched edge, and picks the type after it. *)
Definition node : Set := nat * bool * mark.

Definition same_node (x y : node) : bool :=
  let '(e, owns, u) := x in let '(e', owns', u') := y in
  if e =? e' then if Bool.eqb owns owns' then same_mark u u' else false else false.

(** A move is [inside] if it flips no blocked edge and leaves only edges that have a price. *)
Record move := { target : node; old_price : Z; new_price : Z; inside : bool }.

Definition evens_to (n : nat) : list nat := filter Nat.even (seq 0 (S n)).

Section Checker.
Variables (k : nat) (c : Q) (unit : positive) (T : table).

Definition cross (e : nat) (behind u : mark) (a : nat) (v : mark) (price : Z) (f : nat) : move :=
  let (u', v') := unmatch T e u a v f in
  let parts := [half T (S e) u'; joint T (S e) behind (recall T u'); half T (S f) v'] in
  {| target := (f, f <=? owned v, recall T v');
     old_price := price;
     new_price := total amount parts;
     inside := (e <? k) && (a <? k) && forallb known parts |}.

Definition moves (n : node) : list move :=
  let '(e, is_owned, behind) := n in
  flat_map
    (fun '(a, u, v) =>
       if (e <=? highest u) && (is_owned || (e <=? owned u))
       then map (cross e behind u a v (edge_price T a u v)) (evens_to (highest v))
       else [])
    (all_listed T).

Definition start : node := (0, true, recall T no_mark).

(** A path ends at a free vertex, by an edge of type 0. This counts the halves of both its tips. *)
Definition last_move (n : node) : move :=
  let parts := [half T 1 no_mark; joint T 1 (snd n) (recall T no_mark); half T 1 no_mark] in
  {| target := n; old_price := 0; new_price := total amount parts;
    inside := (0 <? k) && forallb known parts |}.

(** The nodes that a first move reaches are, as a rule, all that any move reaches. *)
Definition likely_nodes : list node :=
  start :: map fst (prune same_node (map (fun x => (target x, (0, 0)%Z)) (moves start))).

(** * No cheap walk leaves the table, or gains too much *)

Open Scope Z_scope.

(** No cheap walk has more than [limit] in all. With prices of at least unit / 1000, 1001 rounds are enough.
    *)
Definition at_most (of_move of_last : move -> Z) (limit : Z) : bool :=
  let finish n := if (fst (fst n) =? 0)%nat then Some (of_last (last_move n)) else None in
  knapsack same_node moves target old_price of_move finish (Zpos unit) limit likely_nodes 1001 start.

Definition always (of_move of_last : move -> bool) : bool :=
  at_most (fun x => if of_move x then 0 else 1) (fun x => if of_last x then 0 else 1) 0.

(** Gains count in fractions of the unit, so that the [allowed] gain is whole too. *)
Definition gain (x : move) : Z := Zpos (Qden c) * (new_price x - old_price x).
Definition allowed : Z := (Qnum c - Zpos (Qden c)) * Zpos unit.

(** The quick test: the last move gains no more than a single edge, and each other move takes
    no greater share of the rest than its share of the unit. *)
Definition in_proportion : bool :=
  let first := gain (last_move start) in
  (first <=? allowed) &&
  always (fun x => inside x && (gain x * Zpos unit <=? (allowed - first) * old_price x))
         (fun x => inside x && (gain x <=? first)).

Definition check_prices : bool :=
  (0 <=? allowed) &&
  if in_proportion then true else if always inside inside then at_most gain gain allowed else false.

End Checker.
