(* The variables that are taken. What is proved: any other one can be given any value, and no row
   that was marked changes. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import Trie Table Word Row Propagation Bound.
Local Open Scope uint63_scope.

(* All variables in the blocks below [floor], and those in the masks. *)
Record taken := Taken { floor : int; masks : table int }.

Definition mask_at b (s : taken) := match get b (masks s) with Some mask => mask | None => 0 end.

Definition mark_word b w (s : taken) :=
  if b <? floor s then s else Taken (floor s) (put b (w lor mask_at b s) (masks s)).

(* These visit the words of a row, a clause and a bound. *)
Section Words.
  Context {S : Type} (visit : int -> int -> S -> S).

  Fixpoint visit_trie (t : trie int) s :=
    match t with
    | Empty => s
    | Leaf b w => visit b w s
    | Fork _ low high => visit_trie high (visit_trie low s)
    end.

  Fixpoint visit_row (r : row) s :=
    match r with
    | Zero => s
    | Cell b w rest => visit_row rest (visit b w s)
    | Long t => visit_trie t s
    end.

  Fixpoint visit_clause (c : rows) s :=
    match c with
    | NoRow => s
    | OrWord b w rest => visit_clause rest (visit b w s)
    | OrRow r rest => visit_clause rest (visit_row r s)
    end.

  Definition visit_bound (b : bound) s := fold_left (fun s t => visit_row (snd t) s) (terms b) s.
End Words.

Definition is_fresh (s : taken) y :=
  negb (block_of y <? floor s) && (mask_at (block_of y) s land (1 << (y mod 62 + 1)) =? 0).

Definition mark_variable y := visit_row mark_word (literal_row false y).

(* The highest block that has a variable, and its variables. Nothing is proved about these two. *)
Definition raise_top b w (top : int * int) :=
  if (b <? fst top) || (w <=? 1) then top else (b, if b =? fst top then w lor snd top else w).

Definition all_up_to (top : int * int) :=
  Taken (fst top) (put (fst top) ((highest_bit (snd top lor 2) << 1) - 1) Vacant).

Definition is_marked (s : taken) b i := (b <? floor s) || bit_at (mask_at b s) i.

Definition agree (s : taken) (a a' : Z -> bool) :=
  forall b i, (1 <= i <= 62)%Z -> is_marked s b i = true -> column a b i = column a' b i.

Section Marks.
  Variables a a' : Z -> bool.

  Lemma is_marked_mark b w s c i :
    is_marked (mark_word b w s) c i = is_marked s c i || (b =? c) && bit_at w i.
  Proof.
    unfold mark_word, is_marked. destruct (b <? floor s) eqn:F; cbn [floor].
    - case_eq (b =? c); intros E; [apply eqb_correct in E as <-; now rewrite F|boolean].
    - unfold mask_at at 1. cbn [floor masks]. rewrite get_put. case_eq (b =? c); intros E.
      + apply eqb_correct in E as <-. rewrite bit_at_lor. boolean.
      + symmetry. apply orb_false_r.
  Qed.

  Lemma marked_word b w s :
    agree (mark_word b w s) a a' -> agree s a a' /\ word_value a b w = word_value a' b w.
  Proof.
    intros H. split; [intros c i Hi E|apply word_value_ext; intros i Hi E];
      apply H; rewrite ?is_marked_mark, ?E, ?eqb_refl; auto using orb_true_r.
  Qed.

  Lemma marked_trie t : forall s,
    agree (visit_trie mark_word t s) a a' -> agree s a a' /\ trie_value a t = trie_value a' t.
  Proof.
    induction t as [|b w|m low IHl high IHh]; intros s H; [easy|now apply marked_word|].
    cbn [trie_value]. apply IHh in H as [H ->]. now apply IHl in H as [H ->].
  Qed.

  Lemma marked_row r : forall s,
    agree (visit_row mark_word r s) a a' -> agree s a a' /\ value a r = value a' r.
  Proof.
    induction r as [|b w r IH|t]; intros s H; [easy| |now apply marked_trie].
    cbn [value]. apply IH in H as [H ->]. now apply marked_word in H as [H ->].
  Qed.

  Lemma marked_clause c : forall s,
    agree (visit_clause mark_word c s) a a' -> agree s a a' /\ any_true a c = any_true a' c.
  Proof.
    induction c as [|b w c IH|r c IH]; intros s H; [easy|..]; cbn [any_true value];
      apply IH in H as [H ->];
        [now apply marked_word in H as [H ->]|now apply marked_row in H as [H ->]].
  Qed.

  Lemma marked_bound b s :
    agree (visit_bound mark_word b s) a a' -> agree s a a' /\ bound_holds a b = bound_holds a' b.
  Proof.
    unfold visit_bound, bound_holds. intros H.
    enough (agree s a a' /\ true_weight a (terms b) = true_weight a' (terms b)) as [? ->] by easy.
    revert s H. induction (terms b) as [|[w r] rest IH]; intros s H; [easy|].
    rewrite !true_weight_cons. apply IH in H as [H ->]. cbn [snd] in H.
    now apply marked_row in H as [H ->].
  Qed.
End Marks.

Lemma fresh_is_unmarked s y b i : is_fresh s y = true -> (1 <= i <= 62)%Z ->
  (62 * to_Z b + i - 1 = to_Z y)%Z -> is_marked s b i = false.
Proof.
  unfold is_fresh, is_marked. intros H Hi E. apply andb_prop in H as [Hfloor H].
  pose proof (Z.mod_pos_bound (to_Z y) 62 eq_refl). pose proof (Z.div_mod (to_Z y) 62).
  assert (block_of y = b) as B.
  { apply to_Z_inj. unfold block_of. rewrite div_spec. change (to_Z 62) with 62%Z. lia. }
  rewrite B in *. apply negb_true_iff in Hfloor as ->. apply eqb_correct in H.
  apply (f_equal (fun w => bit_at w i)) in H.
  rewrite bit_at_land, bit_at_0, bit_at_single, position_spec in H by lia.
  rewrite (proj2 (Z.eqb_eq _ _)), (proj2 (Z.ltb_lt _ _)), andb_true_r in H by lia. exact H.
Qed.

Theorem fresh_takes_any_value s y a x : is_fresh s y = true ->
  exists extended, forall a', agree (mark_variable y s) extended a' ->
                              agree s a a' /\ value a' (literal_row false y) = x.
Proof.
  intros Hfresh. exists (fun v => if (v =? to_Z y)%Z then x else a v). intros a' H.
  apply marked_row in H as [H <-]. split.
  - intros b i Hi Hmarked. rewrite <- H by assumption. unfold column.
    destruct (Z.eqb_spec (62 * to_Z b + i - 1) (to_Z y)); [|reflexivity].
    now rewrite (fresh_is_unmarked s y) in Hmarked.
  - rewrite value_literal_row, Z.eqb_refl. apply xorb_false_l.
Qed.
