(** The paper's Theorems 4 and 5, by the certificates that `adversary search --rules` finds. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Shipped.PaperRules.

Theorem paper_theorem_4 : lower_bound LimitedDeparture 4 (10 # 7).
Proof. exact limited_k4. Qed.

Theorem paper_theorem_5 : forall k, Nat.Even k -> 6 <= k <= 22 ->
  let x := inject_Z (Z.of_nat k) in
  lower_bound LimitedDeparture k ((x * x - 3 * x + 6) / (x * x - 4 * x + 7)).
Proof.
  intros k [half E] Hk. assert (Hcases : In k [6; 8; 10; 12; 14; 16; 18; 20; 22]) by (simpl; lia).
  clear - Hcases.
  repeat destruct Hcases as [<- | Hcases]; [.. | easy]; eapply (lower_bound_weaken _ _ _ _ _ (le_n _));
    try solve [eauto using limited_k6, limited_k8, limited_k10, limited_k12, limited_k14,
                           limited_k16, limited_k18, limited_k20, limited_k22].
  all: now apply Qle_bool_imp_le.
Qed.
