(** A knapsack over walks: no walk that costs less than a budget gains more than a limit.
    It keeps, for walks of each length and each last node, those that no other beats in both cost and gain. *)

From Coq Require Import List ZArith Lia Bool.
Import ListNotations.
Local Open Scope Z_scope.

Definition total {T} (f : T -> Z) (l : list T) : Z := fold_right (fun x rest => f x + rest) 0 l.

Section Knapsack.
Context {node move : Type} (same : node -> node -> bool).
Hypothesis same_true : forall a b, same a b = true -> a = b.

(** * Dropping the beaten *)

Definition point : Type := node * (Z * Z).

Definition beats (x y : Z * Z) : bool := if fst x <=? fst y then snd y <=? snd x else false.

Definition covers (l : list point) (y : point) : Prop :=
  exists x, In (fst y, x) l /\ beats x (snd y) = true.

(** A front lists the unbeaten pairs of one node, by rising cost and gain. That order makes merging quick,
    but soundness does not depend on it. *)
Definition front : Set := list (Z * Z).

Fixpoint merge (xs : front) : front -> front :=
  fix with_xs ys :=
    match xs, ys with
    | [], _ => ys
    | _, [] => xs
    | x :: more_xs, y :: more_ys =>
        if fst x <=? fst y
        then if snd y <=? snd x then with_xs more_ys else x :: merge more_xs ys
        else if snd x <=? snd y then merge more_xs ys else y :: with_xs more_ys
    end.

Fixpoint add (fronts : list (node * front)) (new : node * front) : list (node * front) :=
  match fronts with
  | [] => [new]
  | (n, xs) :: rest => if same n (fst new) then (n, merge xs (snd new)) :: rest else (n, xs) :: add rest new
  end.

Definition points (fronts : list (node * front)) : list point :=
  flat_map (fun '(n, xs) => map (pair n) xs) fronts.

Definition prune (l : list point) : list point :=
  points (fold_left add (map (fun y => (fst y, [snd y])) l) []).

Lemma beats_iff x y : beats x y = true <-> fst x <= fst y /\ snd y <= snd x.
Proof.
  unfold beats. destruct (Z.leb_spec (fst x) (fst y)); rewrite ?Z.leb_le; [tauto | split; [easy | lia]].
Qed.

Lemma covers_in l y : In y l -> covers l y.
Proof. exists (snd y). destruct y. rewrite beats_iff. split; [easy | lia]. Qed.

Lemma covers_trans l l' y : covers l y -> (forall x, In x l -> covers l' x) -> covers l' y.
Proof.
  intros (x & Hx & Hxy) H. destruct (H _ Hx) as (z & Hz & Hzx). exists z. rewrite beats_iff in *. simpl in *.
  split; [easy | lia].
Qed.

Lemma merge_beats xs ys z : In z xs \/ In z ys -> exists w, In w (merge xs ys) /\ beats w z = true.
Proof.
  setoid_rewrite beats_iff. revert ys z.
  induction xs as [|x xs IHxs]; intros ys; induction ys as [|y ys IHys]; intros z Hz;
    try (exists z; simpl in *; split; [tauto | lia]).
  change (merge (x :: xs) (y :: ys)) with
    (if fst x <=? fst y
     then if snd y <=? snd x then merge (x :: xs) ys else x :: merge xs (y :: ys)
     else if snd x <=? snd y then merge xs (y :: ys) else y :: merge (x :: xs) ys).
  destruct (Z.leb_spec (fst x) (fst y));
    [destruct (Z.leb_spec (snd y) (snd x)) | destruct (Z.leb_spec (snd x) (snd y))].
  - destruct Hz as [Hz | [<- | Hz]]; auto.
    destruct (IHys x) as (w & ? & ?); [simpl; auto|]. exists w. split; [easy | lia].
  - destruct Hz as [[<- | Hz] | Hz]; [exists x; simpl; split; [auto | lia] | ..];
      destruct (IHxs (y :: ys) z) as (w & ? & ?); auto; exists w; simpl; auto.
  - destruct Hz as [[<- | Hz] | Hz]; auto.
    destruct (IHxs (y :: ys) y) as (w & ? & ?); [simpl; auto|]. exists w. split; [easy | lia].
  - destruct Hz as [Hz | [<- | Hz]]; [| exists y; simpl; split; [auto | lia] |];
      destruct (IHys z) as (w & ? & ?); auto; exists w; simpl; auto.
Qed.

Lemma in_points n x fronts : In (n, x) (points fronts) <-> exists xs, In (n, xs) fronts /\ In x xs.
Proof.
  unfold points. rewrite in_flat_map. split.
  - intros ([m xs] & ? & (y & [= -> ->] & ?)%in_map_iff). eauto.
  - intros (xs & ? & ?). exists (n, xs). auto using in_map.
Qed.

Lemma add_covers fronts new z : In z (points (new :: fronts)) -> covers (points (add fronts new)) z.
Proof.
  destruct new as [m ys]. induction fronts as [|[n xs] rest IH]; [apply covers_in|]. cbn [add fst snd].
  destruct (same n m) eqn:E; [apply same_true in E as ->|]; simpl in *; rewrite !in_app_iff in *.
  - intros [(x & <- & Hx)%in_map_iff | [(x & <- & Hx)%in_map_iff | Hz]];
      [| | apply covers_in; auto using in_or_app];
      destruct (merge_beats xs ys x) as (w & ? & ?); auto; exists w; auto using in_or_app, in_map.
  - intros [Hz | [Hz | Hz]]; [| apply covers_in; auto using in_or_app |];
      (apply (covers_trans (points (add rest (m, ys)))); auto using covers_in, in_or_app).
Qed.

Lemma gathering_covers l y : In y (points l) -> covers (points (fold_left add l [])) y.
Proof.
  induction l as [|x l IH] using rev_ind; [easy|]. rewrite fold_left_app. unfold points at 1.
  rewrite flat_map_app. cbn [flat_map fold_left]. rewrite app_nil_r.
  intros [Hy%IH | Hy]%in_app_or; [apply (covers_trans _ _ _ Hy); intros|]; apply add_covers, in_or_app; auto.
Qed.

Lemma prune_covers l y : In y l -> covers (prune l) y.
Proof.
  destruct y as [n x]. intros H. apply gathering_covers, in_points. exists [x].
  split; [exact (in_map (fun y => (fst y, [snd y])) _ _ H) | now left].
Qed.

(** * The search *)

Variables (moves : node -> list move) (target : move -> node) (cost gain : move -> Z).

(** What it gains to end at a node, if a walk may end there. *)
Variable finish : node -> option Z.
Variables budget limit : Z.

Inductive walk : node -> list move -> node -> Prop :=
| stay n : walk n [] n
| go n x xs last : In x (moves n) -> 0 <= cost x -> walk (target x) xs last -> walk n (x :: xs) last.

Definition best_moves (n : node) : list point :=
  prune (map (fun x => (target x, (cost x, gain x))) (moves n)).

Fixpoint look_up (cache : list (node * list point)) (n : node) : list point :=
  match cache with [] => best_moves n | (m, l) :: rest => if same m n then l else look_up rest n end.

(** The pairs of a front after one more move, as far as they stay within the budget. *)
Definition shift (c g : Z) (xs : front) : front :=
  filter (fun x => fst x <? budget) (map (fun x => (fst x + c, snd x + g)) xs).

Definition extend cache (from : node * front) : list (node * front) :=
  flat_map (fun '(m, (c, g)) => match shift c g (snd from) with [] => [] | ys => [(m, ys)] end)
    (look_up cache (fst from)).

Definition within_limit (y : point) : bool :=
  match finish (fst y) with Some bonus => snd (snd y) + bonus <=? limit | None => true end.

Fixpoint search cache (rounds : nat) (layer : list (node * front)) : bool :=
  match layer, rounds with
  | [], _ => true
  | _, O => false
  | _, S later =>
      if forallb within_limit (points layer)
      then search cache later (fold_left add (flat_map (extend cache) layer) [])
      else false
  end.

(** The best moves from the [likely] nodes are worked out once. Any list will do. *)
Definition knapsack (likely : list node) (rounds : nat) (start : node) : bool :=
  search (map (fun n => (n, best_moves n)) likely) rounds [(start, [(0, 0)])].

Lemma look_up_right likely n : look_up (map (fun n => (n, best_moves n)) likely) n = best_moves n.
Proof.
  induction likely as [|m l IH]; simpl; [easy|].
  destruct (same m n) eqn:E; [now apply same_true in E as -> | easy].
Qed.

Lemma walk_cost n xs last : walk n xs last -> 0 <= total cost xs.
Proof. induction 1; simpl; lia. Qed.

Lemma extend_reaches cache layer n c g m c' g' :
  In (n, (c, g)) (points layer) -> In (m, (c', g')) (look_up cache n) -> c + c' < budget ->
  In (m, (c + c', g + g')) (points (flat_map (extend cache) layer)).
Proof.
  intros (xs & Hfront & Hx)%in_points Hmove Hcheap. apply in_points. exists (shift c' g' xs).
  assert (Hshifted : In (c + c', g + g') (shift c' g' xs)).
  { apply filter_In. split; [exact (in_map _ _ _ Hx) | now apply Z.ltb_lt]. }
  split; [|easy]. apply in_flat_map. exists (n, xs). split; [easy|].
  apply in_flat_map. exists (m, (c', g')). split; [easy|]. simpl. destruct (shift c' g' xs); [easy | now left].
Qed.

Lemma search_sound cache n xs last bonus :
  (forall n, look_up cache n = best_moves n) -> walk n xs last -> finish last = Some bonus ->
  forall rounds layer c g, search cache rounds layer = true -> covers (points layer) (n, (c, g)) ->
  c + total cost xs < budget -> g + total gain xs + bonus <= limit.
Proof.
  intros Hcache Hwalk Hbonus. induction Hwalk as [n | n x xs last Hx Hcost Hwalk IH];
    intros rounds layer c g Hsearch ([c' g'] & Hin & Hbeats) Hcheap; rewrite beats_iff in Hbeats; simpl in *.
  all: assert (exists later, forallb within_limit (points layer) = true /\
                search cache later (fold_left add (flat_map (extend cache) layer) []) = true)
         as (later & Hlimit & Hlater)
    by (destruct layer, rounds; try easy; cbn [search] in Hsearch; destruct forallb; now eauto).
  - rewrite forallb_forall in Hlimit. apply Hlimit in Hin. unfold within_limit in Hin. simpl in Hin.
    rewrite Hbonus, Z.leb_le in Hin. lia.
  - rewrite Z.add_assoc. apply (IH Hbonus later _ (c + cost x) _ Hlater); [|lia].
    destruct (prune_covers _ _ (in_map (fun x => (target x, (cost x, gain x))) _ _ Hx))
      as ([c2 g2] & Hmove & Hbest).
    rewrite beats_iff in Hbest. simpl in Hbest, Hmove. pose proof (walk_cost _ _ _ Hwalk).
    apply (covers_trans (points (flat_map (extend cache) layer))); [|apply gathering_covers].
    exists (c' + c2, g' + g2). rewrite beats_iff. split; [|simpl; lia].
    apply (extend_reaches _ _ n); [easy | now rewrite Hcache | lia].
Qed.

Lemma knapsack_sound likely rounds start xs last bonus :
  knapsack likely rounds start = true -> walk start xs last -> finish last = Some bonus ->
  total cost xs < budget -> total gain xs + bonus <= limit.
Proof.
  intros H Hwalk Hbonus. apply (search_sound _ _ _ _ _ (look_up_right likely) Hwalk Hbonus _ _ 0 0 H).
  apply covers_in, in_eq.
Qed.

End Knapsack.
