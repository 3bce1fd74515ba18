(** How a price table is written down. The checker is sound for any table, so this needs no proof. *)

From Recourse Require Export Model Priced.Table Priced.TableSoundness.

Fixpoint file_under {K V} (same : K -> K -> bool) (row : K * V) (groups : list (K * list V)) :=
  match groups with
  | [] => [(fst row, [snd row])]
  | (key, values) :: rest =>
      if same key (fst row) then (key, snd row :: values) :: rest
        else (key, values) :: file_under same row rest
  end.

Definition group {K V} (same : K -> K -> bool) (rows : list (K * V)) := fold_right (file_under same) [] rows.

Definition mark_of (b o : N) : mark := {| highest := N.to_nat b; owned := N.to_nat o |}.

(** A row is a state and its price. In a state of two marks, the lower comes first. *)
Definition vertex_row (a b price : N) := (N.to_nat a, (mark_of b b, price)).
Definition owner_row (a b o b' o' price : N) := (N.to_nat a, (mark_of b o, (mark_of b' o', price))).
Definition edge_row (a b b' price : N) := owner_row a b b b' b' price.

Definition by_both_ends (rows : list (nat * (mark * (mark * N)))) :=
  map (fun '(a, l) => (a, group same_mark l)) (group Nat.eqb rows).

Definition vertex_table rows : table := PerVertex (group Nat.eqb rows).
Definition edge_table rows : table := PerEdge false (by_both_ends rows).
Definition owner_table rows : table := PerEdge true (by_both_ends rows).
