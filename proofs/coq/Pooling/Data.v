(** How the rules of a pool certificate are written down. *)

From Recourse Require Export Model Pooling.Checker Pooling.Soundness.

Definition pooling (stage : N) (parts split_into : list (list N)) idle successors (worth mass : Q) : pool_rule
  :=
  Build_pool_rule (N.to_nat stage) (map (map N.to_nat) parts) (map (map N.to_nat) split_into)
    (map (fun '(piece, amount) => (map N.to_nat piece, amount)) idle)
    (map (fun '(place, amount) => (N.to_nat place, amount)) successors) worth mass.
