(** The adversary's books: the credits, and what each move and each offer does to them. *)

From Coq Require Import Lia Lqa Permutation.
From Recourse Require Import Model Facts Forcing Priced.Sums Asymptotic.Whole.
From Recourse.Pooling Require Import Checker Joining Board.
Local Open Scope Q_scope.

(** The [ledger] lists every amount that was added to a rule's credit or taken from it. *)
Record state := { strings : list standing; pool : list piece; ledger : list (nat * Q); moves : nat }.

Definition is_rule (i j : nat) : Q := if (j =? i)%nat then 1 else 0.
Definition credit (entries : list (nat * Q)) (i : nat) : Q := weigh (is_rule i) entries.

(** The total of f over the standing strings and the credits. *)
Definition balance (f : nat -> Q) (st : state) : Q :=
  sum (fun s => f (fst s)) (strings st) + weigh f (ledger st).

Lemma weigh_nonneg {T} (f : T -> Q) l :
  (forall x, 0 <= f x) -> (forall x, In x l -> 0 <= snd x) -> 0 <= weigh f l.
Proof.
  intros Hf. unfold weigh. induction l as [|x l IH]; simpl; intros Hl; [lra|].
  pose proof (Hf (fst x)). pose proof (Hl x (or_introl eq_refl)).
  specialize (IH (fun y H => Hl y (or_intror H))). nra.
Qed.

Lemma sum_zero {T} (f : T -> Q) l : (forall x, In x l -> f x == 0) -> sum f l == 0.
Proof. induction l; simpl; intros H; [|rewrite H, IHl]; now auto. Qed.

Lemma weigh_by_rule f entries R :
  Forall (fun x => fst x < R)%nat entries ->
  weigh f entries == sum (fun i => credit entries i * f i) (seq 0 R).
Proof.
  induction 1 as [|[j a] l Hj _ IH]; [symmetry; apply sum_zero; intros; apply Qmult_0_l|]. simpl in Hj.
  unfold credit, weigh in *. cbn [sum fst snd]. rewrite IH. clear IH.
  assert (Hin : In j (seq 0 R)) by (apply in_seq; lia). pose proof (seq_NoDup R 0) as Hdistinct.
  induction Hdistinct as [|i others Hi _ IH]; [easy|]. cbn [sum]. unfold is_rule at 3.
  destruct (Nat.eqb_spec j i) as [-> | Hother]; [|rewrite <- IH by (destruct Hin; congruence); lra].
  rewrite (sum_ext (fun i0 => (a * _ + _) * f i0) (fun i0 =>
    sum (fun x => snd x * is_rule i0 (fst x)) l * f i0)); [lra|].
  intros i' Hi'. unfold is_rule at 1. destruct (Nat.eqb_spec i i'); [congruence | lra].
Qed.

Section Credits.
Variables (k : nat) (c : Q) (rules : list pool_rule).
Hypothesis Hlegal : forallb (legal_pool_rule k c rules) rules = true.

(** The number of single edges that the game starts with. *)
Variable singles : nat.

Notation rule := (rule_at rules).
Notation R := (length rules).

Lemma legal_at i :
  (i < R)%nat ->
  well_shaped (rule i) = true /\ (forall x, 0 <= weigh (is_kind x) (idle (rule i))) /\
  worth (rule i) <= 1 <= mass (rule i) /\
  (is_blocked k (rule i) = false -> in_balance c rules (rule i) = true).
Proof.
  intros Hi. pose proof (proj1 (forallb_forall _ _) Hlegal (rule i) (nth_In _ _ Hi)) as H.
  unfold legal_pool_rule in H. rewrite !andb_true_iff, !Qle_bool_iff, forallb_forall in H.
  destruct H as ((((Hshaped & Hidle) & Hworth) & Hmass) & Hbalance). repeat split; try easy.
  - intros x. apply weigh_nonneg; [apply is_kind_nonneg|]. now intros y ?%Hidle%Qle_bool_iff.
  - intros E. now rewrite E in Hbalance.
Qed.

Definition all_shaped i (Hi : (i < R)%nat) := proj1 (legal_at i Hi).

Lemma balanced_rule r :
  in_balance c rules r = true -> (forall x, 0 <= weigh (is_kind x) (idle r)) -> 0 <= mass r ->
  (forall x, In x (successors r) -> (fst x < R)%nat /\ 0 <= snd x) /\
  (forall x, weigh (needs rules x) (successors r) <= holding x (split_into r) r) /\
  worth r + (c - 1) <= weigh (fun i => worth (rule i)) (successors r) /\
  forall j, (stage r <= j)%nat ->
  weigh (mass_from rules j) (successors r) <= if (j <=? stage r)%nat then mass r else 0.
Proof.
  unfold in_balance. rewrite !andb_true_iff, !Qle_bool_iff, !forallb_forall.
  intros (((Hsuccessors & Hpieces) & Hworth) & Hmass) Hidle Hpositive.
  setoid_rewrite andb_true_iff in Hsuccessors. setoid_rewrite andb_true_iff in Hsuccessors.
  split; [now intros x [[?%Nat.ltb_lt _] ?%Qle_bool_iff]%Hsuccessors|]. split; [|split; [easy|]].
  - intros x.
    destruct (in_dec same_kind x (kinds_needed rules r)) as [H%Hpieces%Qle_bool_iff | Hother]; [easy|].
    unfold weigh at 1. rewrite sum_zero.
    { unfold holding. pose proof (sum_nonneg _ (split_into r) (is_kind_nonneg x)). specialize (Hidle x). lra.
      }
    intros y Hy.
    assert (H : forall ts, In ts (parts (rule (fst y)) ++ map fst (idle (rule (fst y)))) -> is_kind x ts ==
      0).
    { intros ts Hts. unfold is_kind. destruct same_kind as [<-|]; [|easy].
      destruct Hother. apply in_flat_map. eauto using in_map. }
    unfold needs, holding, weigh. rewrite !sum_zero; [lra | | auto using in_or_app].
    intros z Hz. rewrite H; [lra | auto using in_or_app, in_map].
  - intros j Hj. destruct (Nat.leb_spec j (stage r)); [now replace j with (stage r) by lia|].
    unfold weigh. rewrite sum_zero; [lra|]. intros x [[_ Hstage%Nat.leb_le] _]%Hsuccessors.
    unfold mass_from. destruct (Nat.leb_spec j (stage (rule (fst x)))); [lia | lra].
Qed.

Record books (g : graph) (st : state) : Prop := {
  books_board : board rules g (strings st) (pool st) (moves st);
  books_rules : Forall (fun x => fst x < R)%nat (ledger st);
  books_credits : forall i, 0 <= credit (ledger st) i;
  (** The pool holds what the credits need, and the idle pieces of the standing strings. *)
  books_pool : forall x,
    weigh (needs rules x) (ledger st) + sum (fun s => weigh (is_kind x) (idle (rule (fst s)))) (strings st) <=
    supply x (pool st);
  books_worth : (c - 1) * whole (moves st) <= balance (fun i => worth (rule i)) st;
  books_singles : whole singles <= whole (moves st) + balance (fun _ => 1) st }.

Definition settled (st : state) : Prop := forall i, (i < R)%nat -> credit (ledger st) i < 1.

Lemma standing_rule g st s : books g st -> In s (strings st) -> (fst s < R)%nat.
Proof. intros [[_ _ _ _ H _] _ _ _ _ _] Hs. rewrite Forall_forall in H. now apply H. Qed.

(** * Offers *)

Lemma pool_suffices g st i x :
  books g st -> (i < R)%nat -> 1 <= credit (ledger st) i ->
  sum (is_kind x) (parts (rule i)) <= supply x (pool st).
Proof.
  intros Hbooks Hi Hcredit. pose proof (books_pool _ _ Hbooks x) as Hpool.
  rewrite (weigh_by_rule _ _ _ (books_rules _ _ Hbooks)) in Hpool.
  assert (Hneeds : forall j, (j < R)%nat -> 0 <= sum (is_kind x) (parts (rule j)) <= needs rules x j).
  { intros j (_ & Hidle & _)%legal_at. specialize (Hidle x). unfold needs, holding.
    pose proof (sum_nonneg _ (parts (rule j)) (is_kind_nonneg x)). lra. }
  assert (0 <= sum (fun s => weigh (is_kind x) (idle (rule (fst s)))) (strings st)).
  { rewrite <- (sum_zero (fun _ => 0) (strings st)) by easy. apply sum_le.
    intros s Hs. now apply legal_at, (standing_rule g st). }
  enough (sum (fun j => is_rule j i * needs rules x j) (seq 0 R) <=
          sum (fun j => credit (ledger st) j * needs rules x j) (seq 0 R)) as Hshare.
  { rewrite (sum_ext _ (fun j => credit [(i, 1)] j * needs rules x j)), <- weigh_by_rule in Hshare;
      [|now repeat constructor | intros; unfold credit, weigh; simpl; lra].
    unfold weigh at 1 in Hshare. simpl in Hshare. specialize (Hneeds i Hi). lra. }
  apply sum_le. intros j [_ Hj%Hneeds]%in_seq. pose proof (books_credits _ _ Hbooks j).
  unfold is_rule. destruct (Nat.eqb_spec i j) as [<-|]; nra.
Qed.

(** An offer turns a unit of credit into a standing string, and so changes no balance. *)
Lemma offer_credit g st i :
  books g st -> (i < R)%nat -> 1 <= credit (ledger st) i ->
  forces LimitedDeparture k (fun g' => exists st', books g' st' /\ moves st' = moves st /\
    ledger st' = (i, -1) :: ledger st /\ forall f, balance f st' == balance f st) g.
Proof.
  intros Hbooks Hi Hcredit. pose proof (fun x => pool_suffices g st i x Hbooks Hi Hcredit) as Henough.
  destruct Hbooks
    as [[Hdisjoint Hsize Hordered Hcovers Hstrings Hstocked] Hrules Hcredits Hpool Hworth Hsingles].
  destruct (take_from_pool g _ _ Hstocked Henough)
    as (ps & rest & Hparts & Hstocked' & Hsame & Hlinks & Hleft).
  eapply forces_weaken; [apply (offer k rules g (strings st) ps rest (moves st) i); [|easy..]|].
  { split; try (easy || now rewrite <- Hsame). apply (incl_tran Hcovers). now apply incl_app_app. }
  intros g' [vs Hboard].
  set (st' := Build_state ((i, vs) :: strings st) rest ((i, -1) :: ledger st) (moves st)).
  assert (Hbalance : forall f, balance f st' == balance f st)
    by (intros f; unfold balance, weigh; simpl; lra).
  exists st'. split; [|easy]. split; rewrite ?Hbalance; try easy.
  - now constructor.
  - intros j. specialize (Hcredits j). unfold credit, weigh in *. cbn [st' ledger sum fst snd].
    unfold is_rule at 1. destruct (Nat.eqb_spec i j) as [<-|]; lra.
  - intros x. specialize (Hpool x). rewrite Hleft in Hpool. unfold weigh at 1 in Hpool. unfold weigh at 1.
    cbn [st' ledger strings pool sum fst snd]. unfold needs at 1, holding. lra.
Qed.

Lemma credits_nonneg g st f : books g st -> (forall i, (i < R)%nat -> 0 <= f i) -> 0 <= weigh f (ledger st).
Proof.
  intros Hbooks Hf.
  rewrite (weigh_by_rule _ _ _ (books_rules _ _ Hbooks)), <- (sum_zero (fun _ => 0) (seq 0 R)) by easy.
  apply sum_le. intros i [_ Hi%Hf]%in_seq. pose proof (books_credits _ _ Hbooks i). nra.
Qed.

Lemma settle g st :
  books g st ->
  forces LimitedDeparture k (fun g' => exists st', books g' st' /\ settled st' /\ moves st' = moves st /\
    forall f, balance f st' == balance f st) g.
Proof.
  destruct (whole_above (weigh (fun _ => 1) (ledger st) + 1)) as [n Hn]. revert g st Hn.
  induction n as [|n IH]; intros g st Hn Hbooks.
  { pose proof (credits_nonneg g st (fun _ => 1) Hbooks ltac:(easy)). change (whole 0) with 0 in Hn. lra. }
  destruct (find (fun i => Qle_bool 1 (credit (ledger st) i)) (seq 0 R)) as [i|] eqn:E.
  - apply find_some in E as [[_ Hi]%in_seq Hcredit%Qle_bool_iff].
    apply (forces_then _ _ _ _ _ (offer_credit g st i Hbooks Hi Hcredit)).
    intros g1 (st1 & Hbooks1 & <- & E & Hsame).
    eapply forces_weaken; [apply (IH g1 st1); [|easy]|].
    + rewrite whole_succ in Hn. rewrite E. unfold weigh in *. cbn [sum snd]. lra.
    + intros g2 (st2 & ? & ? & ? & Hsame'). exists st2. do 3 (split; [easy|]). intros f. now rewrite Hsame'.
  - apply stop. exists st. split; [easy|]. split; [|easy]. intros i Hi. apply Qnot_le_lt.
    rewrite <- Qle_bool_iff.
    now rewrite (find_none _ _ E i) by (apply in_seq; lia).
Qed.

(** * Moves *)

Lemma finish_move g st s others ps :
  books g st -> Permutation (strings st) (s :: others) -> is_blocked k (rule (fst s)) = false ->
  map snd ps = split_into (rule (fst s)) -> board rules g others (ps ++ pool st) (S (moves st)) ->
  exists st', books g st' /\ moves st' = S (moves st) /\
    forall j, (stage (rule (fst s)) <= j)%nat ->
    balance (mass_from rules j) st' <= balance (mass_from rules j) st.
Proof.
  intros Hbooks Hfirst Hunblocked Hsplit Hboard. set (r := rule (fst s)) in *.
  destruct (legal_at (fst s)) as (_ & Hidle & [_ Hheavy] & Hbalanced).
  { apply (standing_rule g st _ Hbooks). rewrite Hfirst. now left. }
  fold r in Hidle, Hheavy, Hbalanced.
  destruct (balanced_rule r (Hbalanced Hunblocked) Hidle) as (Hsuccessors & Hpieces & Hgain & Hmass); [lra|].
  set (st' := Build_state others (ps ++ pool st) (successors r ++ ledger st) (S (moves st))).
  assert (Hbalance : forall f, balance f st' == balance f st - f (fst s) + weigh f (successors r)).
  { intros f. unfold balance, weigh. rewrite (sum_permutation _ _ _ Hfirst). simpl. rewrite sum_app.
    unfold standing. lra. }
  assert (Hpositive : forall f, (forall i, 0 <= f i) -> 0 <= weigh f (successors r))
    by (intros f Hf; apply weigh_nonneg; [easy | apply Hsuccessors]).
  destruct Hbooks as [_ Hrules Hcredits Hpool Hworth Hsingles].
  exists st'.
  split; [split | split; [easy|]]; rewrite ?Hbalance; cbn [st' moves ledger pool strings];
    rewrite ?whole_succ.
  - easy.
  - apply <- Forall_app. split; [apply Forall_forall, Hsuccessors | easy].
  - intros i. specialize (Hcredits i). unfold credit, weigh in *. rewrite sum_app.
    specialize (Hpositive (is_rule i) ltac:(intros j; unfold is_rule; now destruct Nat.eqb)). lra.
  - intros x. specialize (Hpool x). specialize (Hpieces x). rewrite (sum_permutation _ _ _ Hfirst) in Hpool.
    rewrite supply_app. unfold supply at 1. unfold piece in *. rewrite Hsplit. cbn [sum] in Hpool.
    fold r in Hpool.
    unfold holding, weigh, standing in *. rewrite sum_app. lra.
  - fold r. lra.
  - specialize (Hpositive (fun _ => 1) ltac:(easy)). lra.
  - intros j Hj%Hmass. rewrite Hbalance. unfold mass_from at 2. fold r. lra.
Qed.

(** * What the books say of the number of strings *)

Lemma balance_below g st f :
  books g st -> settled st -> (forall i, (i < R)%nat -> f i <= 1) ->
  balance f st <= whole (length (strings st)) + whole R.
Proof.
  intros Hbooks Hsettled Hf. unfold balance, whole. rewrite (weigh_by_rule _ _ _ (books_rules _ _ Hbooks)).
  rewrite <- (seq_length R 0) at 2. rewrite <- !count_length. apply Qplus_le_compat; apply sum_le.
  - intros s Hs. now apply Hf, (standing_rule g st).
  - intros i [_ Hi]%in_seq. pose proof (books_credits _ _ Hbooks i). specialize (Hf i Hi).
    specialize (Hsettled i Hi). nra.
Qed.

Lemma few_late_strings g st j (test : standing -> bool) :
  books g st -> (forall s, In s (strings st) -> test s = true -> (j <= stage (rule (fst s)))%nat) ->
  whole (length (filter test (strings st))) <= balance (mass_from rules j) st.
Proof.
  intros Hbooks Hlate. assert (Hmass : forall i, (i < R)%nat -> 0 <= mass_from rules j i).
  { intros i (_ & _ & H & _)%legal_at. unfold mass_from. destruct Nat.leb; lra. }
  pose proof (credits_nonneg g st _ Hbooks Hmass).
  pose proof (fun s => standing_rule g st s Hbooks) as Hrules.
  enough (whole (length (filter test (strings st))) <= sum (fun s => mass_from rules j (fst s)) (strings st))
    by (unfold balance; lra).
  induction (strings st) as [|s l IH]; [easy|]. cbn [filter sum].
  specialize (IH (fun s H => Hlate s (or_intror H)) (fun s H => Hrules s (or_intror H))).
  specialize (Hrules s (in_eq _ _)). specialize (Hlate s (in_eq _ _)).
  destruct (test s); [|specialize (Hmass _ Hrules); lra]. cbn [length]. rewrite whole_succ.
  destruct (legal_at _ Hrules) as (_ & _ & Hheavy & _). unfold mass_from at 1. rewrite leb_correct by auto.
  lra.
Qed.

End Credits.
