(* Linerals and equations as rows over GF(2). Every operation is proved to keep a row's value,
   whatever its shape. The order of the blocks matters for completeness and speed alone. *)
From Coq Require Import Bool ZArith Uint63.
From Xnf Require Import Trie Word.
Local Open Scope uint63_scope.

(* The sum of its words, by falling block. A list is fastest for short rows. A long row ends in a
   trie, so that adding a short one costs a logarithm, and no recursion gets deep. *)
Inductive row :=
| Zero
| Cell (block word : int) (rest : row)
| Long (words : trie int).

Fixpoint toggle block word (t : trie int) :=
  match t with
  | Empty => Leaf block word
  | Leaf b w =>
      if b =? block then if w lxor word =? 0 then Empty else Leaf b (w lxor word)
      else join block (Leaf block word) b t
  | Fork middle low high =>
      if covers middle block
      then if block <? middle then fork middle (toggle block word low) high
           else fork middle low (toggle block word high)
      else join block (Leaf block word) middle t
  end.

Definition contains outer inner := (lowest_bit inner <? lowest_bit outer) && covers outer inner.

Fixpoint add_tries (s t : trie int) {struct s} :=
  match s with
  | Empty => t
  | Leaf b w => toggle b w t
  | Fork m low high =>
      (fix add_s t :=
         match t with
         | Empty => s
         | Leaf b w => toggle b w s
         | Fork n low' high' =>
             if m =? n then fork m (add_tries low low') (add_tries high high')
             else if contains m n
             then if n <? m then fork m (add_tries low t) high else fork m low (add_tries high t)
             else if contains n m
             then if m <? n then fork n (add_s low') high' else fork n low' (add_s high')
             else join m s n t
         end) t
  end.

Fixpoint add_to_trie (r : row) t :=
  match r with
  | Zero => t
  | Cell b w rest => add_to_trie rest (toggle b w t)
  | Long s => add_tries s t
  end.

Definition of_trie (t : trie int) :=
  match t with Empty => Zero | Leaf b w => Cell b w Zero | Fork _ _ _ => Long t end.

(* The highest block, its word, and the others. *)
Fixpoint pop (t : trie int) : int * int * trie int :=
  match t with
  | Empty => (0, 0, Empty)
  | Leaf b w => (b, w, Empty)
  | Fork middle low high => let '(b, w, rest) := pop high in (b, w, fork middle low rest)
  end.

Definition add_as_tries r s := of_trie (add_to_trie r (add_to_trie s Empty)).

Fixpoint add_within (depth : nat) (r s : row) : row :=
  match r with
  | Zero => s
  | Long _ => add_as_tries r s
  | Cell b w r' =>
      match s with
      | Zero => r
      | Long _ => add_as_tries r s
      | Cell c x s' =>
          match depth with
          | O => add_as_tries r s
          | S depth =>
              if b =? c
              then if w lxor x =? 0 then add_within depth r' s'
                   else Cell b (w lxor x) (add_within depth r' s')
              else if c <? b then Cell b w (add_within depth r' s)
              else Cell c x (add_within depth r s')
          end
      end
  end.

(* How many words of a sum are merged as lists: dense rows of up to 15,872 variables. The number
   is hidden from proofs, in which Coq would unroll the merge that many times. *)
Definition list_length : nat.
Proof. exact 256%nat. Qed.

Definition add r s := add_within list_length r s.

Definition negate r := match r with Cell b w rest => Cell b (w lxor 1) rest | _ => Cell 0 1 r end.

Definition literal_row negated variable := Cell (block_of variable) (word_of negated variable) Zero.

Definition add_literal negated variable r := add (literal_row negated variable) r.

(* Splits on the first test of the goal, and remembers the equality if it tests for one. *)
Ltac case_test :=
  match goal with
  | |- context [if ?x =? ?y then _ else _] =>
      let E := fresh "E" in destruct (x =? y) eqn:E; [apply eqb_correct in E|clear E]
  | |- context [if ?test then _ else _] => destruct test
  end.

Section Values.
  Variable a : Z -> bool.

  Fixpoint trie_value (t : trie int) :=
    match t with
    | Empty => false
    | Leaf b w => word_value a b w
    | Fork _ low high => xorb (trie_value low) (trie_value high)
    end.

  Fixpoint value (r : row) :=
    match r with
    | Zero => false
    | Cell b w rest => xorb (word_value a b w) (value rest)
    | Long t => trie_value t
    end.

  Lemma value_join j s k t : trie_value (join j s k t) = xorb (trie_value s) (trie_value t).
  Proof. unfold join. case_test; cbn [trie_value]; boolean. Qed.

  Lemma value_fork m s t : trie_value (fork m s t) = xorb (trie_value s) (trie_value t).
  Proof. destruct s, t; cbn [fork trie_value]; boolean. Qed.

  Lemma cancelled b w x : w lxor x = 0 -> word_value a b w = word_value a b x.
  Proof. intros E. apply xorb_eq. now rewrite <- word_value_lxor, E, word_value_0. Qed.

  Lemma value_toggle b w t : trie_value (toggle b w t) = xorb (word_value a b w) (trie_value t).
  Proof.
    induction t as [|c x|m low IHl high IHh]; cbn [toggle]; repeat case_test; subst;
      rewrite ?value_join, ?value_fork, ?IHl, ?IHh; cbn [trie_value];
      rewrite ?word_value_lxor; try boolean.
    rewrite (cancelled b x w) by assumption. boolean.
  Qed.

  Lemma value_add_tries s t : trie_value (add_tries s t) = xorb (trie_value s) (trie_value t).
  Proof.
    revert t. induction s as [|b w|m low IHl high IHh]; intros t.
    - symmetry. apply xorb_false_l.
    - apply value_toggle.
    - induction t as [|b w|n low' IHl' high' IHh']; cbn [add_tries] in *; repeat case_test;
        rewrite ?value_toggle, ?value_join, ?value_fork, ?IHl, ?IHh, ?IHl', ?IHh';
        cbn [trie_value]; boolean.
  Qed.

  Lemma value_add_to_trie r t : trie_value (add_to_trie r t) = xorb (value r) (trie_value t).
  Proof.
    revert t. induction r; intros; cbn [add_to_trie value];
      rewrite ?IHr, ?value_toggle, ?value_add_tries; boolean.
  Qed.

  Lemma value_of_trie t : value (of_trie t) = trie_value t.
  Proof. destruct t; cbn [of_trie value trie_value]; boolean. Qed.

  Lemma value_pop t :
    let '(b, w, rest) := pop t in trie_value t = xorb (word_value a b w) (trie_value rest).
  Proof.
    induction t as [|b w|m low _ high IH]; cbn [pop trie_value].
    - now rewrite word_value_0.
    - boolean.
    - destruct (pop high) as [[b w] rest]. rewrite value_fork, IH. boolean.
  Qed.

  Lemma value_add_as_tries r s : value (add_as_tries r s) = xorb (value r) (value s).
  Proof.
    unfold add_as_tries. rewrite value_of_trie, !value_add_to_trie. cbn [trie_value]. boolean.
  Qed.

  Lemma value_add r s : value (add r s) = xorb (value r) (value s).
  Proof.
    unfold add. generalize list_length. intros depth. revert r s.
    induction depth as [|depth IH]; intros [|b w r|t] [|c x s|u]; cbn [add_within];
      try apply value_add_as_tries; repeat case_test; subst; cbn [value];
      rewrite ?IH, ?word_value_lxor; cbn [value]; try boolean.
    rewrite (cancelled c w x) by assumption. boolean.
  Qed.

  Lemma value_negate r : value (negate r) = negb (value r).
  Proof. destruct r; cbn [negate value]; rewrite ?word_value_lxor, word_value_1; boolean. Qed.

  Lemma value_literal_row negated v : value (literal_row negated v) = xorb negated (a (to_Z v)).
  Proof. cbn [literal_row value]. rewrite word_value_literal. boolean. Qed.

  Lemma value_add_literal negated v r :
    value (add_literal negated v r) = xorb (xorb negated (a (to_Z v))) (value r).
  Proof. unfold add_literal. now rewrite value_add, value_literal_row. Qed.
End Values.
