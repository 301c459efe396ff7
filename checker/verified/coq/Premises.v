(* What extended steps make live, and how trees and limits look it up. *)
From Coq Require Import Bool List ZArith Uint63.
From Xnf Require Import Flaw Trie Word Row Propagation Bound Unknowns Tree Objective.
Import ListNotations.
Local Open Scope uint63_scope.

(* A relaxation's clause is among the live clauses too. *)
Inductive fact :=
| BoundFact (b : bound)
| Sides (first second : bound)
| Relaxation (soft_clause : int) (y : row).

Inductive reading := AsBound | AsSide1 | AsParity (literals : list row).

Definition is_live (clauses : trie rows) (facts : trie fact) id :=
  if find id clauses then true else if find id facts then true else false.

Definition read_premise (clauses : trie rows) (facts : trie fact) id (how : reading) :=
  match how, find id clauses, find id facts with
  | AsBound, Some c, _ => Good (FromBound (clause_as_bound c))
  | AsBound, None, Some (BoundFact b | Sides b _) | AsSide1, _, Some (Sides _ b) =>
      Good (FromBound b)
  | AsParity literals, Some c, _ =>
      match only_row c with
      | None => Flawed (WrongReading id)
      | Some u =>
          match difference (fold_left (fun sum r => add r sum) literals Zero) u with
          | Some negated => Good (FromParity (negb negated) literals)
          | None => Flawed (WrongParity id)
          end
      end
  | _, _, _ => Flawed (WrongReading id)
  end.

Fixpoint read_premises clauses facts (cited : list (int * reading)) (backwards : list source) :=
  match cited with
  | [] => Good (reverse backwards)
  | (id, how) :: rest =>
      match read_premise clauses facts id how with
      | Good s => read_premises clauses facts rest (s :: backwards)
      | Flawed why => Flawed why
      end
  end.

(* A lemma whose negation is contradictory passes as a tree without premises and nodes. *)
Definition find_tree_flaw clauses facts lemma table (cited : list (int * reading)) nodes :=
  match List.find (fun c => negb (is_live clauses facts (fst c))) cited with
  | Some c => Some (NotLive (fst c))
  | None =>
      match read_premises clauses facts cited [] with
      | Good sources => check_tree lemma table sources nodes
      | Flawed why => if check_tree lemma table [] [] then Some why else None
      end
  end.

Fixpoint read_relaxations (facts : trie fact) (ids : list int) (relaxed : trie row) :=
  match ids with
  | [] => Good relaxed
  | id :: rest =>
      match find id facts with
      | Some (Relaxation i y) =>
          if find i relaxed then Flawed (RelaxedTwice id)
          else read_relaxations facts rest (insert i y relaxed)
      | _ => Flawed (NotARelaxation id)
      end
  end.

Section Soundness.
  Variables (a : Z -> bool) (o : objective).

  Definition fact_holds (f : fact) :=
    match f with
    | BoundFact b => bound_holds a b = true
    | Sides first second => bound_holds a first = true /\ bound_holds a second = true
    | Relaxation i y => relaxes a o i y
    end.

  Definition facts_hold := all (fun (_ : int) => fact_holds).

  Lemma value_of_sum literals : forall sum,
    value a (fold_left (fun sum r => add r sum) literals sum) =
    xorb (sum_of_rows a literals) (value a sum).
  Proof.
    unfold sum_of_rows. induction literals; intros; cbn [fold_left fold_right];
      rewrite ?IHliterals, ?value_add; boolean.
  Qed.

  Lemma read_premise_spec clauses facts id how s : all_true a clauses -> facts_hold facts ->
    read_premise clauses facts id how = Good s -> source_holds a s.
  Proof.
    intros Hclauses Hfacts. unfold read_premise.
    pose proof (fun c => all_find _ id _ c Hclauses) as Hc.
    pose proof (fun f => all_find _ id _ f Hfacts) as Hf. cbn beta in Hc, Hf.
    destruct how, (find id clauses) as [c|]; try specialize (Hc _ eq_refl); try discriminate.
    2-4: destruct (find id facts) as [[]|]; intros [= <-]; apply (Hf _ eq_refl).
    - intros [= <-]. now apply clause_as_bound_holds.
    - destruct (only_row c) as [u|] eqn:U; [|discriminate].
      destruct (difference _ u) eqn:D; intros [= <-]. apply (difference_spec a) in D.
      rewrite value_of_sum, <- (only_row_spec a _ _ U), Hc, xorb_false_r, xorb_true_r in D. exact D.
  Qed.

  Lemma read_premises_spec clauses facts cited : all_true a clauses -> facts_hold facts ->
    forall old new, Forall (source_holds a) old ->
    read_premises clauses facts cited old = Good new ->
    Forall (source_holds a) new.
  Proof.
    intros Hclauses Hfacts.
    induction cited as [|[id how] cited IH]; intros old new H; cbn [read_premises].
    - intros [= <-]. rewrite reverse_rev. now apply Forall_rev.
    - destruct (read_premise _ _ _ _) eqn:E; [|discriminate]. apply IH.
      eauto using read_premise_spec.
  Qed.

  Theorem tree_lemma_true clauses facts lemma table cited nodes :
    all_true a clauses -> facts_hold facts ->
    find_tree_flaw clauses facts lemma table cited nodes = None -> existsb (value a) lemma = true.
  Proof.
    intros Hclauses Hfacts. unfold find_tree_flaw. destruct (List.find _ cited); [discriminate|].
    destruct (read_premises _ _ _ _) eqn:E.
    - apply flawless_tree_true. eapply read_premises_spec; eauto.
    - destruct (check_tree _ _ _ _) eqn:T; [discriminate|]. intros _.
      now apply (flawless_tree_true a) in T.
  Qed.

  Lemma read_relaxations_spec facts ids : facts_hold facts -> forall old new,
    all (relaxes a o) old -> read_relaxations facts ids old = Good new -> all (relaxes a o) new.
  Proof.
    intros Hfacts. induction ids as [|id ids IH]; intros old new H; cbn [read_relaxations].
    { now intros [= <-]. }
    destruct (find id facts) as [[| |i y]|] eqn:E; try discriminate.
    destruct (find i old); [discriminate|]. apply IH, all_insert; [|assumption].
    exact (all_find _ _ _ _ Hfacts E).
  Qed.
End Soundness.
