(** The rules of Model.v as programs, so that real games can be run through them. *)

From Recourse Require Import Model.

Definition has (L : list edge) (e : edge) : bool := if in_dec edge_eq_dec e L then true else false.

Fixpoint no_repeats {T} dec (l : list T) : bool :=
  match l with [] => true | x :: rest => if in_dec dec x rest then false else no_repeats dec rest end.

Definition is_matching_in (g : graph) (M : list edge) : bool :=
  forallb (has (edges g)) M && no_repeats Nat.eq_dec (ends M).

Definition is_legal_event (m : model) (g : graph) (x : event) : bool :=
  match x, m with
  | Arrive (u, v), _ => negb (u =? v) && negb (has (edges g) (u, v)) && negb (has (edges g) (v, u))
  | Depart e, LimitedDeparture => has (edges g) e && negb (has (matched g) e)
  | Depart _, Arrival => false
  end.

Definition is_legal_reply (k : nat) (g : graph) (F : list edge) : bool :=
  no_repeats edge_eq_dec F && forallb (fun e => has (edges g) e && (type g e <? k)) F &&
  no_repeats Nat.eq_dec (ends (matched (flip F g))).

Lemma has_iff L e : has L e = true <-> In e L.
Proof. unfold has. now destruct in_dec. Qed.

Lemma no_repeats_iff {T} dec (l : list T) : no_repeats dec l = true <-> NoDup l.
Proof.
  induction l as [|x l IH]; simpl; [now repeat constructor|]. rewrite NoDup_cons_iff.
  destruct in_dec; now try rewrite IH.
Qed.

Theorem referee_is_the_model : forall m k g x F M,
  (is_legal_event m g x = true <-> legal_event m g x) /\
  (is_legal_reply k g F = true <-> legal_reply k g F) /\
  (is_matching_in g M = true <-> matching_in g M).
Proof.
  intros m k g x F M. split; [|split].
  - destruct x as [[u v] | e]; [|destruct m; [now split; [|intros []]|]]; simpl;
      rewrite !andb_true_iff, !negb_true_iff, <- !not_true_iff_false, !has_iff, ?Nat.eqb_eq; tauto.
  - unfold is_legal_reply, legal_reply. rewrite !andb_true_iff, !no_repeats_iff, forallb_forall.
    setoid_rewrite andb_true_iff. setoid_rewrite has_iff. setoid_rewrite Nat.ltb_lt. tauto.
  - unfold is_matching_in, matching_in. rewrite andb_true_iff, no_repeats_iff, forallb_forall.
    now setoid_rewrite has_iff.
Qed.

(** The algorithm that gives the listed replies in turn. *)
Definition scripted (replies : list (list edge)) : algorithm :=
  fun stream => nth (length stream - 1) replies [].

Inductive verdict := Legal (alg : nat) | IllegalEvent | IllegalReply.

(** A verdict on each of the coming events, up to the first fault. *)
Fixpoint judge (m : model) (k : nat) (A : algorithm) (past coming : list event) : list verdict :=
  match coming with
  | [] => []
  | x :: rest =>
      if negb (is_legal_event m (play A past) x) then [IllegalEvent]
      else if negb (is_legal_reply k (after x (play A past)) (A (x :: past))) then [IllegalReply]
      else Legal (length (matched (play A (x :: past)))) :: judge m k A (x :: past) rest
  end.
