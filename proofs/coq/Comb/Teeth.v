(** The adversary's matching y of the spine, and the teeth that complete it to a perfect matching. *)

From Coq Require Import Lia.
From Recourse Require Import Model Facts Comb.Sums Comb.Shape.

(** y tells for each spine edge whether the adversary has it. *)
Record spine_matching (W : nat) (y : nat -> bool) : Prop := {
  none_before : y 0 = false;
  none_after : y W = false;
  apart : forall i, y i && y (S i) = false }.

Definition uncovered (y : nat -> bool) (i : nat) : bool := negb (y i || y (S i)).
Definition odd_tooth (roots : list nat) (i : nat) : bool := Nat.odd (height roots i).
Definition on_spine (W : nat) (roots : list nat) : Prop := forall i, In i roots -> i < W.
Definition vertices (W : nat) (roots : list nat) : nat := W + length roots.

(** A tooth is odd exactly where y leaves its root uncovered. *)
Definition fits (W : nat) (y : nat -> bool) (roots : list nat) : Prop :=
  on_spine W roots /\ forall i, i < W -> odd_tooth roots i = uncovered y i.

(** The adversary switches to y by one arrival at each tooth of the wrong parity. *)
Definition refit (W : nat) (y : nat -> bool) (roots : list nat) : list nat :=
  filter (fun i => xorb (odd_tooth roots i) (uncovered y i)) (seq 0 W) ++ roots.

Lemma refit_fits W y roots : on_spine W roots -> fits W y (refit W y roots).
Proof.
  intros Hroots. split.
  - intros i [[Hi%in_seq _]%filter_In | Hi]%in_app_iff; [lia | auto].
  - intros i Hi%Nat.ltb_lt. unfold refit, odd_tooth.
    rewrite occurrences_app, occurrences_filter, Hi, Nat.odd_add.
    now destruct (Nat.odd (height roots i)), (uncovered y i).
Qed.

Lemma refit_vertices W y roots :
  vertices W (refit W y roots) =
  vertices W roots + sum W (fun i => bit (xorb (odd_tooth roots i) (uncovered y i))).
Proof. unfold vertices, refit. rewrite app_length, count_filter. lia. Qed.

Lemma vertices_by_teeth W roots : on_spine W roots -> vertices W roots = sum W (fun i => 1 + height roots i).
Proof. intros H. unfold vertices. rewrite sum_add, sum_const, sum_occurrences; [lia | easy]. Qed.

(** * The perfect matching *)

(** Every other edge of a tooth, from its tip down. It covers the root if the length is odd. *)
Lemma tooth_matching i n :
  exists M, NoDup (ends M) /\ 2 * length M = n + bit (Nat.odd n) /\
    forall e, In e M -> exists h, e = tooth i h /\ h < n /\ (h = 0 -> Nat.odd n = true).
Proof.
  induction n as [[|[|n]] IH] using lt_wf_ind.
  - exists []. repeat split; [constructor | easy].
  - exists [tooth i 0]. repeat split.
    + repeat constructor; [|easy]. now intros [[]%node_inj | []].
    + intros e [<- | []]. eauto.
  - destruct (IH n) as (M & HM & Hlength & Hedges); [lia|].
    exists (tooth i (S n) :: M). rewrite Nat.odd_succ_succ. repeat split.
    + assert (Hlow : forall h, n < h -> ~ In (node i h) (ends M)).
      { intros h Hh (e & (l & -> & Hl & _)%Hedges & [[_ E]%node_inj | [_ E]%node_inj])%in_ends; lia. }
      constructor; [|constructor; [apply Hlow; lia | easy]].
      intros [[_ E]%node_inj | H]; [lia | revert H; apply Hlow; lia].
    + simpl length. lia.
    + intros e [<- | (h & -> & Hh & Hodd)%Hedges]; [exists (S n) | exists h]; repeat split; auto; lia.
Qed.

Section Perfect.
Variables (W : nat) (y : nat -> bool) (roots : list nat).
Hypothesis y_matching : spine_matching W y.
Hypothesis y_fits : fits W y roots.

(** The vertices that are matched once the first n teeth, and the edges of y after them, are taken. *)
Definition taken (n : nat) (v : vertex) : Prop := root_of v < n \/ v = node n 0 /\ y n = true.

Definition partial (n : nat) (M : list edge) : Prop :=
  incl M (comb W roots) /\ NoDup (ends M) /\ (forall v, In v (ends M) -> taken n v) /\
  2 * length M = sum n (fun i => 1 + height roots i) + bit (y n).

Lemma partial_step n M : n < W -> partial n M -> exists M', partial (S n) M'.
Proof.
  intros Hn (Hincl & HM & Htaken & Hlength).
  destruct (tooth_matching n (height roots n)) as (T & HT & Hsize & Htooth).
  pose proof (proj2 y_fits n Hn) as Hodd. unfold odd_tooth in Hodd. rewrite Hodd in Hsize, Htooth.
  pose proof (apart _ _ y_matching n) as Hapart. unfold uncovered in *.
  assert (Hends : forall v, In v (ends T) -> exists h, v = node n h /\ (h = 0 -> y n || y (S n) = false)).
  { intros v (e & (h & -> & _ & Hroot)%Htooth & [-> | ->])%in_ends; [exists h | now exists (S h)].
    now rewrite <- negb_true_iff. }
  assert (Hboth : NoDup (ends (T ++ M))).
  { rewrite ends_app. apply NoDup_app_iff. repeat split; auto.
    intros v (h & -> & Hroot)%Hends [Hlow | [[_ E]%node_inj Hy]]%Htaken.
    - rewrite root_of_node in Hlow. lia.
    - rewrite Hy in Hroot. now apply Hroot in E. }
  assert (Hlow : forall v, In v (ends (T ++ M)) -> root_of v < S n).
  { intros v. rewrite ends_app, in_app_iff.
    intros [(h & -> & _)%Hends | [H | [-> _]]%Htaken]; rewrite ?root_of_node; lia. }
  assert (Hin : incl (T ++ M) (comb W roots)).
  { apply incl_app; [|easy]. intros e (h & -> & Hh & _)%Htooth. apply in_comb. eauto. }
  unfold partial, taken. cbn [sum]. destruct (y (S n)) eqn:Hnext.
  - rewrite andb_true_r in Hapart. rewrite Hapart in *. exists (spine (S n) :: T ++ M).
    change (ends (spine (S n) :: T ++ M)) with (node (n - 0) 0 :: node (S n) 0 :: ends (T ++ M)).
    rewrite Nat.sub_0_r. repeat split.
    + apply incl_cons; [apply spine_in_comb | easy].
      enough (S n <> W) by lia. intros E. now rewrite E, (none_after _ _ y_matching) in Hnext.
    + constructor; [|constructor; [|easy]].
      * intros [[E _]%node_inj | H]; [lia|]. rewrite ends_app, in_app_iff in H.
        destruct H as [(h & [_ <-]%node_inj & Hroot)%Hends | [H | [_ H]]%Htaken];
          [now discriminate Hroot | rewrite root_of_node in H; lia | congruence].
      * intros H%Hlow. rewrite root_of_node in H. lia.
    + intros v [<- | [<- | H]]; rewrite ?root_of_node; auto.
    + simpl length. rewrite app_length. simpl in Hsize, Hlength |- *. lia.
  - exists (T ++ M). repeat split; auto. rewrite app_length. destruct (y n); simpl in *; lia.
Qed.

Lemma perfect_matching :
  exists M, incl M (comb W roots) /\ NoDup (ends M) /\ 2 * length M = vertices W roots.
Proof.
  assert (H : forall n, n <= W -> exists M, partial n M).
  { induction n as [|n IH]; intros Hn.
    - exists []. unfold partial. rewrite (none_before _ _ y_matching). repeat split; try easy. constructor.
    - destruct IH as [M HM]; [lia|]. now apply (partial_step n M). }
  destruct (H W (le_n W)) as (M & Hincl & HM & _ & Hlength). exists M. repeat split; auto.
  rewrite Hlength, (none_after _ _ y_matching), vertices_by_teeth by apply y_fits. apply Nat.add_0_r.
Qed.

End Perfect.
