(** Prices that rise with age prove the ratio q + 1/(q^(k-1) + 1), for every even k and every q >= 1.

    The age of a vertex is the number of paths applied through it. No edge's type is above its ends' ages. *)

From Coq Require Import Lia Lqa Permutation Qpower.
From Recourse Require Import Model Facts.
From Recourse Require Import Priced.Sums Priced.Paths Priced.Exchange Priced.Optimum Priced.Pricing Priced.Algorithm.

Fixpoint power (q : Q) (n : nat) : Q := match n with O => 1 | S n => q * power q n end.

Lemma power_is_Qpower q n : (power q n == q ^ Z.of_nat n)%Q.
Proof.
  induction n as [|n IH]; [easy|]. cbn [power].
  rewrite Nat2Z.inj_succ, <- Z.add_1_l, Qpower_plus', IH by lia. easy.
Qed.

Section Ages.
Context (k : nat) (q : Q) (Heven : Nat.even k = true) (Hk : 2 <= k) (Hq : (1 <= q)%Q).

Definition first_price : Q := 1 / (2 * (power q (k - 1) + 1)).

Definition age_price (age : nat) : Q := match age with O => 0 | S n => first_price * power q n end.

Definition by_age : pricing :=
  {| state := nat; fresh := 0; next age _ := S age; price := age_price; allows age t := t <= age |}.

Lemma power_at_least_1 n : (1 <= power q n)%Q.
Proof. induction n; simpl; nra. Qed.

Lemma first_price_spec : (0 < first_price /\ 2 * first_price * (power q (k - 1) + 1) == 1)%Q.
Proof.
  pose proof (power_at_least_1 (k - 1)). unfold first_price.
  split; [apply Qlt_shift_div_l | field]; lra.
Qed.

Lemma age_price_rises a b : a <= b -> (age_price a <= age_price b)%Q.
Proof.
  induction 1 as [|b _ IH]; [lra|]. apply (Qle_trans _ _ _ IH).
  destruct first_price_spec as [Hpositive _]. destruct b as [|b]; simpl; [lra|].
  apply Qmult_le_l; [easy|]. pose proof (power_at_least_1 b). nra.
Qed.

Lemma age_price_nonneg a : (0 <= age_price a)%Q.
Proof. apply (age_price_rises 0). lia. Qed.

Section Path.
Context g (age : vertex -> nat) (s t : vertex) (P : path) (Hg : valid k g) (Hage : describes by_age g age).
Hypotheses (HP : augmenting_from s t (matched g) (edges g) P) (Hdistinct : NoDup (vertices P)).

Lemma old_age_positive v : In v (ends (old P)) -> 1 <= age v.
Proof.
  intros (e & [He Hodd]%HP%in_matched & Hv)%in_ends. pose proof (describes_types _ _ _ Hage v e He Hv) as H.
  simpl in H. destruct (type g e); [easy | lia].
Qed.

(** The two tips get the first price, and every other price is multiplied by q. *)
Lemma path_gain : (next_cost by_age g age (new P) == q * cost by_age age (old P) + 2 * first_price)%Q.
Proof.
  transitivity (sum (fun v => age_price (S (age v))) (ends (new P))).
  { unfold ends. rewrite sum_flat_map. apply sum_ext. intros e _. simpl. lra. }
  destruct HP as [Hends%alternates_ends Hs Ht _ _]. rewrite (sum_permutation _ _ _ Hends). cbn [sum].
  rewrite (describes_free _ _ _ Hage s Hs), (describes_free _ _ _ Hage t Ht).
  rewrite (sum_ext _ (fun v => q * age_price (age v) + 0)%Q), sum_linear; [unfold cost; simpl; lra|].
  intros v Hv%old_age_positive. destruct (age v); [lia | simpl; lra].
Qed.

(** An end of a blocked edge is k old, so it is no tip, and its matched edge lies on the path. *)
Lemma blocked_end e v : In e (new P) -> k <= type g e -> touches v e ->
  exists f, In f (old P) /\ touches v f /\ (first_price * (power q (k - 1) + 1) <= cost by_age age [f])%Q.
Proof.
  intros He Hblocked Hve. pose proof HP as [Hends%alternates_ends Hs Ht Hnew _].
  pose proof (describes_types _ _ _ Hage v e (proj1 (Hnew e He)) Hve) as Hold. simpl in Hold.
  assert (Hv : In v (ends (new P))) by (apply in_ends; eauto). rewrite Hends in Hv.
  apply (describes_free _ _ _ Hage) in Hs, Ht. simpl in Hs, Ht.
  destruct Hv as [<- | [<- | ([a b] & Hf & Hvf)%in_ends]]; [lia..|].
  exists (a, b). repeat split; [easy..|].
  apply edge_in_ends in Hf as [Ha%old_age_positive%age_price_rises Hb%old_age_positive%age_price_rises].
  assert (Hdear : S (k - 1) <= age v) by lia. apply age_price_rises in Hdear.
  unfold cost. simpl in *. destruct Hvf as [-> | ->]; simpl in Hdear; lra.
Qed.

Lemma blocked_is_dear e : In e (new P) -> k <= type g e -> (1 <= cost by_age age (old P))%Q.
Proof.
  intros He Hblocked. destruct (path_new _ _ _ _ _ HP e He) as [Hin Hunmatched].
  destruct (blocked_end e (fst e) He Hblocked) as (f & Hf & Hfst & Hcost); [now left|].
  destruct (blocked_end e (snd e) He Hblocked) as (f' & Hf' & Hsnd & Hcost'); [now right|].
  (* The graph is simple, so the two matched edges differ. *)
  assert (Hdiffer : f <> f').
  { intros <-. apply HP in Hf. pose proof (matched_incl g f Hf) as Hfin.
    pose proof (valid_no_loop k g e Hg Hin). destruct e as [u v], f as [a b]. unfold touches in *. simpl in *.
    destruct Hfst as [-> | ->], Hsnd as [-> | ->]; try easy. now apply (valid_simple k g Hg a b). }
  apply Qle_trans with (cost by_age age ([f] ++ [f'])); [rewrite cost_app; pose proof first_price_spec; lra|].
  unfold cost, ends. rewrite !sum_flat_map. apply sum_incl.
  - intros x. apply sum_nonneg. intros v. apply age_price_nonneg.
  - repeat constructor; simpl; intuition.
  - now intros x [<- | [<- | []]].
Qed.

End Path.

Lemma by_age_sound : sound by_age k (q - 1 + 2 * first_price).
Proof.
  destruct first_price_spec as [Hpositive _]. split; [easy | lra | apply age_price_nonneg | apply le_n | |].
  - simpl. intros age e t. destruct (Nat.odd t); lia.
  - intros g age P Hg Hage (s & t & HP) Hdistinct Hcheap. split.
    + intros e He. apply Nat.nle_gt. intros Hblocked.
      pose proof (blocked_is_dear g age s t P Hg Hage HP e He Hblocked). lra.
    + rewrite (path_gain g age s t P Hage HP). nra.
Qed.

Lemma ratio_by_age : (1 + (q - 1 + 2 * first_price) == q + 1 / (q ^ (Z.of_nat k - 1) + 1))%Q.
Proof.
  replace (Z.of_nat k - 1)%Z with (Z.of_nat (k - 1)) by lia. rewrite <- power_is_Qpower.
  pose proof (power_at_least_1 (k - 1)). unfold first_price. field. lra.
Qed.

End Ages.

Theorem priced_upper_bound k q :
  Nat.even k = true -> 2 <= k -> (1 <= q)%Q ->
  upper_bound LimitedDeparture k (q + 1 / (q ^ (Z.of_nat k - 1) + 1)).
Proof.
  intros Heven Hk Hq. eapply upper_bound_weaken; [reflexivity | | now eapply upper_bound_by_prices, (by_age_sound k q)].
  rewrite ratio_by_age by easy. lra.
Qed.
