(** The two words that the comb's theorems add to the model's, and the step from a shortfall to a ratio. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Forcing.

Definition whole (n : nat) : Q := inject_Z (Z.of_nat n).

Fixpoint harmonic (n : nat) : Q :=
  match n with 0 => 0 | S m => harmonic m + 1 / whole n end.

Lemma whole_le m n : m <= n -> (whole m <= whole n)%Q.
Proof. unfold whole. rewrite <- Zle_Qle. lia. Qed.

Lemma whole_add m n : (whole (m + n) == whole m + whole n)%Q.
Proof. unfold whole. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma whole_mul m n : (whole (m * n) == whole m * whole n)%Q.
Proof. unfold whole. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

(** ALG is short of OPT by OPT/B or more. If that is also [least] or more for each of several graphs,
    it defeats any ratio r below B/(B - 1), with the additive constant b for each graph. *)
Lemma large_shortfall B r b :
  2 <= B -> (r < whole B / (whole B - 1))%Q ->
  exists least, forall opt alg short graphs,
    0 < graphs -> alg + short <= opt -> opt <= B * short -> least * graphs <= short ->
    (r * whole alg + b * whole graphs < whole opt)%Q.
Proof.
  intros HB%whole_le Hr. change (whole 2) with 2%Q in HB.
  assert (exists s, r <= s /\ 1 <= s /\ 0 < whole B - s * (whole B - 1))%Q as (s & Hrs & Hs & Hgap).
  { assert (E : ((whole B - 1) * (whole B / (whole B - 1)) == whole B)%Q) by (apply Qmult_div_r; lra).
    destruct (Qlt_le_dec r 1); [exists 1%Q | exists r]; nra. }
  set (gap := (whole B - s * (whole B - 1))%Q) in *.
  destruct (above_any (b / gap)) as (least & Hpositive & Hleast). exists (Z.to_nat least).
  assert (Hb : (b < gap * whole (Z.to_nat least))%Q).
  { unfold whole. rewrite Z2Nat.id by lia. assert (gap * (b / gap) == b)%Q by (apply Qmult_div_r; lra). nra. }
  intros opt alg short graphs Hgraphs%whole_le Hshort%whole_le Hopt%whole_le Hlarge%whole_le.
  rewrite whole_add in Hshort. rewrite whole_mul in Hopt, Hlarge. change (whole 1) with 1%Q in Hgraphs.
  assert (Halg : (0 <= whole alg)%Q) by (apply (whole_le 0); lia).
  assert (r * whole alg <= s * (whole opt - whole short))%Q by nra.
  assert (s * (whole opt - whole short) + gap * whole short <= whole opt)%Q by (unfold gap; nra).
  assert (b * whole graphs < gap * whole (Z.to_nat least) * whole graphs)%Q by nra.
  nra.
Qed.
