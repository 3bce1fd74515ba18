(** The theorems are not empty: legal algorithms exist, and a lower bound does rule out upper bounds. *)

From Coq Require Import Lia Lqa.
From Recourse Require Import Model Facts.

(** First Fit matches an arriving edge if both its ends are free, and never changes its mind. *)
Definition fits (e : edge) (M : list edge) : bool :=
  if in_dec Nat.eq_dec (fst e) (ends M) then false
  else if in_dec Nat.eq_dec (snd e) (ends M) then false else true.

Fixpoint taken (stream : list event) : list edge :=
  match stream with
  | [] => []
  | Arrive e :: past => if fits e (taken past) then e :: taken past else taken past
  | Depart _ :: past => taken past
  end.

Definition first_fit : algorithm :=
  fun stream => match stream with Arrive e :: past => if fits e (taken past) then [e] else [] | _ => [] end.

Lemma matched_first_fit m stream :
  legal_stream m first_fit stream -> matched (play first_fit stream) = taken stream.
Proof.
  induction stream as [|x past IH]; [easy|]. intros [Hpast%IH Hx].
  pose proof (matched_after _ _ _ Hx) as Hsame. cbn [play taken].
  destruct x as [[u v] | e]; cbn [first_fit]; [destruct fits|]; try (rewrite matched_flip_nil; congruence).
  rewrite <- Hpast. unfold matched at 1. change (edges _) with ((u, v) :: edges (play first_fit past)).
  cbn [filter].
  rewrite type_flip_in, type_arrive_same by now left. cbn [Nat.odd Nat.even negb]. f_equal.
  apply filter_ext_in. intros f Hf. assert (f <> (u, v)) by (intros ->; now apply Hx in Hf).
  rewrite type_flip_out, type_arrive_other; simpl; intuition.
Qed.

Lemma taken_matching m stream : legal_stream m first_fit stream -> NoDup (ends (taken stream)).
Proof.
  induction stream as [|[[u v] | e] past IH]; [constructor | |]; intros [Hpast%IH Hx]; [|easy].
  cbn [taken]. unfold fits. do 2 (destruct in_dec; [easy|]). repeat constructor; simpl in *; intuition.
Qed.

Lemma taken_maximal stream e :
  In e (edges (play first_fit stream)) -> exists v, touches v e /\ In v (ends (taken stream)).
Proof.
  induction stream as [|[f | f] past IH]; [easy | | now intros [He%IH _]%in_remove].
  cbn [taken]. intros [-> | (v & Hv & Hends)%IH].
  - unfold fits, touches. do 2 (destruct in_dec; [eauto|]). exists (fst e). simpl. auto.
  - exists v. destruct fits; simpl; auto.
Qed.

Lemma first_fit_legal m k : 0 < k -> legal_algorithm m k first_fit.
Proof.
  intros Hk x past Hstream. pose proof (taken_matching _ _ Hstream) as Hmatching.
  rewrite <- (matched_first_fit m) in Hmatching by easy. split; [|split; [|easy]].
  - destruct x; simpl; [destruct fits|]; now repeat constructor.
  - destruct x as [e|]; cbn [first_fit]; [destruct fits|]; try easy.
    intros f [<- | []]. rewrite type_arrive_same. simpl. auto.
Qed.

Lemma matching_below_cover M (C : list vertex) :
  NoDup (ends M) -> (forall e, In e M -> exists v, touches v e /\ In v C) -> length M <= length C.
Proof.
  intros HM Hcover. enough (exists L, length L = length M /\ NoDup L /\ incl L C /\ incl L (ends M))
    as (L & <- & HL & HC & _) by now apply NoDup_incl_length.
  induction M as [|e M IH]; [exists []; now repeat constructor|].
  apply (NoDup_app_iff [fst e; snd e]) in HM as (_ & HM & Hapart).
  destruct IH as (L & Hlength & HL & HC & Hends); auto using in_cons.
  destruct (Hcover e (in_eq _ _)) as (v & Hv & HvC).
  assert (In v [fst e; snd e]) by (destruct Hv; simpl; auto).
  exists (v :: L). repeat split; [simpl; lia | | now apply incl_cons |].
  - constructor; [|easy]. intros HvL. apply (Hapart v); auto.
  - intros w [<- | Hw]; apply (in_or_app [fst e; snd e]); auto.
Qed.

Theorem first_fit_has_ratio_2 : forall m k, 0 < k -> upper_bound m k 2.
Proof.
  intros m k Hk. exists first_fit. split; [now apply first_fit_legal|]. intros stream M Hstream [Hin HM].
  rewrite (matched_first_fit m) by easy.
  assert (H : length M <= length (ends (taken stream))) by auto using matching_below_cover, taken_maximal.
  rewrite length_ends in H. unfold size. change 2%Q with (inject_Z 2). rewrite <- inject_Z_mult, <- Zle_Qle.
  lia.
Qed.

Theorem bounds_do_not_cross : forall m k c c', lower_bound m k c -> upper_bound m k c' -> (c <= c')%Q.
Proof.
  intros m k c c' Hlower (A & HA & Hupper). apply Qnot_lt_le. intros Hless.
  destruct (Hlower A c' 0%Q HA Hless) as (stream & M & Hstream & HM & Hdefeat).
  specialize (Hupper stream M Hstream HM). lra.
Qed.
