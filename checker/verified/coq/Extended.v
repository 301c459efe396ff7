(* The five extended rules: docs/extended-proofs.md states them. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import WeightStatement Flaw Trie Table Word Row Propagation Bound Input.
From Xnf Require Import Fresh Tree Objective Premises.
Import ListNotations.
Local Open Scope uint63_scope.

(* [Misshapen] stands for an extended step whose parts do not fit its rule. *)
Inductive rule :=
| TakeBound (number : int)
| Define (y : int) (b : bound)
| Relax (y soft_clause : int)
| Limit (relaxations : list int) (c : N)
| ByTree (lemma table : list row) (cited : list (int * reading)) (nodes : list node)
| Misshapen.

(* What extended steps need of the formula. *)
Record given := Given { given_bounds : trie bound; goal : objective; has_objective : bool }.

(* What they keep beside the clauses. *)
Record extension := Extension { facts : trie fact; in_use : taken; least_limit : option N }.

Definition with_fact id f (e : extension) := insert id f (facts e).

Definition lower (least : option N) c := Some match least with Some l => N.min l c | None => c end.

Definition clause_of_rows (lemma : list row) := fold_left (fun c r => or_row r c) lemma NoRow.

(* Gives the clause that the step adds, if any. *)
Definition apply_rule (g : given) clauses (e : extension) id (r : rule) :
    checked (option rows * extension) :=
  match r with
  | TakeBound number =>
      match find number (given_bounds g) with
      | Some b => Good (None, Extension (with_fact id (BoundFact b) e) (in_use e) (least_limit e))
      | None => Flawed NoSuchBound
      end
  | Define y b =>
      let in_use := visit_bound mark_word b (in_use e) in
      let l := literal_row false y in
      if is_fresh in_use y
      then Good (None, Extension (with_fact id (Sides (side_0 l b) (side_1 l b)) e)
                                 (mark_variable y in_use) (least_limit e))
      else Flawed (NotFresh y)
  | Relax y i =>
      match get i (by_number (goal g)) with
      | None => Flawed NoSuchSoftClause
      | Some c =>
          let in_use := visit_clause mark_word (linerals c) (in_use e) in
          let l := literal_row false y in
          if is_fresh in_use y
          then Good (Some (or_row l (linerals c)),
                     Extension (with_fact id (Relaxation i l) e)
                               (mark_variable y in_use) (least_limit e))
          else Flawed (NotFresh y)
      end
  | Limit ids c =>
      if negb (has_objective g) then Flawed NoObjective
      else match read_relaxations (facts e) ids Empty with
           | Flawed why => Flawed why
           | Good relaxed =>
               Good (None, Extension (with_fact id (BoundFact (limit_bound (goal g) relaxed c)) e)
                                     (in_use e) (lower (least_limit e) c))
           end
  | ByTree lemma table cited nodes =>
      match find_tree_flaw clauses (facts e) lemma table cited nodes with
      | Some why => Flawed why
      | None => Good (Some (clause_of_rows lemma), e)
      end
  | Misshapen => Flawed BreaksItsRule
  end.

Section Soundness.
  (* The cost of the model that a proof is held against. *)
  Variables (g : given) (its_cost : N).

  Definition is_below (least : option N) :=
    match least with Some c => (its_cost < c)%N | None => True end.

  Definition given_holds a :=
    all (fun _ b => bound_holds a b = true) (given_bounds g) /\ costs_at_most a (goal g) its_cost.

  Definition everything_holds a clauses (e : extension) :=
    given_holds a /\ all_true a clauses /\ facts_hold a (goal g) (facts e).

  (* Some values of the variables in use satisfy everything, whatever the other variables are. A
     lemma may mention those, and yet one of them can be defined later. *)
  Definition is_satisfiable clauses (e : extension) :=
    exists a, forall a', agree (in_use e) a a' -> everything_holds a' clauses e.

  Lemma any_true_of_rows a lemma : any_true a (clause_of_rows lemma) = existsb (value a) lemma.
  Proof.
    unfold clause_of_rows. induction lemma using rev_ind; [reflexivity|].
    rewrite fold_left_app, existsb_app. cbn [fold_left existsb].
    rewrite any_true_or_row, IHlemma. boolean.
  Qed.

  Lemma limits_only_fall clauses e id r added e' : apply_rule g clauses e id r = Good (added, e') ->
    is_below (least_limit e') -> is_below (least_limit e).
  Proof.
    destruct r; cbn [apply_rule];
      repeat match goal with |- (match ?x with _ => _ end = _) -> _ => destruct x end;
      intros [= _ <-]; trivial.
    cbn [least_limit lower is_below]. destruct (least_limit e); cbn [is_below]; lia.
  Qed.

  Theorem apply_rule_spec clauses e id r added e' :
    apply_rule g clauses e id r = Good (added, e') ->
    is_below (least_limit e') -> is_satisfiable clauses e ->
    exists a, forall a', agree (in_use e') a a' ->
      everything_holds a' clauses e' /\ forall c, added = Some c -> any_true a' c = true.
  Proof.
    intros E Hbelow [a H]. revert E. unfold everything_holds in *.
    destruct r as [number|y b|y i|ids c|lemma table cited nodes|]; cbn [apply_rule];
      [..|discriminate].
    - destruct (find _ _) as [b|] eqn:E; intros [= <- <-]. exists a. intros a' (G & C & F)%H.
      split; [|discriminate]. do 2 (split; [assumption|]). apply all_insert; [|assumption].
      exact (all_find _ _ _ _ (proj1 G) E).
    - destruct (is_fresh _ y) eqn:E; intros [= <- <-].
      destruct (fresh_takes_any_value _ _ a (bound_holds a b) E) as [extended Hy]. exists extended.
      intros a' [[(G & C & F)%H V]%marked_bound Y]%Hy.
      split; [|discriminate]. do 2 (split; [assumption|]). apply all_insert; [|assumption].
      apply sides_hold. congruence.
    - destruct (get i _) as [c|] eqn:Hc; [|discriminate].
      destruct (is_fresh _ y) eqn:E; [|discriminate].
      destruct (fresh_takes_any_value _ _ a (negb (any_true a (linerals c))) E) as [extended Hy].
      revert Hy. generalize (literal_row false y). intros l Hy [= <- <-]. exists extended.
      intros a' [[(G & C & F)%H V]%marked_clause Y]%Hy. split.
      + do 2 (split; [assumption|]). apply all_insert; [|assumption]. intros c' ?. congruence.
      + intros ? [= <-]. rewrite any_true_or_row, Y, V. boolean.
    - destruct (negb _); [discriminate|]. destruct (read_relaxations _ _ _) eqn:E; intros [= <- <-].
      exists a. intros a' (G & C & F)%H.
      split; [|discriminate]. do 2 (split; [assumption|]). apply all_insert; [|assumption].
      apply (limit_bound_holds a' _ _ its_cost);
        [apply G| |now apply (read_relaxations_spec a' (goal g)) in E].
      cbn [least_limit lower is_below] in Hbelow. destruct (least_limit e); lia.
    - destruct (find_tree_flaw _ _ _ _ _ _) eqn:E; intros [= <- <-]. exists a.
      intros a' (G & C & F)%H. split; [easy|]. intros ? [= <-]. rewrite any_true_of_rows.
      eapply tree_lemma_true; eassumption.
  Qed.
End Soundness.
