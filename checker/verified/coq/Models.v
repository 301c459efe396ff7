(* Whether a list of literals is a model, however it is completed, and what it may cost. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import Statement WeightStatement Trie Word Row Basis Propagation Bound Input.

(* For each literal: is it negated? Its variable. *)
Definition model := list (bool * int).

Definition literals (m : model) : list literal := map (fun l => (fst l, to_Z (snd l))) m.

(* Passes over a literal that contradicts earlier ones, which [judge_model] then finds. *)
Definition assume_literal (s : basis) (l : bool * int) :=
  match assume s (reduce s (add_literal (negb (fst l)) (snd l) Zero)) with
  | Some s => s
  | None => s
  end.

Definition is_set (s : basis) variable := is_zero (reduce s (add_literal true variable Zero)).

(* A clause holds in every completion of the model if its negation contradicts the model. *)
Definition sure_weight s (t : N * row) := if is_implied s (OrRow (snd t) NoRow) then fst t else 0%N.

Definition worst_penalty s (soft : N * input_clause) :=
  if is_implied s (linerals (snd soft)) then 0%N else fst soft.

Definition falls_short s (b : bound) := (add_up (sure_weight s) (terms b) <? at_least b)%N.

Inductive model_verdict :=
| Satisfies (upper : N)
| Contradicts (variable : int)
| Fails (c : input_clause)
| FailsBound (line : int) (b : bound).

Definition judge_model (parsed : input) (m : model) : model_verdict :=
  let s := fold_left assume_literal m Empty in
  let p := content parsed in
  match List.find (fun l => negb (xorb (fst l) (is_set s (snd l)))) m with
  | Some l => Contradicts (snd l)
  | None =>
      match List.find (fun c => negb (is_implied s (linerals c))) (reverse (hard_clauses p)) with
      | Some c => Fails c
      | None =>
          match List.find (fun b => falls_short s (snd b)) (reverse (bounds p)) with
          | Some b => FailsBound (fst b) (snd b)
          | None => Satisfies (add_up (worst_penalty s) (soft_clauses p))
          end
      end
  end.

Section Completion.
  Variable a : Z -> bool.

  Lemma model_holds m : forall s, holds a s -> forallb (literal_holds a) (literals m) = true ->
    holds a (fold_left assume_literal m s).
  Proof.
    induction m as [|[negated v] m IH]; intros s Hs H; [exact Hs|].
    apply andb_prop in H as [Hl H]. apply IH; [|exact H]. unfold assume_literal. cbn [fst snd].
    set (r := reduce s _). assert (F : fits a (assume s r)); [|now destruct (assume s r)].
    apply assume_fits; [exact Hs|]. subst r. rewrite value_reduce, value_add_literal by exact Hs.
    unfold literal_holds in Hl. cbn [fst snd] in Hl. now destruct negated, (a (to_Z v)).
  Qed.

  Lemma sure_bound_holds s b : holds a s -> falls_short s b = false -> bound_holds a b = true.
  Proof.
    unfold falls_short. rewrite add_up_spec. intros Hs H%N.ltb_ge. apply N.leb_le.
    apply (N.le_trans _ _ _ H), sum_of_le. intros t. unfold sure_weight.
    destruct (is_implied s _) eqn:E; [|lia]. apply (implied_true a s _ Hs) in E.
    cbn [any_true] in E. rewrite orb_false_r in E. now rewrite E.
  Qed.

  Lemma at_most_worst s soft : holds a s -> (penalty a soft <= worst_penalty s soft)%N.
  Proof.
    intros Hs. unfold penalty, worst_penalty.
    destruct (is_implied s _) eqn:E; [now rewrite (implied_true a s _ Hs E)|].
    destruct (any_true a _); lia.
  Qed.
End Completion.

Theorem judge_model_spec parsed m upper : judge_model parsed m = Satisfies upper ->
  let agrees a := forallb (literal_holds a) (literals m) = true in
  (exists a, agrees a) /\
  forall a, agrees a -> parts_hold a (content parsed) = true /\
                        (sum_of (penalty a) (soft_clauses (content parsed)) <= upper)%N.
Proof.
  unfold judge_model. rewrite !reverse_rev, add_up_spec.
  set (s := fold_left assume_literal m Empty).
  destruct (List.find _ m) eqn:Hliterals; [discriminate|].
  destruct (List.find _ (rev (hard_clauses _))) eqn:Hclauses; [discriminate|].
  destruct (List.find _ (rev (bounds _))) eqn:Hbounds; intros [= <-]. split.
  - exists (fun v => is_set s (of_Z v)). apply forallb_forall. intros l H.
    apply in_map_iff in H as (l' & <- & H). apply (find_none _ _ Hliterals), negb_false_iff in H.
    unfold literal_holds. cbn [fst snd]. now rewrite of_to_Z.
  - intros a Ha. assert (Hs : holds a s) by now apply model_holds.
    split; [|apply sum_of_le; auto using at_most_worst].
    apply andb_true_intro. split; apply forallb_forall; intros x H%in_rev.
    + now apply (implied_true a s), negb_false_iff, (find_none _ _ Hclauses).
    + now apply (sure_bound_holds a s), (find_none _ _ Hbounds).
Qed.
