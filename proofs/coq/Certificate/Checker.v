(** The checker, part 2: the table K and the steps that raise it.
    For the ratio price / gain, every surplus is a whole number of units 1 / gain. *)

From Coq Require Import FMapPositive.
From Recourse Require Import Model.
From Recourse.Certificate Require Import Strings Pieces.
From Recourse.Certificate Require Export Rules.

Inductive step := Play (r : rule) | Cycle (rs : list rule).

(** Each string has a key of its own. Of a string and its reverse, the table holds one. *)
Fixpoint types_key (ts : list nat) : positive :=
  match ts with [] => xH | t :: rest => Nat.iter t xI (xO (types_key rest)) end.

Definition key (s : string) : positive :=
  types_key (Nat.b2n (left_wall s) :: Nat.b2n (right_wall s) :: types s).

Definition canonical (s : string) : string := if (key s <=? key (reverse s))%positive then s else reverse s.

Definition answered (r : rule) : string := canonical (asked r).
Definition results (r : rule) : list string := map (fun q => canonical (result (asked r) q)) (paths r).

Definition table := PositiveMap.t Z.

Fixpoint distinct (l : list positive) : bool :=
  match l with [] => true | x :: rest => negb (existsb (Pos.eqb x) rest) && distinct rest end.

(** Each rule yields the string of the next one, and the last yields [first]. *)
Fixpoint closes (first : string) (rs : list rule) : bool :=
  match rs with
  | [] => true
  | r :: rest =>
      let following := match rest with [] => first | next :: _ => answered next end in
      existsb (fun s => (key s =? key following)%positive) (results r) && closes first rest
  end.

Section Checker.
Variables (m : model) (k : nat) (gain price : Z).

Notation cap := (cap gain price).
Open Scope Z_scope.

Definition K (T : table) (s : string) : Z :=
  match PositiveMap.find (key s) T with
  | Some u => u
  | None => if blocked k s then cap s else floor gain price s
  end.

Definition reply (T : table) (r : rule) : Z :=
  sum (K T) (results r) + (gain - price) * Z.of_nat (length (retired r)).

Definition play_step (T : table) (r : rule) : option table :=
  let s := answered r in
  let raised := Z.max (K T s) (Z.min (cap s) (reply T r)) in
  if legal_rule m k r then Some (PositiveMap.add (key s) raised T) else None.

Definition room (T : table) (r : rule) : Z := cap (answered r) - K T (answered r).

Definition cycle_step (T : table) (rs : list rule) : option table :=
  match rs with
  | [] => None
  | first :: rest =>
      let rise := fold_right (fun r => Z.min (room T r)) (room T first) rest in
      if forallb (fun r => legal_rule m k r && (K T (answered r) <=? reply T r)) rs &&
         distinct (map (fun r => key (answered r)) rs) && closes (answered first) rs
      then Some (fold_right (fun r => PositiveMap.add (key (answered r)) (K T (answered r) + rise)) T rs)
      else None
  end.

Fixpoint run (T : table) (steps : list step) : bool :=
  match steps with
  | [] => 0 <=? K T start
  | x :: rest =>
      match (match x with Play r => play_step T r | Cycle rs => cycle_step T rs end) with
      | Some T' => run T' rest
      | None => false
      end
  end.

End Checker.

Definition check (m : model) (k : nat) (c : Q) (steps : list step) : bool :=
  (0 <? k) && (Zpos (Qden c) <? Qnum c)%Z && run m k (Zpos (Qden c)) (Qnum c) (PositiveMap.empty Z) steps.
