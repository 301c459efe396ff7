(* The formula of docs/distance-certificates.md, and the proof that a light logical operator would
   satisfy it. Its ids matter only for which proofs are accepted. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import WeightStatement MatrixStatement DistanceStatement Word Row Propagation.
From Xnf Require Import Bound Input Linear Sides.
Import ListNotations.
Local Open Scope Z_scope.

(* A position is a column or a qubit, and it is busy if it counts towards the weight. *)
Definition positions s := if is_symplectic s then qubits s else columns s.
Definition is_busy s (x : vector) j := if is_symplectic s then x j || x (qubits s + j) else x j.

Definition weigh s x :=
  Z.of_N (add_up (fun j => if is_busy s x j then 1 else 0)%N (up_to (positions s))).

Inductive encoding := Plain | Letters | Sums.
Definition encoding_of s c :=
  if is_symplectic s then if by_letters c then Letters else Sums else Plain.

(* Entry j of the operator, in the formula's variables. *)
Definition entry e q j :=
  match e with
  | Letters => add (variable j) (variable (if j <=? q then 2 * q + j else q + j))
  | _ => variable j
  end.

(* Each position has [size] indicators, of which [load] are true if it is busy, and else none. *)
Definition indicators e q j :=
  match e with
  | Plain => [variable j]
  | Letters => [variable j; variable (q + j); variable (2 * q + j)]
  | Sums => [variable j; variable (q + j); add (variable j) (variable (q + j))]
  end.
Definition size_of e := match e with Plain => 1 | _ => 3 end.
Definition load_of e := match e with Sums => 2 | _ => 1 end.

Definition terms_at e q j := map (fun r => (1%N, negate r)) (indicators e q j).
Definition lighter_than lower e q :=
  Bound (Z.to_N (size_of e * q - load_of e * (lower - 1))) (gather (terms_at e q) (up_to q)).

Definition not_both i j := or_row (negate (variable j)) (or_row (negate (variable i)) NoRow).
Definition exclusions e q j :=
  match e with
  | Letters => [not_both j (q + j); not_both j (2 * q + j); not_both (q + j) (2 * q + j)]
  | _ => []
  end.

Definition is_even r := if is_always false r then [] else [or_row (negate r) NoRow].
Definition some_is_odd (l : list row) :=
  fold_left (fun c r => if is_always false r then c else or_row r c) l NoRow.

Definition formula_for lower e q (h l : list row) : input :=
  let groups := [gather is_even h; [some_is_odd l]; gather (exclusions e q) (up_to q)] in
  let clauses := gather (gather (fun c => [InputClause 0 false c])) groups in
  Input None false (Parts (reverse clauses) [(0%uint63, lighter_than lower e q)] []).

(* The values that the formula's variables have for an operator. *)
Definition assignment e q (x : vector) : Z -> bool :=
  match e with
  | Letters => fun v => if v <=? q then x v && negb (x (q + v))
                        else if v <=? 2 * q then x v && negb (x (v - q))
                        else x (v - 2 * q) && x (v - q)
  | _ => x
  end.

Lemma letters_of q x j : 1 <= j <= q ->
  assignment Letters q x j = x j && negb (x (q + j)) /\
  assignment Letters q x (q + j) = x (q + j) && negb (x j) /\
  assignment Letters q x (2 * q + j) = x j && x (q + j).
Proof.
  intros. cbn [assignment].
  repeat match goal with |- context [?u <=? ?v] => destruct (Z.leb_spec u v); try lia end.
  replace (q + j - q) with j by lia. replace (2 * q + j - 2 * q) with j by lia.
  now replace (2 * q + j - q) with (q + j) by lia.
Qed.

Lemma count_spec (f : Z -> bool) items :
  Z.of_nat (length (filter f items)) = Z.of_N (sum_of (fun j => if f j then 1 else 0)%N items).
Proof.
  induction items as [|j items IH]; [reflexivity|]. rewrite sum_of_cons. cbn [filter].
  destruct (f j); cbn [length]; lia.
Qed.

Lemma weight_is_count s x :
  weight_of s x = Z.of_nat (length (filter (is_busy s x) (up_to (positions s)))).
Proof.
  rewrite up_to_spec. unfold weight_of, is_busy, positions. now destruct (is_symplectic s).
Qed.

Lemma weigh_spec s x : weigh s x = weight_of s x.
Proof. unfold weigh. now rewrite weight_is_count, count_spec, add_up_spec. Qed.

Lemma true_weight_app a s t : true_weight a (s ++ t) = (true_weight a s + true_weight a t)%N.
Proof. induction s as [|[] s IH]; [reflexivity|]. cbn [app]. rewrite !true_weight_cons. lia. Qed.

Lemma some_is_odd_spec a l : any_true a (some_is_odd l) = false -> all_false a l.
Proof.
  unfold some_is_odd. induction l as [|r l IH] using rev_ind; [constructor|].
  rewrite fold_left_app. cbn [fold_left]. intros H. apply Forall_app.
  destruct (is_always false r) eqn:E; [apply (is_always_spec a) in E|];
    [|rewrite any_true_or_row in H; apply orb_false_elim in H as []]; split; auto; now apply IH.
Qed.

Section LightOperator.
  Variables (s : side) (c : claim) (x : vector).
  Context (proper : has_proper_matrices s) (consistent : is_consistent s).
  Let e := encoding_of s c.
  Let q := positions s.
  Let a := assignment e q x.

  Lemma few_positions : q < 2 ^ 32.
  Proof.
    destruct proper as [(_ & H & _) _], consistent as [E _]. fold (columns s) in H.
    unfold q, positions. destruct (is_symplectic s); [specialize (E eq_refl)|]; lia.
  Qed.

  Lemma entries_stand_for : stands_for a (columns s) (entry e q) x.
  Proof.
    pose proof few_positions as Hq. destruct consistent as [E _]. intros j Hj.
    unfold a, e, q, encoding_of, positions in *.
    destruct (is_symplectic s); [specialize (E eq_refl); destruct (by_letters c)|]; cbn [entry];
      [|apply value_variable; lia..].
    destruct (Z.leb_spec j (qubits s)); rewrite value_add, !value_variable by lia.
    - destruct (letters_of (qubits s) x j) as (-> & _ & ->); [lia|boolean].
    - replace j with (qubits s + (j - qubits s)) by lia.
      replace (qubits s + (qubits s + _)) with (2 * qubits s + (j - qubits s)) by lia.
      destruct (letters_of (qubits s) x (j - qubits s)) as (_ & -> & ->); [lia|boolean].
  Qed.

  Lemma weight_at j : 1 <= j <= q ->
    Z.of_N (true_weight a (terms_at e q j)) = size_of e - if is_busy s x j then load_of e else 0.
  Proof.
    pose proof few_positions as Hq. intros Hj. destruct (letters_of q x j Hj) as (X & Z & Y).
    unfold a, e, q, encoding_of, positions, is_busy, terms_at in *.
    destruct (is_symplectic s); [destruct (by_letters c)|]; cbn [indicators map];
      rewrite !true_weight_cons, !value_negate, ?value_add, !value_variable, ?X, ?Z, ?Y by lia;
      cbn [assignment]; now destruct (x j), (x (qubits s + j)).
  Qed.

  Lemma is_lighter lower : weight_of s x < lower -> bound_holds a (lighter_than lower e q) = true.
  Proof.
    rewrite weight_is_count. fold q. intros H. apply N.leb_le. cbn [lighter_than at_least terms].
    assert (forall places, Forall (fun j => 1 <= j <= q) places ->
              Z.of_N (true_weight a (flat_map (terms_at e q) places)) =
              size_of e * Z.of_nat (length places) -
              load_of e * Z.of_nat (length (filter (is_busy s x) places))) as Hsum.
    { induction 1 as [|j places Hj%weight_at]; [now destruct e|]. cbn [flat_map filter].
      rewrite true_weight_app. destruct (is_busy s x j); cbn [length]; lia. }
    rewrite gather_spec. specialize (Hsum (up_to q)).
    replace (length (up_to q)) with (Z.to_nat q) in Hsum
      by now rewrite up_to_spec, map_length, seq_length.
    lapply Hsum; [destruct e; cbn [size_of load_of]; lia|]. apply Forall_forall. apply in_up_to.
  Qed.

  Lemma exclusions_hold j clause :
    1 <= j <= q -> In clause (exclusions e q j) -> any_true a clause = true.
  Proof.
    pose proof few_positions as Hq. intros Hj. destruct (letters_of q x j Hj) as (X & Z & Y).
    unfold a. destruct e; try easy. intros [<-|[<-|[<-|[]]]]; unfold not_both;
      rewrite !any_true_or_row, !value_negate, !value_variable, ?X, ?Z, ?Y by lia;
      now destruct (x j), (x (q + j)).
  Qed.

  Theorem light_operator_is_model lower :
    let h := syndrome s (entry e q) in
    let l := observables s c (entry e q) in
    find_uncovered s c (entry e q) h l = None -> is_logical s x -> weight_of s x < lower ->
    parts_hold a (content (formula_for lower e q h l)) = true.
  Proof.
    intros h l U Hx Hlight. unfold parts_hold.
    cbn [formula_for content hard_clauses bounds forallb snd].
    rewrite is_lighter, andb_true_r by assumption. apply forallb_forall. intros clause.
    rewrite reverse_rev, <- in_rev, gather_spec, in_flat_map. intros (group & Hgroup & H).
    rewrite gather_spec, in_flat_map in H. destruct H as (rows & H & [<-|[]]). cbn [linerals].
    destruct Hgroup as [<-|[<-|[<-|[]]]]; rewrite ?gather_spec, ?in_flat_map in H.
    - destruct H as (r & Hr & H). unfold is_even in H.
      destruct (is_always false r); [easy|]. destruct H as [<-|[]].
      assert (all_false a h) as Hh.
      { apply (syndrome_spec s proper a _ x); [apply consistent|apply entries_stand_for|apply Hx]. }
      now rewrite any_true_or_row, value_negate, (proj1 (Forall_forall _ _) Hh r Hr).
    - destruct H as [<-|[]]. apply not_false_is_true. intros H%some_is_odd_spec. revert H.
      apply (logical_flips_observable s proper consistent a c _ x U entries_stand_for Hx).
    - destruct H as (j & Hj%in_up_to & H). now apply (exclusions_hold j).
  Qed.

  Theorem logical_has_weight : is_logical s x -> 1 <= weight_of s x.
  Proof.
    intros H%logical_is_not_null; [|assumption..]. rewrite weight_is_count.
    destruct (filter _ _) eqn:E; [exfalso; apply H|cbn [length]; lia].
    assert (is_null q (is_busy s x)) as Hidle.
    { intros j Hj%in_up_to. apply not_true_is_false. intros B.
      change (In j []). rewrite <- E. now apply filter_In. }
    destruct consistent as [Heven _]. unfold q, positions, is_busy in Hidle.
    destruct (is_symplectic s); [specialize (Heven eq_refl)|assumption]. intros j Hj.
    destruct (Z.le_gt_cases j (qubits s)); [|replace j with (qubits s + (j - qubits s)) by lia];
      eapply orb_false_elim; [rewrite orb_comm|]; apply Hidle; lia.
  Qed.
End LightOperator.
