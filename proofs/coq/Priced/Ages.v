(** Prices that rise with age prove the ratio q + 1/(q^(k-1) + 1), for every even k and every q >= 1.

    The age of a vertex is the number of paths applied through it. No edge's type is above its ends' ages. *)

From Coq Require Import Lia Lqa Permutation Qpower.
From Recourse Require Import Model Facts.
From Recourse.Priced Require Import Sums Paths Exchange Optimum Pricing Algorithm.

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

Definition by_age : pricing := {|
  state := nat;
  fresh := 0;
  advance _ age _ v := S (age v);
  price _ x y := (age_price x + age_price y)%Q;
  fits t x y := t <= x /\ t <= y;
  grows := le |}.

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

Lemma edge_price_nonneg t x y : (0 <= price by_age t x y)%Q.
Proof. pose proof (age_price_nonneg x). pose proof (age_price_nonneg y). simpl. lra. Qed.

Section Path.
Context g (age : vertex -> nat) (s t : vertex) (P : path) (Hg : valid k g) (Hage : describes by_age g age).
Hypotheses (HP : augmenting_from s t (matched g) (edges g) P) (Hdistinct : NoDup (vertices P)).

Lemma type_below_age v e : In e (edges g) -> touches v e -> type g e <= age v.
Proof. intros He [-> | ->]; now apply Hage. Qed.

Lemma cost_by_vertex (a : vertex -> nat) M : (cost by_age g a M == sum (fun v => age_price (a v)) (ends M))%Q.
Proof. unfold ends. rewrite sum_flat_map. apply sum_ext. intros e _. simpl. lra. Qed.

Lemma old_age_positive v : In v (ends (old P)) -> 1 <= age v.
Proof.
  intros (e & [He Hodd]%HP%in_matched & Hv)%in_ends. pose proof (type_below_age v e He Hv).
  destruct (type g e); [easy | lia].
Qed.

(** The two tips get the first price, and every other price is multiplied by q. *)
Lemma path_gain :
  (next_cost by_age g (fun v => S (age v)) (new P) == q * cost by_age g age (old P) + 2 * first_price)%Q.
Proof.
  change (next_cost by_age g ?a (new P)) with (cost by_age g a (new P)). rewrite !cost_by_vertex.
  destruct HP as [Hends%alternates_ends Hs Ht _ _]. rewrite (sum_permutation _ _ _ Hends). cbn [sum].
  rewrite (describes_free _ _ _ Hage s Hs), (describes_free _ _ _ Hage t Ht).
  rewrite (sum_ext _ (fun v => q * age_price (age v) + 0)%Q), sum_linear; [simpl; lra|].
  intros v Hv%old_age_positive. destruct (age v); [lia | simpl; lra].
Qed.

(** An end of a blocked edge is k old, so it is no tip, and its matched edge lies on the path. *)
Lemma blocked_end e v : In e (new P) -> k <= type g e -> touches v e ->
  exists f, In f (old P) /\ touches v f /\ (first_price * (power q (k - 1) + 1) <= cost by_age g age [f])%Q.
Proof.
  intros He Hblocked Hve. pose proof HP as [Hends%alternates_ends Hs Ht Hnew _].
  pose proof (type_below_age v e (proj1 (Hnew e He)) Hve) as Hold.
  assert (Hv : In v (ends (new P))) by (apply in_ends; eauto). rewrite Hends in Hv.
  apply (describes_free _ _ _ Hage) in Hs, Ht. simpl in Hs, Ht.
  destruct Hv as [<- | [<- | ([a b] & Hf & Hvf)%in_ends]]; [lia..|].
  exists (a, b). repeat split; [easy..|].
  apply edge_in_ends in Hf as [Ha%old_age_positive%age_price_rises Hb%old_age_positive%age_price_rises].
  assert (Hdear : S (k - 1) <= age v) by lia. apply age_price_rises in Hdear.
  unfold cost. simpl in *. destruct Hvf as [-> | ->]; simpl in Hdear; lra.
Qed.

Lemma blocked_is_dear e : In e (new P) -> k <= type g e -> (1 <= cost by_age g age (old P))%Q.
Proof.
  intros He Hblocked. destruct (path_new _ _ _ _ _ HP e He) as [Hin Hunmatched].
  destruct (blocked_end e (fst e) He Hblocked) as (f & Hf & Hfst & Hcost); [now left|].
  destruct (blocked_end e (snd e) He Hblocked) as (f' & Hf' & Hsnd & Hcost'); [now right|].
  (* The graph is simple, so the two matched edges differ. *)
  assert (Hdiffer : f <> f').
  { intros <-. apply HP in Hf. pose proof (matched_incl g f Hf) as Hfin.
    pose proof (valid_no_loop k g e Hg Hin). destruct e as [u v], f as [a b]. unfold touches in *. simpl in *.
    destruct Hfst as [-> | ->], Hsnd as [-> | ->]; try easy. now apply (valid_simple k g Hg a b). }
  apply Qle_trans with (cost by_age g age [f; f']).
  { pose proof first_price_spec. unfold cost in *. cbn [sum] in *. lra. }
  apply sum_incl.
  - intros x. apply edge_price_nonneg.
  - repeat constructor; simpl; intuition.
  - now intros x [<- | [<- | []]].
Qed.

(** Since k is even, a blocked edge is unmatched. *)
Lemma cheap_is_unblocked e : (cost by_age g age (old P) < 1)%Q -> In e (new P ++ old P) -> type g e < k.
Proof.
  intros Hcheap [He | [He Hodd]%HP%in_matched]%in_app_or.
  - apply Nat.nle_gt. intros Hblocked. pose proof (blocked_is_dear e He Hblocked). lra.
  - pose proof (valid_types k g Hg e He). enough (type g e <> k) by lia.
    intros E. now rewrite E, <- Nat.negb_even, Heven in Hodd.
Qed.

End Path.

Lemma by_age_sound : sound by_age k (q - 1 + 2 * first_price).
Proof.
  destruct first_price_spec as [Hpositive _].
  split; [lra | apply edge_price_nonneg | simpl; lia | apply le_n | simpl; lia |].
  intros g age P Hg Hage (s & t & HP) Hdistinct Hcheap. split.
  - intros e He. split; [now apply (cheap_is_unblocked g age s t P)|].
    assert (Hin : In e (edges g)).
    { apply in_app_or in He as [He | He]; [now apply (path_new _ _ _ _ _ HP) | now apply matched_incl, HP]. }
    apply Hage in Hin. simpl in *. lia.
  - simpl. auto.
  - cbn [advance by_age]. rewrite (path_gain g age s t P Hage HP). nra.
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
  intros Heven Hk Hq.
  eapply upper_bound_weaken; [reflexivity | | now eapply upper_bound_by_prices, (by_age_sound k q)].
  rewrite ratio_by_age by easy. lra.
Qed.
