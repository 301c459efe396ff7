(* Gives each set of variables a key. Soundness does not rest on the keys: a row counts as the
   unknown of a key only after it was compared with the row that the key stands for. *)
From Coq Require Import Bool List ZArith Uint63.
From Xnf Require Import Trie Word Row Basis Fresh Sum.
Local Open Scope uint63_scope.

(* A variable is its own key. The constants come next, and a longer sum is keyed by its hash. *)
Definition constant_key := 0x80000000.
Definition dictionary := trie row.

Definition row_of (d : dictionary) key :=
  if key <? constant_key then literal_row false key
  else match find key d with Some r => r | None => Zero end.

Definition as_constant r :=
  match reduce Empty r with
  | Zero => Some false
  | Cell _ w Zero => if w =? 1 then Some true else None
  | _ => None
  end.

(* The sum of two rows, if they have the same variables. *)
Definition difference r s :=
  match r, s with
  | Cell b w Zero, Cell c x Zero =>
      if (b =? c) && (w lxor x <=? 1) then Some (w lxor x =? 1) else as_constant (add r s)
  | _, _ => as_constant (add r s)
  end.

Definition scramble x :=
  let x := (x lxor (x >> 31)) * 0x2545f4914f6cdd1d in
  let x := (x lxor (x >> 29)) * 0x1b03738712fad5c9 in x lxor (x >> 32).

(* Does not depend on the row's shape or sign. *)
Definition hash r :=
  visit_trie (fun b w h => if w <=? 1 then h else h + scramble (scramble (b + 1) + (w >> 1)))
             (add_to_trie r Empty) 0.

Fixpoint probe (tries : nat) (d : dictionary) r key :=
  match tries, find key d with
  | S tries, Some s => if difference r s then key else probe tries d r (key + 1)
  | _, _ => key
  end.

Definition first_variable b w := 62 * b + lowest_position (w >> 1).

Definition key_of_sum d r :=
  match reduce Empty r with
  | Cell b w _ =>
      if w <=? 1 then constant_key
      else if difference r (literal_row false (first_variable b w)) then first_variable b w
      else probe 8 d r ((hash r >> 1) lor (constant_key << 1))
  | _ => constant_key
  end.

Definition key_of d r :=
  match r with
  | Cell b w Zero =>
      if (1 <? w) && (lowest_bit (w >> 1) =? w >> 1) then first_variable b w else key_of_sum d r
  | _ => key_of_sum d r
  end.

Definition register (d : dictionary) r :=
  let key := key_of d r in if key <=? constant_key then d else insert key r d.

Definition atom_of d r :=
  let key := key_of d r in
  match difference r (row_of d key) with Some negated => Some (Atom key negated) | None => None end.

Section Soundness.
  Variable a : Z -> bool.

  Lemma as_constant_spec r x : as_constant r = Some x -> value a r = x.
  Proof.
    unfold as_constant. rewrite <- (value_reduce a Empty r I).
    destruct (reduce Empty r) as [|b w []|]; try case_test; intros [= <-]; [reflexivity|].
    subst. cbn [value]. now rewrite word_value_1.
  Qed.

  Lemma difference_spec r s x : difference r s = Some x -> value a r = xorb x (value a s).
  Proof.
    intros H. enough (xorb (value a r) (value a s) = x) as <- by boolean.
    pose proof (as_constant_spec (add r s) x) as Hsum. rewrite value_add in Hsum.
    destruct r as [|b w []|]; auto. destruct s as [|c y []|]; auto. cbn [difference] in H.
    destruct (b =? c) eqn:B, (w lxor y <=? 1) eqn:W; auto. apply eqb_correct in B as <-.
    apply at_most_one in W as [z W]. cbn [value]. rewrite !xorb_false_r, <- word_value_lxor.
    rewrite W in *. rewrite word_value_of_bool. destruct z; now injection H.
  Qed.

  Definition values_by d key := value a (row_of d key).

  Lemma atom_of_spec d r l : atom_of d r = Some l -> atom_value (values_by d) l = value a r.
  Proof.
    unfold atom_of. destruct (difference _ _) eqn:E; intros [= <-]. symmetry.
    now apply difference_spec.
  Qed.
End Soundness.
