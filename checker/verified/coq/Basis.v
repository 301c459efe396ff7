(* The equations that a step has assumed, in echelon form. What is proved: under an assignment that
   makes each of their rows 0, reducing a row does not change its value. *)
From Coq Require Import Bool Lia ZArith Uint63.
From Xnf Require Import Trie Word Row.
Local Open Scope uint63_scope.

(* The rows that start in one block, oldest first. None holds the pivot of an older one, so one
   pass eliminates them all. *)
Inductive pivots :=
| NoPivot
| Pivot (position word : int) (rest : row) (newer : pivots).

(* Variables with a known value are two masks instead of rows. That is all of a CNF step, and it
   takes the many known variables out of a long row a word at a time. *)
Record block := Block { fixed : int; ones : int; pivot_mask : int; pivot_rows : pivots }.

Definition basis := trie block.

Definition no_equations := Block 0 0 0 NoPivot.

Definition block_at b (s : basis) :=
  match find b s with Some equations => equations | None => no_equations end.

Fixpoint eliminate (p : pivots) w r : int * row :=
  match p with
  | NoPivot => (w, r)
  | Pivot position word Zero newer => eliminate newer (w lxor select w position word) r
  | Pivot position word rest newer =>
      if (w >> position) land 1 =? 0 then eliminate newer w r
      else eliminate newer (w lxor word) (add rest r)
  end.

Definition substitute equations w :=
  w lxor (w land fixed equations) lxor parity (w land ones equations).

(* Puts a word in front, and takes in a constant that follows it. *)
Definition prepend b w r :=
  match r with
  | Cell _ x rest => if x <=? 1 then Cell b (w lxor x) rest else Cell b w r
  | _ => Cell b w r
  end.

(* Fuel that is erased by extraction, and leaves a counter. *)
Inductive countdown (n : int) : Prop := Countdown : (n <> 0 -> countdown (n - 1)) -> countdown n.

Definition count_down {n} (fuel : countdown n) : n <> 0 -> countdown (n - 1) :=
  match fuel with Countdown _ next => next end.

Lemma any_countdown n : countdown n.
Proof.
  induction n as [n IH] using (Wf_nat.induction_ltof1 _ (fun n => Z.to_nat (to_Z n))).
  constructor. intros H. apply IH. unfold Wf_nat.ltof. pose proof (to_Z_bounded n).
  assert (to_Z n <> 0%Z) by (contradict H; now apply to_Z_inj).
  rewrite sub_spec, to_Z_1, Z.mod_small; lia.
Qed.

(* Only a row's first word must be free of pivots. Clearing the next ones too keeps the rows of the
   basis short; clearing all would walk a huge row for each small change. *)
Definition cleared_words := 96.

(* Reduces [Cell b w r], which follows [kept] words that did not vanish. The result is Zero, the
   constant 1, or a row whose first word has a variable and no pivot. *)
Fixpoint reduce_from n (fuel : countdown n) (s : basis) kept b w r {struct fuel} : row :=
  match eqs n 0 with
  | left _ => Cell b w r
  | right more =>
      let equations := block_at b s in
      let (w, r) :=
        if w land pivot_mask equations =? 0 then (w, r) else eliminate (pivot_rows equations) w r in
      let w := substitute equations w in
      match r with
      | Zero => if w =? 0 then Zero else Cell b w Zero
      | Cell c x rest =>
          if w <=? 1 then reduce_from (n - 1) (count_down fuel more) s kept c (x lxor w) rest
          else if kept =? cleared_words then Cell b w r
          else prepend b w (reduce_from (n - 1) (count_down fuel more) s (kept + 1) c x rest)
      | Long t =>
          if (w <=? 1) && (kept =? 0)
          then let '(c, x, rest) := pop t in
               reduce_from (n - 1) (count_down fuel more) s kept c (x lxor w) (of_trie rest)
          else Cell b w r
      end
  end.

(* Each round goes to a lower block, so the fuel is never used up. *)
Definition reduce_cell s b w r := reduce_from 0x3fffffffffffffff (any_countdown _) s 0 b w r.

Definition reduce s r :=
  match r with
  | Zero => Zero
  | Cell b w rest => reduce_cell s b w rest
  | Long _ => reduce_cell s 0 0 r
  end.

Fixpoint append (p : pivots) (last : pivots) :=
  match p with
  | NoPivot => last
  | Pivot position word rest newer => Pivot position word rest (append newer last)
  end.

Definition is_zero r := match r with Zero => true | _ => false end.

Definition with_row (equations : block) w r :=
  let position := lowest_position (w >> 1) + 1 in
  let bit := 1 << position in
  let (fixed, ones, mask, rows) := equations in
  if is_zero r && (w =? bit) then Block (fixed lor bit) ones mask rows
  else if is_zero r && (w =? bit lxor 1) then Block (fixed lor bit) (ones lor bit) mask rows
  else Block fixed ones (mask lor bit) (append rows (Pivot position w r NoPivot)).

(* Adds the equation r = 0, for a reduced row. None is the contradiction 1 = 0. *)
Definition assume (s : basis) (r : row) : option basis :=
  match r with
  | Cell b w rest =>
      if is_zero rest && (w =? 1) then None
      else Some (insert b (with_row (block_at b s) w rest) s)
  | _ => Some s
  end.

Section Soundness.
  Variable a : Z -> bool.

  Fixpoint pivots_hold b (p : pivots) : Prop :=
    match p with
    | NoPivot => True
    | Pivot _ w r newer => value a (Cell b w r) = false /\ pivots_hold b newer
    end.

  Definition block_holds b equations :=
    (forall i, (0 <= i)%Z -> bit_at (fixed equations) i && column a b i = bit_at (ones equations) i)
    /\ pivots_hold b (pivot_rows equations).

  Definition holds (s : basis) := all block_holds s.

  (* The assignment fits the outcome of an assumption; none fits a contradiction. *)
  Definition fits (outcome : option basis) :=
    match outcome with Some s => holds s | None => False end.

  Lemma block_at_holds b s : holds s -> block_holds b (block_at b s).
  Proof.
    intros H. unfold block_at. destruct (find b s) eqn:E; [eapply all_find; eassumption|].
    split; [|exact I]. intros. cbn [no_equations fixed ones]. now rewrite bit_at_0.
  Qed.

  Lemma value_eliminate b p : pivots_hold b p -> forall w r,
    value a (Cell b (fst (eliminate p w r)) (snd (eliminate p w r))) = value a (Cell b w r).
  Proof.
    induction p as [|position word rest newer IH]; [reflexivity|]. intros [H Hnewer] w r.
    apply xorb_eq in H. fold (value a) in H. cbn [eliminate].
    destruct rest; try case_test; rewrite IH by assumption; try reflexivity;
      cbn [value] in *; rewrite word_value_lxor, ?value_add; cbn [value].
    - destruct (select_spec w position word) as [-> | ->]; rewrite ?word_value_0, ?H; boolean.
    - rewrite H. boolean.
    - rewrite H. boolean.
  Qed.

  Lemma value_substitute b equations w :
    block_holds b equations -> word_value a b (substitute equations w) = word_value a b w.
  Proof.
    intros [H _]. unfold substitute. rewrite !word_value_lxor, (word_value_fixed _ _ _ _ _ H).
    boolean.
  Qed.

  Lemma value_constant b c w : (w <=? 1) = true -> word_value a b w = word_value a c w.
  Proof. intros H. apply at_most_one in H as [x ->]. now rewrite !word_value_of_bool. Qed.

  Lemma value_prepend b w r : value a (prepend b w r) = xorb (word_value a b w) (value a r).
  Proof.
    destruct r as [|c x rest|]; try reflexivity. cbn [prepend].
    destruct (x <=? 1) eqn:E; [|reflexivity].
    cbn [value]. rewrite word_value_lxor, (value_constant b c x E). boolean.
  Qed.

  Lemma value_reduce_from s : holds s -> forall n fuel kept b w r,
    value a (reduce_from n fuel s kept b w r) = value a (Cell b w r).
  Proof.
    intros H. fix IH 2. intros n [next] kept b w r. cbn [reduce_from count_down].
    destruct (eqs n 0) as [|more]; [reflexivity|].
    specialize (IH _ (next more)). pose proof (block_at_holds b s H) as Hb.
    set (step := if w land _ =? 0 then _ else _).
    assert (E : value a (Cell b (fst step) (snd step)) = value a (Cell b w r)).
    { subst step. case_test; [reflexivity|]. apply value_eliminate, Hb. }
    rewrite <- E. destruct step as [w' r']. cbn [fst snd value].
    rewrite <- (value_substitute b _ w' Hb). generalize (substitute (block_at b s) w'). intros u.
    destruct r' as [|c x rest|t].
    - case_test; [subst; now rewrite word_value_0|reflexivity].
    - destruct (u <=? 1) eqn:Hu.
      + rewrite IH. cbn [value]. rewrite word_value_lxor, (value_constant c b u Hu). boolean.
      + case_test; [reflexivity|]. now rewrite value_prepend, IH.
    - destruct (u <=? 1) eqn:Hu, (kept =? 0); try reflexivity. cbn [andb].
      pose proof (value_pop a t) as Ht. destruct (pop t) as [[c x] rest]. rewrite IH. cbn [value].
      rewrite Ht, value_of_trie, word_value_lxor, (value_constant c b u Hu). boolean.
  Qed.

  Lemma value_reduce_cell s b w r : holds s -> value a (reduce_cell s b w r) = value a (Cell b w r).
  Proof. intros. now apply value_reduce_from. Qed.

  Lemma value_reduce s r : holds s -> value a (reduce s r) = value a r.
  Proof.
    intros. destruct r; cbn [reduce]; rewrite ?value_reduce_cell by assumption; try reflexivity.
    cbn [value]. rewrite word_value_0. boolean.
  Qed.

  Lemma is_lone_word r w x : is_zero r && (w =? x) = true -> r = Zero /\ w = x.
  Proof. destruct r; try discriminate. split; [reflexivity|now apply eqb_correct]. Qed.

  Lemma with_row_holds b equations w r :
    block_holds b equations -> value a (Cell b w r) = false ->
    block_holds b (with_row equations w r).
  Proof.
    destruct equations as [fixed ones mask rows]. intros [Hfixed Hrows] H. unfold with_row.
    generalize (lowest_position (w >> 1) + 1). intros p.
    cbn [Basis.fixed Basis.ones pivot_rows] in *.
    assert (Hbit : forall i, (0 <= i)%Z -> bit_at (fixed lor 1 << p) i && column a b i =
                             bit_at ones i || bit_at (1 << p) i && word_value a b (1 << p)).
    { intros. rewrite bit_at_lor, andb_orb_distrib_l, Hfixed, single_column; trivial. }
    destruct (_ && (w =? 1 << p)) eqn:E; [|clear E; destruct (_ && _) eqn:E].
    - apply is_lone_word in E as [-> ->]. apply xorb_eq in H. split; [|assumption].
      intros. cbn [Basis.fixed Basis.ones]. rewrite Hbit, H by assumption. boolean.
    - apply is_lone_word in E as [-> ->]. apply xorb_eq in H.
      rewrite word_value_lxor, word_value_1 in H. apply xorb_eq in H. split; [|assumption].
      intros. cbn [Basis.fixed Basis.ones]. rewrite Hbit, H, bit_at_lor by assumption. boolean.
    - split; [assumption|]. cbn [pivot_rows]. induction rows; cbn [append pivots_hold] in *; tauto.
  Qed.

  Lemma assume_fits s r : holds s -> value a r = false -> fits (assume s r).
  Proof.
    intros Hs H. destruct r as [|b w rest|]; try exact Hs. cbn [assume]. destruct (_ && _) eqn:E.
    - apply is_lone_word in E as [-> ->]. cbn [value] in H. now rewrite word_value_1 in H.
    - apply all_insert; [|exact Hs]. auto using with_row_holds, block_at_holds.
  Qed.
End Soundness.

Global Opaque reduce_cell.
