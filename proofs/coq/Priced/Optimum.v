(** A maximum matching, by trying every set of edges. *)

From Coq Require Import Lia ListDec.
From Recourse Require Import Model Facts.

Definition maximum_in (g : graph) (M : list edge) : Prop :=
  matching_in g M /\ forall N, matching_in g N -> length N <= length M.

Fixpoint sublists {T} (l : list T) : list (list T) :=
  match l with [] => [[]] | x :: l => map (cons x) (sublists l) ++ sublists l end.

Definition better (M N : list edge) : list edge :=
  if NoDup_dec Nat.eq_dec (ends M) then if le_dec (length M) (length N) then N else M else N.

Definition optimum (g : graph) : list edge := fold_right better [] (sublists (edges g)).

Lemma sublists_incl {T} (l s : list T) : In s (sublists l) -> incl s l.
Proof.
  revert s. induction l as [|x l IH]; simpl; intros s.
  - now intros [<- | []].
  - intros [(r & <- & ?)%in_map_iff | ?]%in_app_iff; auto with datatypes.
Qed.

Lemma filter_in_sublists {T} f (l : list T) : In (filter f l) (sublists l).
Proof. induction l as [|x l IH]; simpl; [auto|]. destruct (f x); auto using in_map with datatypes. Qed.

Lemma best_of g Ms :
  (forall M, In M Ms -> incl M (edges g)) ->
  matching_in g (fold_right better [] Ms) /\
  forall M, In M Ms -> NoDup (ends M) -> length M <= length (fold_right better [] Ms).
Proof.
  induction Ms as [|M Ms IH]; simpl; intros Hincl.
  - repeat split; try easy. constructor.
  - destruct IH as [Hbest Hlongest]; [auto|]. set (best := fold_right better [] Ms) in *.
    unfold better. destruct NoDup_dec; [destruct le_dec|];
      (split; [unfold matching_in; auto | intros N [<- | HN] HD; [|specialize (Hlongest N HN HD)]; easy ||
        lia]).
Qed.

Lemma optimum_maximum k g : valid k g -> maximum_in g (optimum g).
Proof.
  intros Hg. destruct (best_of g _ (sublists_incl (edges g))) as [Hmatching Hlongest].
  split; [easy|]. intros N [Hincl HN].
  pose (sorted := filter (fun e => if in_dec edge_eq_dec e N then true else false) (edges g)).
  assert (Hsame : forall e, In e sorted <-> In e N).
  { intros e. unfold sorted. rewrite filter_In. specialize (Hincl e). destruct in_dec; intuition congruence. }
  transitivity (length sorted).
  - apply NoDup_incl_length; [now apply matching_NoDup | intros e; apply Hsame].
  - apply Hlongest; [apply filter_in_sublists|].
    apply (matching_incl _ N); [easy | apply NoDup_filter, Hg | intros e; apply Hsame].
Qed.
