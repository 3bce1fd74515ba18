(** Applying disjoint augmenting paths all at once leaves a matching. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Priced.Paths.

(** The edges N replace the matched edges O. They cover the same vertices, and the free [tips]. *)
Record exchange (g : graph) (N O : list edge) (tips : list vertex) : Prop := {
  exchange_new : forall e, In e N -> In e (edges g) /\ ~ In e (matched g);
  exchange_old : incl O (matched g);
  exchange_ends : Permutation (ends N) (tips ++ ends O);
  exchange_tips : forall v, In v tips -> ~ In v (ends (matched g));
  exchange_distinct : NoDup (ends N) }.

Lemma paths_exchange g M Ps :
  incl M (edges g) -> disjoint_paths (matched g) M Ps ->
  exists tips, exchange g (flat_map new Ps) (flat_map old Ps) tips /\ length tips = 2 * length Ps.
Proof.
  intros HM [Hall Hdistinct]. induction Hall as [|P Ps (s & t & [Halt Hs Ht Hnew Hold]) _ IH].
  - now exists [].
  - destruct IH as (tips & [Hnews Holds Hends Htips _] & Hcount); [now apply NoDup_app_iff in Hdistinct|].
    exists (s :: t :: tips). split; [split | simpl; lia].
    + intros e [[]%Hnew | ?]%in_app_iff; auto.
    + now apply incl_app.
    + apply alternates_ends in Halt. cbn [flat_map]. by_counting.
    + intros v [<- | [<- | ?]]; auto.
    + replace (ends _) with (flat_map vertices (P :: Ps)); [easy|].
      generalize (P :: Ps). induction l as [|R l IH]; simpl; now rewrite ?ends_app, ?IH.
Qed.

Lemma disjoint_paths_filter A M f Ps : disjoint_paths A M Ps -> disjoint_paths A M (filter f Ps).
Proof.
  apply disjoint_paths_split with (found := filter (fun P => negb (f P)) Ps).
  induction Ps as [|P Ps IH]; simpl; [easy|]. destruct (f P); simpl; auto using Permutation_cons_app.
Qed.

Section Exchange.
Context {k g N O tips} (Hg : valid k g) (Hx : exchange g N O tips).

(** The matched edges that stay matched. *)
Definition kept : list edge := filter (fun e => if in_dec edge_eq_dec e O then false else true) (matched g).

Lemma in_kept e : In e kept <-> In e (matched g) /\ ~ In e O.
Proof. unfold kept. rewrite filter_In. destruct in_dec; intuition congruence. Qed.

Lemma old_distinct : NoDup (ends O).
Proof. destruct Hx as [_ _ Hends _ H]. now rewrite Hends, NoDup_app_iff in H. Qed.

Lemma old_in_new v : In v (ends O) -> In v (ends N).
Proof. rewrite (exchange_ends _ _ _ _ Hx). auto with datatypes. Qed.

Lemma matched_is_old v e : In v (ends N) -> In e (matched g) -> touches v e -> In e O.
Proof.
  destruct Hx as [_ Hold Hends Htips _]. rewrite Hends, in_app_iff, in_ends.
  intros [Hv%Htips | (f & Hf & Hvf)] He Hve.
  - destruct Hv. apply in_ends. eauto.
  - rewrite (matching_unique (matched g) v e f); auto. apply Hg.
Qed.

Lemma kept_apart v : In v (ends N) -> ~ In v (ends kept).
Proof. intros Hv (e & [He Hout]%in_kept & Hve)%in_ends. eauto using matched_is_old. Qed.

Lemma kept_distinct : NoDup (ends kept).
Proof.
  apply (matching_incl _ (matched g)); [apply Hg | | apply incl_filter].
  apply NoDup_filter, matching_NoDup, Hg.
Qed.

Lemma new_and_kept_distinct : NoDup (ends (N ++ kept)).
Proof.
  rewrite ends_app, NoDup_app_iff. repeat split; [apply Hx | apply kept_distinct | apply kept_apart].
Qed.

Lemma matched_before : Permutation (matched g) (O ++ kept).
Proof.
  apply NoDup_Permutation; [apply matching_NoDup, Hg | |].
  - apply NoDup_app_iff. repeat split; auto using matching_NoDup, old_distinct, kept_distinct.
    now intros e He []%in_kept.
  - intros e. rewrite in_app_iff, in_kept. pose proof (exchange_old _ _ _ _ Hx e).
    destruct (in_dec edge_eq_dec e O); tauto.
Qed.

Lemma matched_afterwards : Permutation (matched (flip (N ++ O) g)) (N ++ kept).
Proof.
  apply NoDup_Permutation; [apply NoDup_filter, Hg | apply matching_NoDup, new_and_kept_distinct |].
  intros e. rewrite in_matched_flip, !in_app_iff, in_kept.
  pose proof (exchange_new _ _ _ _ Hx e). pose proof (exchange_old _ _ _ _ Hx e).
  pose proof (matched_incl g e). destruct (in_dec edge_eq_dec e (matched g)); tauto.
Qed.

Lemma length_afterwards : 2 * length (matched (flip (N ++ O) g)) = 2 * length (matched g) + length tips.
Proof.
  pose proof (Permutation_length (exchange_ends _ _ _ _ Hx)) as H. rewrite app_length, !length_ends in H.
  rewrite (Permutation_length matched_afterwards), (Permutation_length matched_before), !app_length. lia.
Qed.

Lemma exchange_legal : (forall e, In e (N ++ O) -> type g e < k) -> legal_reply k g (N ++ O).
Proof.
  intros Hunblocked. pose proof Hx as [Hnew Hold _ _ Hdistinct]. split; [|split].
  - apply NoDup_app_iff. repeat split; auto using matching_NoDup, old_distinct.
    now intros e [_ ?]%Hnew ?%Hold.
  - intros e He. split; [|auto].
    apply in_app_or in He as [He | He%Hold]; [now apply Hnew | now apply matched_incl].
  - unfold ends. rewrite matched_afterwards. apply new_and_kept_distinct.
Qed.

End Exchange.
