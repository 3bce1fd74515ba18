(** What a string guarantees, wherever it lies, and how its matched edges are regrouped into new pieces. *)

From Coq Require Import Lia Permutation.
From Recourse Require Import Model Facts Forcing.
From Recourse.Certificate Require Import Paths Strings Pieces Rules.

(** * The checker's tests, as propositions *)

Lemma mem_iff i l : mem i l = true <-> In i l.
Proof.
  unfold mem. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq. split; [now intros (j & H & ->) | eauto].
Qed.

Lemma is_watched_true s i : is_watched s i = true -> watched s i.
Proof.
  unfold is_watched, watched. intros [[Hi%Nat.ltb_lt Hl]%andb_prop Hr]%andb_prop.
  repeat split; [easy | intros E -> | intros E Hlast]; rewrite E in *; [easy|].
  now rewrite Hlast, Nat.eqb_refl in Hr.
Qed.

Lemma watched_type_true s t i : watched_type s t i = true -> watched s i /\ t = type_at s i.
Proof. now intros [Ht%Nat.eqb_eq Hi%is_watched_true]%andb_prop. Qed.

Lemma alternates_path ts vs : alternates ts = true -> length vs = S (length ts) -> path vs ts.
Proof.
  revert vs. induction ts as [[|t [|u ts]] IH] using (induction_ltof1 _ (@length nat)); try easy.
  - intros [|a [|b [|]]] Ht E; try easy. now constructor.
  - intros [|a [|b [|c vs]]] [[Ht Hu%negb_true_iff]%andb_prop Hts]%andb_prop E; try easy.
    constructor; try easy. apply IH; [unfold ltof | easy |]; simpl in *; lia.
Qed.

Lemma nowhere_above_length ts real : nowhere_above ts real = true -> length ts = length real.
Proof.
  revert real. induction ts as [|t ts IH]; intros [|u real]; try easy. intros [_ E%IH]%andb_prop. simpl. lia.
Qed.

Lemma length_real_types s ps : length (real_types s ps) = 2 * length ps.
Proof. induction ps; simpl in *; lia. Qed.

Lemma length_corners ps : length (corners ps) = 2 * length ps.
Proof. induction ps; simpl in *; lia. Qed.

Lemma len_result s q : legal_path s q = true -> len (result s q) = S (2 * length (positions q)).
Proof.
  intros [_ E%nowhere_above_length]%andb_prop. unfold len. rewrite E. cbn [length].
  now rewrite length_real_types.
Qed.

(** * The edges of a new path *)

Definition justified (s : string) (vs : list vertex) (L : list (edge * nat)) : Prop :=
  forall e t, In (e, t) L -> t = 0 \/ exists i, watched s i /\ e = edge_at vs i /\ t <= S (type_at s i).

Lemma real_types_justify s vs y ps ts :
  (forall p, In p ps -> watched s p) -> nowhere_above ts (real_types s ps) = true ->
  justified s vs (labelled (map (vertex_at vs) (corners ps) ++ [y]) ts).
Proof.
  revert ts. induction ps as [|p rest IH]; [easy|]. intros [|t [|u ts]] Hwatched; try easy.
  { cbn. now rewrite andb_false_r. }
  intros [Ht%Nat.leb_le [Hu%Nat.leb_le Hts]%andb_prop]%andb_prop.
  pose proof (Hwatched p (in_eq _ _)) as Hp. destruct rest as [|q rest].
  - intros e t' [[= <- <-] | [[= <- <-] | []]]; [right; now exists p | simpl in Hu; lia].
  - intros e t' [[= <- <-] | [[= <- <-] | H]]; [right; now exists p | | apply (IH ts); auto using in_cons].
    unfold neighbour_follows in Hu. destruct (Nat.eqb_spec q (2 + p)) as [-> | _]; [right | lia].
    exists (S p). split; [|easy]. destruct (Hwatched (2 + p)) as [Hq _]; [simpl; auto|].
    repeat split; lia.
Qed.

Lemma kept_by_links vs y ps :
  incl (map (edge_at vs) (kept_by ps)) (links (map (vertex_at vs) (corners ps) ++ [y])).
Proof.
  induction ps as [|p [|q rest] IH]; [easy | intros e [<- | []]; now left |].
  change (kept_by (p :: q :: rest)) with (p :: (if q =? 2 + p then [S p] else []) ++ kept_by (q :: rest)).
  intros e [<- | He]; [now left | right]. rewrite map_app in He.
  apply in_app_or in He as [He | He]; [left | right; now apply IH].
  destruct (Nat.eqb_spec q (2 + p)) as [-> | _]; [now destruct He | easy].
Qed.

Lemma split_list {T} (l : list T) a b :
  length l = a + b -> exists l1 l2, l = l1 ++ l2 /\ length l1 = a /\ length l2 = b.
Proof.
  intros E. exists (firstn a l), (skipn a l). rewrite firstn_skipn, firstn_length, skipn_length.
  split; [easy | lia].
Qed.

Section Guarantees.
Variables (m : model) (k : nat) (gain price : Z).

Notation wins := (wins m k gain price).

(** Given enough spare vertices, the adversary has a plan that gets the surplus u out of s. *)
Definition guarantees (s : string) (u : Z) : Prop :=
  exists n, forall vs unused, lies s vs -> length unused = n -> wins (Build_piece s vs unused u).

Lemma guarantees_less s u u' : guarantees s u -> (u' <= u)%Z -> guarantees s u'.
Proof. intros [n H] Hu. exists n. eauto using wins_less. Qed.

Lemma guarantees_reverse s u : guarantees s u -> guarantees (reverse s) u.
Proof.
  intros [n H]. exists n. intros vs unused Hlies%lies_reverse Hn. rewrite reverse_twice in Hlies.
  rewrite <- (rev_involutive vs). auto using wins_reverse.
Qed.

Lemma guarantees_floor s : guarantees s (floor gain price s).
Proof. exists 0. intros vs unused Hlies _. eexists. now apply plan_none. Qed.

Lemma guarantees_blocked s : blocked k s = true -> guarantees s (cap gain price s).
Proof.
  intros (i & _ & [Hi Hk]%watched_type_true)%existsb_exists. exists 0. intros vs unused Hlies _.
  eexists. apply (plan_blocked _ _ _ _ _ (edge_at vs i)); [easy | easy | now exists i].
Qed.

(** The matched edges of s at the positions ps can be regrouped into pieces worth u in all,
    which keep the edges at the positions [kept], and have walls at the positions W. *)
Definition regroups (s : string) (ps kept W : list nat) (u : Z) : Prop :=
  exists n, forall vs unused, length unused = n -> exists qs,
    (forall q, In q qs -> wins q) /\ total qs = u /\
    Permutation (map (vertex_at vs) (corners ps) ++ unused) (all_owned qs) /\
    incl (map (edge_at vs) kept) (all_links qs) /\ incl (map (vertex_at vs) W) (all_walls qs) /\
    justified s vs (flat_map labels qs).

Lemma regroups_app s ps kept W u ps' kept' W' u' :
  regroups s ps kept W u -> regroups s ps' kept' W' u' ->
  regroups s (ps ++ ps') (kept ++ kept') (W ++ W') (u + u').
Proof.
  intros [n H] [n' H']. exists (n + n'). intros vs unused (l & l' & -> & Hn & Hn')%split_list.
  destruct (H vs l Hn) as (qs & Hwins & <- & Howned & Hkept & Hwalls & Htypes).
  destruct (H' vs l' Hn') as (qs' & Hwins' & <- & Howned' & Hkept' & Hwalls' & Htypes').
  exists (qs ++ qs'). unfold all_owned, all_links, all_walls, corners in *. rewrite !flat_map_app, !map_app.
  repeat split; auto using total_app, incl_app_app.
  - intros q [|]%in_app_or; auto.
  - rewrite <- Howned, <- Howned', <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app.
  - intros e t [|]%in_app_or; auto.
Qed.

Lemma regroups_all {T} s (ps kept W : T -> list nat) u l :
  (forall x, In x l -> regroups s (ps x) (kept x) (W x) (u x)) ->
  regroups s (flat_map ps l) (flat_map kept l) (flat_map W l) (sum u l).
Proof.
  induction l as [|x l IH]; intros H; [|apply regroups_app; auto using in_eq, in_cons].
  exists 0. intros vs [|] E; [now exists [] | easy].
Qed.

(** A retired edge becomes a piece of its own, with a wall at the vertex that it faces. *)
Lemma regroups_retired s p (rightwards : bool) :
  regroups s [p] [p] [if rightwards then S p else p] (gain - price).
Proof.
  exists 0. intros vs [|] E; [|easy].
  set (one_edge := Build_string [0] rightwards (negb rightwards)).
  exists [Build_piece one_edge (map (vertex_at vs) [p; S p]) [] (gain - price)].
  repeat split; try easy.
  - intros q [<- | []]. eexists. apply plan_none; [|unfold floor; cbn; lia].
    split; [now constructor | now destruct rightwards].
  - simpl. lia.
  - now destruct rightwards.
  - intros e t [[= _ <-] | []]. now left.
Qed.

(** A new path takes two spare vertices for its ends, and as many as its own game needs. *)
Lemma regroups_path s q u :
  legal_path s q = true -> guarantees (result s q) u ->
  regroups s (positions q) (kept_by (positions q)) (walled_by s q) u.
Proof.
  intros Hlegal [n Hwins]. pose proof (len_result s q Hlegal) as Hlen. unfold legal_path in Hlegal.
  rewrite !andb_true_iff, Nat.ltb_lt, forallb_forall in Hlegal.
  destruct Hlegal as ((((Hsome & _) & Hwatched) & Halternates) & Hbelow).
  exists (2 + n). intros vs [|x [|y unused]] [= Hn].
  set (inner := map (vertex_at vs) (corners (positions q))).
  assert (Hinner : length inner = 2 * length (positions q))
    by (unfold inner; now rewrite map_length, length_corners).
  exists [Build_piece (result s q) (x :: inner ++ [y]) unused u].
  unfold all_owned, all_links, all_walls. cbn [flat_map shape route]. rewrite !app_nil_r. repeat split.
  - intros p [<- | []]. apply Hwins; [|easy]. split; [|lia].
    apply alternates_path; [easy|]. fold (len (result s q)). cbn [length]. rewrite app_length. simpl. lia.
  - simpl. lia.
  - unfold owned. simpl. rewrite <- app_assoc. symmetry. apply Permutation_middle.
  - intros e He%(kept_by_links vs y). fold inner in He. destruct (inner ++ [y]); [easy | now right].
  - unfold walled_by, walls. rewrite map_map. erewrite map_ext_in; [apply incl_refl|]. intros j Hj.
    assert (0 < j <= length inner).
    { unfold wall_positions in Hj. rewrite Hlen, in_app_iff in Hj.
      destruct (left_wall _), (right_wall _); cbn [In] in Hj; lia. }
    destruct j; [lia|]. unfold vertex_at at 2. cbn [nth Nat.sub]. rewrite Nat.sub_0_r, app_nth1 by lia.
    rewrite (nth_indep inner _ (vertex_at vs 0)) by lia. symmetry. apply map_nth.
  - unfold labels. cbn [shape route]. destruct (types (result s q)) as [|t ts]; [easy|].
    apply andb_prop in Hbelow as [Ht%Nat.leb_le Hbelow].
    apply (real_types_justify s vs y) in Hbelow; [|auto using is_watched_true]. fold inner in Hbelow.
    destruct (inner ++ [y]); [easy|]. intros e t' [[= _ <-] | H]; [lia | auto].
Qed.

End Guarantees.
