(* Clauses, and the rule that a lemma must follow from its hints: docs/formats.md states it. *)
From Coq Require Import Bool List ZArith Uint63.
From Xnf Require Import Flaw Trie Word Row Basis.
Import ListNotations.
Local Open Scope uint63_scope.

(* A list of rows, in which a row of one word takes no memory of its own. *)
Inductive rows :=
| NoRow
| OrWord (block word : int) (rest : rows)
| OrRow (r : row) (rest : rows).

(* A false lineral is kept, since some extended steps need a clause of exactly one. *)
Definition or_row r c := match r with Cell b w Zero => OrWord b w c | _ => OrRow r c end.

(* Assumes that each lineral is false. None is a contradiction. *)
Fixpoint assume_false (s : basis) (c : rows) : option basis :=
  match c with
  | NoRow => Some s
  | OrWord b w rest =>
      match assume s (reduce_cell s b w Zero) with Some s => assume_false s rest | None => None end
  | OrRow r rest =>
      match assume s (reduce s r) with Some s => assume_false s rest | None => None end
  end.

(* The disjunction of two reduced rows as one row, if one is false or both are equal. *)
Definition either s u r :=
  if is_zero r then Some u
  else if is_zero u then Some r
  else if is_zero (reduce s (add u r)) then Some u
  else None.

(* The row that "u or c" comes to, if it comes to one. Zero means that it is falsified. *)
Fixpoint as_unit (s : basis) (u : row) (c : rows) : option row :=
  match c with
  | NoRow => Some u
  | OrWord b w rest =>
      match either s u (reduce_cell s b w Zero) with Some u => as_unit s u rest | None => None end
  | OrRow r rest =>
      match either s u (reduce s r) with Some u => as_unit s u rest | None => None end
  end.

Definition is_empty_clause c :=
  match as_unit Empty Zero c with Some u => is_zero u | None => false end.

Definition is_implied s c := match assume_false s c with None => true | Some _ => false end.

Fixpoint propagate (live : trie rows) (s : basis) number (hints : list int) : option flaw :=
  match hints with
  | [] => Some NoConflict
  | id :: hints =>
      match find id live with
      | None => Some (HintNotLive number id)
      | Some c =>
          match as_unit s Zero c with
          | Some u =>
              match assume s (negate u) with
              | Some s => propagate live s (number + 1) hints
              | None => None
              end
          | None =>
              if is_implied s c then propagate live s (number + 1) hints
              else Some (HintOpen number id)
          end
      end
  end.

Definition find_flaw live lemma hints :=
  match assume_false Empty lemma with Some s => propagate live s 1 hints | None => None end.

Section Soundness.
  Variable a : Z -> bool.

  Fixpoint any_true (c : rows) :=
    match c with
    | NoRow => false
    | OrWord b w rest => value a (Cell b w Zero) || any_true rest
    | OrRow r rest => value a r || any_true rest
    end.

  Definition all_true (live : trie rows) := all (fun _ c => any_true c = true) live.

  Lemma any_true_or_row r c : any_true (or_row r c) = value a r || any_true c.
  Proof. now destruct r as [|b w []|]. Qed.

  Lemma assume_false_fits c :
    forall s, holds a s -> any_true c = false -> fits a (assume_false s c).
  Proof.
    induction c as [|b w c IH|r c IH]; intros s Hs H; [exact Hs| |];
      apply orb_false_elim in H as [Hr Hc]; cbn [assume_false].
    - rewrite <- (value_reduce_cell a s) in Hr by assumption. apply (assume_fits a s _ Hs) in Hr.
      destruct (assume s _); auto.
    - rewrite <- (value_reduce a s) in Hr by assumption. apply (assume_fits a s _ Hs) in Hr.
      destruct (assume s _); auto.
  Qed.

  Lemma value_is_zero r : is_zero r = true -> value a r = false.
  Proof. now destruct r. Qed.

  Lemma value_either s u r v :
    holds a s -> either s u r = Some v -> value a v = value a u || value a r.
  Proof.
    intros Hs. unfold either.
    repeat (destruct (is_zero _) eqn:E; [apply value_is_zero in E; intros [= <-]|clear E]);
      [rewrite E; boolean ..| |discriminate].
    rewrite value_reduce, value_add in E by assumption. apply xorb_eq in E. rewrite E. boolean.
  Qed.

  Lemma value_as_unit s c : holds a s -> forall u v,
    as_unit s u c = Some v -> value a v = value a u || any_true c.
  Proof.
    intros Hs. induction c as [|b w c IH|r c IH]; intros u v; cbn [as_unit any_true].
    { intros [= <-]. boolean. }
    all: destruct (either s u _) eqn:E; [|discriminate]; intros H.
    all: rewrite (IH _ _ H), (value_either _ _ _ _ Hs E), ?value_reduce_cell, ?value_reduce
           by assumption; boolean.
  Qed.

  Lemma empty_clause_false c : is_empty_clause c = true -> any_true c = false.
  Proof.
    unfold is_empty_clause. destruct (as_unit _ _ c) eqn:E; [|discriminate]. intros H.
    apply value_as_unit in E; [|exact I]. now rewrite value_is_zero in E.
  Qed.

  Lemma implied_true s c : holds a s -> is_implied s c = true -> any_true c = true.
  Proof.
    unfold is_implied. intros Hs H. apply not_false_is_true. intros E.
    apply (assume_false_fits c s Hs) in E. now destruct (assume_false s c).
  Qed.

  (* An assignment that satisfies the hints and the assumptions never meets a conflict. *)
  Lemma propagate_finds_flaw live hints : all_true live -> forall s number,
    holds a s -> propagate live s number hints <> None.
  Proof.
    intros Hlive. induction hints as [|id hints IH]; intros s number Hs; [discriminate|].
    cbn [propagate]. destruct (find id live) as [c|] eqn:Hc; [|discriminate].
    apply (all_find _ _ _ _ Hlive) in Hc. destruct (as_unit s Zero c) as [u|] eqn:Hu.
    - apply value_as_unit in Hu; [|assumption].
      assert (H : fits a (assume s (negate u))).
      { apply assume_fits; [assumption|]. now rewrite value_negate, Hu, Hc. }
      destruct (assume s _); [auto|contradiction].
    - destruct (is_implied s c); [auto|discriminate].
  Qed.

  Theorem flawless_lemma_true live lemma hints :
    all_true live -> find_flaw live lemma hints = None -> any_true lemma = true.
  Proof.
    unfold find_flaw. intros Hlive H. apply not_false_is_true. intros E.
    apply (assume_false_fits lemma Empty I) in E. destruct (assume_false _ lemma); [|exact E].
    now apply propagate_finds_flaw in H.
  Qed.
End Soundness.
