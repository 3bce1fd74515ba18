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

Fixpoint any_beats (xs : list (Z * Z)) (y : Z * Z) : bool :=
  match xs with [] => false | x :: rest => if beats x y then true else any_beats rest y end.

Fixpoint insert (groups : list (node * list (Z * Z))) (y : point) : list (node * list (Z * Z)) :=
  match groups with
  | [] => [(fst y, [snd y])]
  | (n, xs) :: rest =>
      if same n (fst y)
      then (n, if any_beats xs (snd y) then xs else snd y :: filter (fun x =>
        negb (beats (snd y) x)) xs) :: rest
      else (n, xs) :: insert rest y
  end.

Definition ungroup (groups : list (node * list (Z * Z))) : list point :=
  flat_map (fun group => map (pair (fst group)) (snd group)) groups.

Definition prune (l : list point) : list point := ungroup (fold_left insert l []).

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

Lemma any_beats_true xs y : any_beats xs y = true -> exists x, In x xs /\ beats x y = true.
Proof. induction xs as [|x xs IH]; simpl; [easy|]. destruct (beats x y) eqn:E; [eauto | firstorder]. Qed.

Lemma insert_covers groups y z : In z (y :: ungroup groups) -> covers (ungroup (insert groups y)) z.
Proof.
  destruct y as [m y]. induction groups as [|[n xs] rest IH]; [apply covers_in|]. cbn [insert fst snd].
  destruct (same n m) eqn:E; [apply same_true in E as ->|]; cbn [ungroup flat_map fst snd In];
    rewrite in_app_iff.
  - destruct (any_beats xs y) eqn:Hbeaten; intros [<- | [(x & <- & Hx)%in_map_iff | Hz]];
      try (apply covers_in; simpl; auto using in_or_app, in_map; fail).
    + apply any_beats_true in Hbeaten as (x & Hx & Hxy). exists x. auto using in_or_app, in_map.
    + destruct (beats y x) eqn:Hyx; [exists y; simpl; auto|].
      apply covers_in, in_or_app. left. apply in_map. right. apply filter_In. now rewrite Hyx.
  - intros [Hz | [Hz | Hz]]; [| apply covers_in; auto using in_or_app |];
      (apply (covers_trans (ungroup (insert rest (m, y)))); [apply IH; simpl | ]; auto using covers_in,
        in_or_app).
Qed.

Lemma prune_covers l y : In y l -> covers (prune l) y.
Proof.
  unfold prune. induction l as [|x l IH] using rev_ind; [easy|]. rewrite fold_left_app. simpl.
  intros [Hy%IH | [-> | []]]%in_app_or; [apply (covers_trans _ _ _ Hy); intros|]; apply insert_covers; simpl;
    auto.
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

Definition extend cache (y : point) : list point :=
  let '(n, (c, g)) := y in
  flat_map (fun '(m, (c', g')) => if c + c' <? budget then [(m, (c + c', g + g'))] else []) (look_up cache n).

Definition within_limit (y : point) : bool :=
  match finish (fst y) with Some bonus => snd (snd y) + bonus <=? limit | None => true end.

Fixpoint search cache (rounds : nat) (layer : list point) : bool :=
  match layer, rounds with
  | [], _ => true
  | _, O => false
  | _, S later => if forallb within_limit layer
    then search cache later (prune (flat_map (extend cache) layer)) else false
  end.

(** The best moves from the [likely] nodes are worked out once. Any list will do. *)
Definition knapsack (likely : list node) (rounds : nat) (start : node) : bool :=
  search (map (fun n => (n, best_moves n)) likely) rounds [(start, (0, 0))].

Lemma look_up_right likely n : look_up (map (fun n => (n, best_moves n)) likely) n = best_moves n.
Proof.
  induction likely as [|m l IH]; simpl; [easy|].
  destruct (same m n) eqn:E; [now apply same_true in E as -> | easy].
Qed.

Lemma walk_cost n xs last : walk n xs last -> 0 <= total cost xs.
Proof. induction 1; simpl; lia. Qed.

Lemma search_sound cache n xs last bonus :
  (forall n, look_up cache n = best_moves n) -> walk n xs last -> finish last = Some bonus ->
  forall rounds layer c g, search cache rounds layer = true -> covers layer (n, (c, g)) ->
  c + total cost xs < budget -> g + total gain xs + bonus <= limit.
Proof.
  intros Hcache Hwalk Hbonus. induction Hwalk as [n | n x xs last Hx Hcost Hwalk IH];
    intros rounds layer c g Hsearch ([c' g'] & Hin & Hbeats) Hcheap; rewrite beats_iff in Hbeats; simpl in *.
  all: assert (exists later, forallb within_limit layer = true /\
                search cache later (prune (flat_map (extend cache) layer)) = true)
                  as (later & Hlimit & Hlater)
    by (destruct layer, rounds; try easy; cbn [search] in Hsearch; destruct forallb; now eauto).
  - rewrite forallb_forall in Hlimit. apply Hlimit in Hin. unfold within_limit in Hin. simpl in Hin.
    rewrite Hbonus, Z.leb_le in Hin. lia.
  - rewrite Z.add_assoc. apply (IH Hbonus later _ (c + cost x) _ Hlater); [|lia].
    destruct (prune_covers _ _ (in_map (fun x => (target x, (cost x, gain x))) _ _ Hx))
      as ([c2 g2] & Hmove & Hbest).
    rewrite beats_iff in Hbest. simpl in Hbest, Hmove. pose proof (walk_cost _ _ _ Hwalk).
    apply (covers_trans (flat_map (extend cache) layer)); [|apply prune_covers].
    exists (c' + c2, g' + g2). rewrite beats_iff. split; [|simpl; lia].
    apply in_flat_map. exists (n, (c', g')). split; [easy|]. simpl. rewrite Hcache.
    apply in_flat_map. eexists. split; [exact Hmove|]. simpl.
    destruct (Z.ltb_spec (c' + c2) budget); [now left | lia].
Qed.

Lemma knapsack_sound likely rounds start xs last bonus :
  knapsack likely rounds start = true -> walk start xs last -> finish last = Some bonus ->
  total cost xs < budget -> total gain xs + bonus <= limit.
Proof.
  intros H Hwalk Hbonus. apply (search_sound _ _ _ _ _ (look_up_right likely) Hwalk Hbonus _ _ 0 0 H).
  apply covers_in, in_eq.
Qed.

End Knapsack.
