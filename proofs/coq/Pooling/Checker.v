(** The checker of pool certificates. A rule is named by its place in the list, and the last one starts the
    game. *)

From Recourse Require Import Model Certificate.Rules Certificate.Checker Priced.Sums.

(** A rule's string is its [parts], joined by new edges, with one more at each end. Once augmented it falls
    into the pieces [split_into]. For a blocked string that is one piece, and it never happens. *)
Record pool_rule := {
  stage : nat;
  parts : list (list nat);
  split_into : list (list nat);
  idle : list (list nat * Q);
  successors : list (nat * Q);
  worth : Q;
  mass : Q }.

Definition glue (pieces : list (list nat)) : list nat := flat_map (fun piece => piece ++ [0]) pieces.

Definition offered (r : pool_rule) : list nat := 0 :: glue (parts r).
Definition offered_at (r : pool_rule) (i : nat) : nat := nth i (offered r) 0.
Definition split_at (r : pool_rule) (i : nat) : nat := nth i (glue (split_into r)) 0.

(** The kind of a piece is its types, read in one of the two directions. *)
Definition kind (piece : list nat) : list nat :=
  if (types_key piece <=? types_key (rev piece))%positive then piece else rev piece.

Definition same_kind := list_eq_dec Nat.eq_dec.

(** The total of f over some things with amounts. *)
Definition weigh {T} (f : T -> Q) (amounts : list (T * Q)) : Q := sum (fun x => snd x * f (fst x))%Q amounts.

Definition is_kind (x piece : list nat) : Q := if same_kind (kind piece) x then 1 else 0.

(** How much of the kind x there is in some pieces and in a rule's idle ones. *)
Definition holding (x : list nat) (pieces : list (list nat)) (r : pool_rule) : Q :=
  sum (is_kind x) pieces + weigh (is_kind x) (idle r).

Definition is_blocked (k : nat) (r : pool_rule) : bool :=
  existsb (fun i => (offered_at r i =? k) && (0 <? split_at r i)) (seq 0 (length (offered r))).

Definition well_shaped (r : pool_rule) : bool :=
  alternates (offered r) && (length (glue (split_into r)) =? S (length (offered r))) &&
  forallb (fun piece => Nat.odd (length piece) && forallb (Nat.ltb 0) piece) (split_into r) &&
  forallb (fun i => (split_at r i <=? S (offered_at r i)) && (Nat.odd i || (0 <? split_at r i)))
    (seq 0 (length (offered r))).

Section Checker.
Variables (k : nat) (c : Q) (rules : list pool_rule).

Definition rule_at (i : nat) : pool_rule := nth i rules (Build_pool_rule 0 [] [] [] [] 0 1).

Definition needs (x : list nat) (i : nat) : Q := holding x (parts (rule_at i)) (rule_at i).

(** The mass of a rule, if its stage is j or later. *)
Definition mass_from (j i : nat) : Q := if j <=? stage (rule_at i) then mass (rule_at i) else 0.

Definition kinds_needed (r : pool_rule) : list (list nat) :=
  flat_map (fun x => map kind (parts (rule_at (fst x)) ++ map fst (idle (rule_at (fst x))))) (successors r).

Definition in_balance (r : pool_rule) : bool :=
  forallb (fun x => (fst x <? length rules) && (stage (rule_at (fst x)) <=? stage r) && Qle_bool 0 (snd x))
    (successors r) &&
  forallb (fun x =>
    Qle_bool (weigh (needs x) (successors r)) (holding x (split_into r) r)) (kinds_needed r) &&
  Qle_bool (worth r + (c - 1)) (weigh (fun i => worth (rule_at i)) (successors r)) &&
  Qle_bool (weigh (mass_from (stage r)) (successors r)) (mass r).

(** Masses are scaled so that none is below 1. *)
Definition legal_pool_rule (r : pool_rule) : bool :=
  well_shaped r && forallb (fun x =>
    Qle_bool 0 (snd x)) (idle r) && Qle_bool (worth r) 1 && Qle_bool 1 (mass r) &&
  (is_blocked k r || in_balance r).

Definition starts (r : pool_rule) : bool :=
  match parts r, idle r with [], [] => Qle_bool 0 (worth r) | _, _ => false end.

Definition check_pool : bool :=
  Qle_bool 1 c && (0 <? length rules) && starts (rule_at (length rules - 1)) && forallb legal_pool_rule rules.

End Checker.
