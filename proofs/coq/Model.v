(** Online maximum matching with recourse. Every theorem is stated in the words of this file. *)

From Coq Require Export List Arith QArith.
Export ListNotations.
Open Scope nat_scope.

(** An edge is a pair of vertices, and is named the way round in which it arrived. *)
Definition vertex := nat.
Definition edge : Set := vertex * vertex.

Definition edge_eq_dec (e f : edge) : {e = f} + {e <> f}.
Proof. repeat decide equality. Defined.

(** The type of an edge counts its flips. The algorithm's matching is the edges of odd type. *)
Record graph := { edges : list edge; type : edge -> nat }.

Definition matched (g : graph) : list edge := filter (fun e => Nat.odd (type g e)) (edges g).

(** In a matching no vertex occurs twice. *)
Definition ends (M : list edge) : list vertex := flat_map (fun e => [fst e; snd e]) M.
Definition matching_in (g : graph) (M : list edge) : Prop := incl M (edges g) /\ NoDup (ends M).

(** The adversary's events. The graph stays simple, and only an unmatched edge may depart.
    An edge that arrives has type 0, even if it was there before. *)
Inductive model := Arrival | LimitedDeparture.
Inductive event := Arrive (e : edge) | Depart (e : edge).

Definition legal_event (m : model) (g : graph) (x : event) : Prop :=
  match x with
  | Arrive (u, v) => u <> v /\ ~ In (u, v) (edges g) /\ ~ In (v, u) (edges g)
  | Depart e => m = LimitedDeparture /\ In e (edges g) /\ ~ In e (matched g)
  end.

Definition after (x : event) (g : graph) : graph :=
  match x with
  | Arrive e => {| edges := e :: edges g; type f := if edge_eq_dec f e then 0 else type g f |}
  | Depart e => {| edges := remove edge_eq_dec e (edges g); type := type g |}
  end.

(** The algorithm's reply: it flips distinct edges of types below k, and must leave a matching. *)
Definition flip (F : list edge) (g : graph) : graph :=
  {| edges := edges g; type e := if in_dec edge_eq_dec e F then S (type g e) else type g e |}.

Definition legal_reply (k : nat) (g : graph) (F : list edge) : Prop :=
  NoDup F /\ (forall e, In e F -> In e (edges g) /\ type g e < k) /\ NoDup (ends (matched (flip F g))).

(** An algorithm is any function from the events so far, the latest first, to its reply. *)
Definition algorithm := list event -> list edge.

Fixpoint play (A : algorithm) (stream : list event) : graph :=
  match stream with
  | [] => {| edges := []; type _ := 0 |}
  | x :: past => flip (A stream) (after x (play A past))
  end.

Fixpoint legal_stream (m : model) (A : algorithm) (stream : list event) : Prop :=
  match stream with
  | [] => True
  | x :: past => legal_stream m A past /\ legal_event m (play A past) x
  end.

Definition legal_algorithm (m : model) (k : nat) (A : algorithm) : Prop :=
  forall x past, legal_stream m A (x :: past) -> legal_reply k (after x (play A past)) (A (x :: past)).

Definition size (M : list edge) : Q := inject_Z (Z.of_nat (length M)).

(** No algorithm has a ratio r below c, whatever additive constant b it is granted. *)
Definition lower_bound (m : model) (k : nat) (c : Q) : Prop :=
  forall A r b, legal_algorithm m k A -> (r < c)%Q ->
  exists stream M, legal_stream m A stream /\ matching_in (play A stream) M /\
    (r * size (matched (play A stream)) + b < size M)%Q.

(** Some algorithm has the ratio c after every reply, with no additive constant. *)
Definition upper_bound (m : model) (k : nat) (c : Q) : Prop :=
  exists A, legal_algorithm m k A /\
  forall stream M, legal_stream m A stream -> matching_in (play A stream) M ->
    (size M <= c * size (matched (play A stream)))%Q.
