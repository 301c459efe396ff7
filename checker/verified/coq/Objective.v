(* The soft clauses by number, and the bound that a limit makes of them. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import WeightStatement Trie Table Row Propagation Bound Input.
Import ListNotations.
Local Open Scope N_scope.

Record objective := Objective {
  soft_count : int;
  by_number : table input_clause;
  numbered : list (int * (N * input_clause)) }.

(* The test fails only if the count wraps around, and leaving out a soft clause is sound. *)
Definition add_soft (o : objective) (soft : N * input_clause) :=
  let i := (soft_count o + 1)%uint63 in
  if get i (by_number o) then o
  else Objective i (put i (snd soft) (by_number o)) ((i, soft) :: numbered o).

Definition objective_of softs := fold_left add_soft (reverse softs) (Objective 0 Vacant []).

(* [relaxed] has the variables of the relaxations that the limit names, by their soft clause. *)
Definition add_price (relaxed : trie row) terms (soft : int * (N * input_clause)) :=
  let '(i, (weight, c)) := soft in
  match find i relaxed, only_row (linerals c) with
  | Some y, _ => (weight, negate y) :: terms
  | None, Some r => (weight, r) :: terms
  | None, None => terms
  end.

Definition limit_bound (o : objective) relaxed c :=
  let terms := fold_left (add_price relaxed) (numbered o) [] in
  Bound (total_weight terms + 1 - c) terms.

Section Soundness.
  Variable a : Z -> bool.

  Definition costs_at_most (o : objective) most :=
    (forall i soft, In (i, soft) (numbered o) -> get i (by_number o) = Some (snd soft)) /\
    sum_of (fun soft => penalty a (snd soft)) (numbered o) <= most.

  Definition relaxes (o : objective) i y :=
    forall c, get i (by_number o) = Some c -> value a y = negb (any_true a (linerals c)).

  Lemma objective_of_spec softs : costs_at_most (objective_of softs) (sum_of (penalty a) softs).
  Proof.
    unfold objective_of. rewrite reverse_rev. induction softs as [|soft softs IH]; [now split|].
    cbn [rev]. rewrite fold_left_app, sum_of_cons. cbn [fold_left].
    set (o := fold_left _ _ _) in *. destruct IH as [Hget Hcost]. unfold add_soft.
    destruct (get _ _) eqn:E; (split; cbn [numbered by_number]); [assumption|lia| |].
    - intros i s [[= <- <-]|H%Hget]; rewrite get_put; [now rewrite eqb_refl|].
      case_test; congruence.
    - rewrite sum_of_cons. cbn [snd]. lia.
  Qed.

  Theorem limit_bound_holds o relaxed most c : costs_at_most o most -> most < c ->
    all (relaxes o) relaxed -> bound_holds a (limit_bound o relaxed c) = true.
  Proof.
    intros [Hget Hcost] Hc Hrelaxed. apply N.leb_le. unfold limit_bound, total_weight.
    cbn [at_least terms]. rewrite add_up_spec. set (priced := fold_left _ _ _).
    enough (sum_of fst priced <=
            true_weight a priced + sum_of (fun soft => penalty a (snd soft)) (numbered o)) by lia.
    subst priced. clear Hcost.
    induction (numbered o) as [|[i [weight soft]] softs IH] using rev_ind; [easy|].
    specialize (IH (fun i s H => Hget i s (in_or_app _ _ _ (or_introl H)))).
    specialize (Hget i _ (in_elt _ _ _)). rewrite fold_left_app, sum_of_snoc.
    cbn [fold_left add_price snd] in *. unfold penalty at 1. cbn [fst snd].
    destruct (find i relaxed) as [y|] eqn:E; [|destruct (only_row _) as [r|] eqn:R; [|lia]];
      rewrite sum_of_cons, true_weight_cons; cbn [fst].
    - rewrite value_negate, (all_find _ _ _ _ Hrelaxed E _ Hget).
      destruct (any_true a _); cbn [negb]; lia.
    - rewrite (only_row_spec a _ _ R). destruct (value a r); lia.
  Qed.
End Soundness.
