(** How a certificate's rules are written down. The numbers are binary, which Coq reads faster. *)

From Recourse Require Export Model.
From Recourse.Certificate Require Import Strings.
From Recourse.Certificate Require Export Checker Soundness.

Definition take (edges : list N) : new_path := Build_new_path (map N.to_nat edges) None false false.

Definition take_as (edges played : list N) : new_path :=
  Build_new_path (map N.to_nat edges) (Some (map N.to_nat played)) false false.

Definition on (string : list N) (paths : list new_path) : rule :=
  Build_rule (Build_string (map N.to_nat string) false false) paths.

Definition walled_path (before after : bool) (q : new_path) : new_path :=
  Build_new_path (positions q) (played_as q) before after.

Definition walled_rule (before after : bool) (r : rule) : rule :=
  Build_rule (Build_string (types (asked r)) before after) (paths r).
