(* What linear algebra alone shows about a side of a code: that it is consistent, that a witness is
   a logical operator, and that every logical operator flips an observable. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import MatrixStatement DistanceStatement Row Bound ParseMatrix Linear.
Import ListNotations.
Local Open Scope Z_scope.

(* The lines of SIDE.claim. Nothing is assumed about them. *)
Record claim := Claim {
  claimed_lower : Z; by_letters : bool; witness : list Z; separator : list Z;
  l_rows : list bits; a_rows : list bits; b_rows : list bits; c_rows : list bits }.

(* A check comes with the generators that it does not commute with, as variables. *)
Inductive inconsistency := OddWidth | UnequalWidths | DoNotCommute (check : Z) (generators : row).

Inductive claim_flaw :=
| WitnessFails (check : Z) | WitnessIsTrivial | SeparatorFails | NotCovered (column : Z)
| NotRefuted.

Definition syndrome s (f : Z -> row) :=
  product (checks s) (fun j => f (if is_symplectic s then partner s j else j)).

Fixpoint first_nonzero number (rows : list row) :=
  match rows with
  | [] => None
  | r :: rows => if is_always false r then first_nonzero (number + 1) rows else Some (number, r)
  end.

Definition find_inconsistency s :=
  if is_symplectic s && negb (columns s =? 2 * qubits s) then Some OddWidth
  else match logic_of s with
       | Nonzero => None
       | Flips l => if width l =? columns s then None else Some UnequalWidths
       | Outside g =>
           if width g =? columns s
           then option_map (fun '(i, r) => DoNotCommute i r)
                           (first_nonzero 1 (syndrome s (fetch Zero (row_sums g variable))))
           else Some UnequalWidths
       end.

Definition marks (places : list Z) := fold_left (fun t j => keep j true t) places Blank.
Definition witness_of c : vector := fetch false (marks (witness c)).

Definition is_separator g places :=
  forallb (fun j => (1 <=? j) && (j <=? width g)) places &&
  is_always false (add_all (fetch Zero (row_sums g variable)) places).

Definition find_witness_flaw s c (x : vector) :=
  let f j := constant (x j) in
  let flips rows := if existsb (is_always true) rows then None else Some WitnessIsTrivial in
  match first_nonzero 1 (syndrome s f), logic_of s with
  | Some (i, _), _ => Some (WitnessFails i)
  | None, Nonzero => flips (tabulate (columns s) f)
  | None, Flips l => flips (product l f)
  | None, Outside g =>
      if is_separator g (separator c) then flips [add_all f (separator c)]
      else Some SeparatorFails
  end.

Definition rows_over (entries : list row) (m : list bits) :=
  gather (fun chosen => [add_chosen entries chosen Zero]) m.

Definition observables s c (f : Z -> row) :=
  match logic_of s with
  | Nonzero => tabulate (columns s) f
  | Flips l => product l f
  | Outside _ => rows_over (tabulate (columns s) f) (l_rows c)
  end.

(* The first j for which entry j of A·H·f + B·L·f + Gᵀ·C·f is not f j. *)
Definition find_uncovered s c (f : Z -> row) (h l : list row) :=
  match logic_of s with
  | Outside g =>
      let cf := numbered (rows_over (tabulate (columns s) f) (c_rows c)) in
      let gcf := row_sums g (fetch Zero cf) in
      let a := numbered (a_rows c) in
      let b := numbered (b_rows c) in
      let sum j := add_chosen h (fetch [] a j) (add_chosen l (fetch [] b j) (fetch Zero gcf j)) in
      find (fun j => negb (is_always false (add (f j) (sum j)))) (up_to (columns s))
  | _ => None
  end.

Definition has_proper_matrices s :=
  is_proper (checks s) /\
  match logic_of s with Nonzero => True | Flips m | Outside m => is_proper m end.

Lemma first_nonzero_spec a rows : forall number,
  first_nonzero number rows = None -> all_false a rows.
Proof.
  induction rows as [|r rows IH]; intros number; cbn [first_nonzero]; [constructor|].
  destruct (is_always false r) eqn:E; [|discriminate]. intros H%IH.
  constructor; [now apply is_always_spec|assumption].
Qed.

Lemma variables_stand_for a n : n < 2 ^ 32 -> stands_for a n variable a.
Proof. intros ? j ?. apply value_variable. lia. Qed.

Section OneSide.
  Variable s : side.
  Context (proper : has_proper_matrices s).

  Lemma syndrome_spec a f x : (is_symplectic s = true -> columns s = 2 * qubits s) ->
    stands_for a (columns s) f x -> all_false a (syndrome s f) <-> passes s x.
  Proof.
    intros Heven H. apply product_spec; [apply proper|]. intros j Hj. apply H.
    fold (columns s) in Hj. destruct (is_symplectic s); [|assumption]. specialize (Heven eq_refl).
    unfold partner. destruct (Z.leb_spec j (qubits s)); lia.
  Qed.

  Theorem no_inconsistency : find_inconsistency s = None -> is_consistent s.
  Proof.
    unfold find_inconsistency. destruct (_ && _) eqn:E; [discriminate|]. intros H.
    assert (is_symplectic s = true -> columns s = 2 * qubits s) as Heven.
    { intros S. rewrite S in E. now apply Z.eqb_eq, negb_false_iff. }
    split; [assumption|]. destruct proper as [_ P].
    destruct (logic_of s) as [|m|m]; [exact I|..];
      destruct (Z.eqb_spec (width m) (columns s)); try easy.
    destruct (first_nonzero _ _) eqn:F; [discriminate|]. split; [assumption|]. intros chosen.
    apply (first_nonzero_spec chosen) in F. revert F. apply syndrome_spec; [assumption|].
    intros j _. apply row_sums_spec, variables_stand_for; apply P.
  Qed.

  Context (consistent : is_consistent s).

  Lemma some_true a rows : existsb (is_always true) rows = true -> ~ all_false a rows.
  Proof.
    intros (r & Hr & T%(is_always_spec a))%existsb_exists H.
    apply (proj1 (Forall_forall _ _) H) in Hr. congruence.
  Qed.

  Lemma separated g x places : is_proper g -> is_separator g places = true ->
    is_sum_of_rows g x -> exists a, all_false a [add_all (fun j => constant (x j)) places].
  Proof.
    intros P [Hinside H]%andb_prop [chosen E]. exists chosen. repeat constructor.
    rewrite <- (is_always_spec chosen _ _ H), !value_add_all. apply sum_over_ext. intros j Hj.
    apply (proj1 (forallb_forall _ _) Hinside) in Hj. rewrite value_constant, E by lia. symmetry.
    apply row_sums_spec, variables_stand_for; apply P.
  Qed.

  Theorem flawless_witness c x : find_witness_flaw s c x = None -> is_logical s x.
  Proof.
    unfold find_witness_flaw. set (f j := constant (x j)).
    assert (forall n, stands_for x n f x) as Hf by (intros ? ? _; apply value_constant).
    destruct (first_nonzero _ _) as [[]|] eqn:F; [discriminate|]. intros H. split.
    { apply (first_nonzero_spec x) in F. revert F.
      apply syndrome_spec; [apply consistent|apply Hf]. }
    destruct proper as [_ P]. destruct (logic_of s) as [|l|g];
      [..|destruct (is_separator _ _) eqn:S; [|discriminate]];
      (destruct (existsb _ _) eqn:E; [|discriminate]).
    - rewrite <- (all_false_tabulate x _ f) by apply Hf. now apply some_true.
    - rewrite <- (product_spec x l f) by auto. now apply some_true.
    - intros [a Ha]%(separated _ _ _ P S). now apply (some_true a) in E.
  Qed.

  Theorem logical_flips_observable a c f x :
    find_uncovered s c f (syndrome s f) (observables s c f) = None ->
    stands_for a (columns s) f x -> is_logical s x -> ~ all_false a (observables s c f).
  Proof.
    intros U Hf [Hpasses Hlogical] Hl.
    apply (syndrome_spec a f) in Hpasses; [|apply consistent|easy].
    unfold find_uncovered, observables in *. destruct proper as [_ P], consistent as [_ W].
    destruct (logic_of s) as [|l|g]; apply Hlogical.
    - now apply (all_false_tabulate a _ f).
    - apply (product_spec a l f); now rewrite ?W.
    - set (cf := numbered (rows_over _ (c_rows c))) in U.
      exists (fun i => value a (fetch Zero cf i)). destruct W as [-> _]. intros j Hj.
      pose proof (find_none _ _ U j (proj2 (in_up_to _ _) Hj)) as E.
      apply negb_false_iff, (is_always_spec a) in E.
      rewrite value_add, !value_add_chosen, Hf in E by assumption. apply xorb_eq in E as ->.
      now apply row_sums_spec.
  Qed.

  Lemma logical_is_not_null x : is_logical s x -> ~ is_null (columns s) x.
  Proof.
    intros [_ H] Hnull. destruct proper as [_ P], consistent as [_ W].
    destruct (logic_of s) as [|l|g]; apply H; [assumption|..].
    - intros i _. apply sum_over_false. intros one [_ ?]%(inside l); [|assumption].
      rewrite Hnull by lia. apply andb_false_r.
    - exists (fun _ => false). intros j ?. rewrite Hnull by lia. symmetry.
      apply sum_over_false. intros. apply andb_false_r.
  Qed.
End OneSide.
