(* The checker of distances, and the theorem that it keeps the promise of DistanceStatement.v. *)
From Coq Require Import Bool Lia List ZArith Strings.Byte.
From Xnf Require Import Statement MatrixStatement DistanceStatement Input Steps ParseWords.
From Xnf Require Import ParseMatrix Sides DistanceFormula.
Import ListNotations.
Local Open Scope Z_scope.

Inductive judgement :=
| Bounded (lower upper : Z)
| WrongMatrices
| Inconsistent (s : side) (why : inconsistency)
| WrongClaim (s : side) (why : claim_flaw).

(* Each of the two is called at most once for a side, so the program can read files in them. *)
Section Judging.
  Variables (claim_of : side -> claim) (refute : side -> input -> conclusion).

  Definition judge_side s :=
    let c := claim_of s in
    let x := witness_of c in
    match find_witness_flaw s c x with
    | Some why => WrongClaim s why
    | None =>
        let e := encoding_of s c in
        let f := entry e (positions s) in
        let h := syndrome s f in
        let l := observables s c f in
        let lower := claimed_lower c in
        let accepted := Bounded lower (weigh s x) in
        match find_uncovered s c f h l with
        | Some j => WrongClaim s (NotCovered j)
        | None => if lower =? 1 then accepted
                  else match refute s (formula_for lower e (positions s) h l) with
                       | NoModel => accepted
                       | _ => WrongClaim s NotRefuted
                       end
        end
    end.

  Fixpoint judge_sides (sides : list side) :=
    match sides with
    | [] => WrongMatrices
    | [s] => judge_side s
    | s :: others =>
        match judge_side s with
        | Bounded l u => match judge_sides others with
                         | Bounded l' u' => Bounded (Z.min l l') (Z.min u u')
                         | wrong => wrong
                         end
        | wrong => wrong
        end
    end.

  Fixpoint first_inconsistency (sides : list side) :=
    match sides with
    | [] => None
    | s :: others => match find_inconsistency s with
                     | Some why => Some (s, why)
                     | None => first_inconsistency others
                     end
    end.

  Definition judge_code q (matrices : list matrix) :=
    match sides_of q matrices with
    | None => WrongMatrices
    | Some sides => match first_inconsistency sides with
                    | Some (s, why) => Inconsistent s why
                    | None => judge_sides sides
                    end
    end.
End Judging.

(* The program makes these same calls, but as the bytes and the steps arrive. *)
Definition accepts_distance q (files : list text) (certificate : side -> claim * list step) :=
  let refute s formula := conclude (fold_left check_step (snd (certificate s)) (load formula)) in
  let claim_of s := fst (certificate s) in
  match option_map (judge_code claim_of refute q) (each parse_matrix files) with
  | Some (Bounded lower upper) => Some (lower, upper)
  | _ => None
  end.

Lemma all_consistent sides : Forall has_proper_matrices sides ->
  first_inconsistency sides = None -> Forall is_consistent sides.
Proof.
  induction 1 as [|s]; [constructor|]. cbn [first_inconsistency].
  destruct (find_inconsistency s) eqn:E; [discriminate|]. auto using no_inconsistency.
Qed.

Lemma sides_are_proper q matrices sides :
  Forall is_proper matrices -> sides_of q matrices = Some sides -> Forall has_proper_matrices sides.
Proof.
  unfold sides_of. intros H. rewrite Forall_forall in H.
  destruct q, matrices as [|m [|m' []]]; try discriminate;
    try destruct (existsb is_complex _); intros [= <-];
    repeat apply Forall_cons; try apply Forall_nil; split; try exact I; apply H; cbn; auto.
Qed.

Lemma parse_matrices_spec files : forall matrices,
  each parse_matrix files = Some matrices -> each matrix_of files = Some matrices.
Proof.
  induction files as [|file files IH]; [easy|]. rewrite !each_cons.
  destruct (parse_matrix file) eqn:E, (each parse_matrix files); try discriminate.
  now rewrite (parse_matrix_spec _ _ E), (IH _ eq_refl).
Qed.

Section Soundness.
  Variables (claim_of : side -> claim) (refute : side -> input -> conclusion).
  Context (refutes : forall s formula a,
             refute s formula = NoModel -> parts_hold a (content formula) <> true).

  Lemma judge_side_spec s lower upper : has_proper_matrices s -> is_consistent s ->
    judge_side claim_of refute s = Bounded lower upper -> has_distance [s] lower upper.
  Proof.
    intros P C. unfold judge_side. set (c := claim_of s).
    destruct (find_witness_flaw _ _ _) eqn:W; [discriminate|]. apply flawless_witness in W; auto.
    destruct (find_uncovered _ _ _ _ _) eqn:U; [discriminate|]. rewrite weigh_spec.
    destruct (Z.eqb_spec (claimed_lower c) 1) as [->|_]; [|destruct (refute _ _) eqn:R];
      intros [= <- <-];
      (split; [intros ? x [<-|[]] Hx|exists s, (witness_of c); cbn; auto with zarith]).
    - now apply logical_has_weight.
    - apply Z.nlt_ge. intros Hlight. eapply refutes; [exact R|].
      now apply (light_operator_is_model s c x).
  Qed.

  Lemma least_of_both s others l u l' u' : has_distance [s] l u -> has_distance others l' u' ->
    has_distance (s :: others) (Z.min l l') (Z.min u u').
  Proof.
    intros [L (t & x & [<-|[]] & ? & ?)] [L' (t' & x' & ? & ? & ?)]. split.
    - intros t y [<-|] ?; apply Z.min_le_iff; [left; apply L|right; apply L']; cbn; auto.
    - destruct (Z.min_dec u u') as [-> | ->]; [exists s, x|exists t', x']; cbn [In]; auto.
  Qed.

  Lemma judge_sides_spec sides : Forall has_proper_matrices sides -> Forall is_consistent sides ->
    forall l u, judge_sides claim_of refute sides = Bounded l u -> has_distance sides l u.
  Proof.
    induction 1 as [|s others P _ IH]; [discriminate|]. intros [C Cs]%Forall_cons_iff l u.
    cbn [judge_sides]. destruct others; [now apply judge_side_spec|].
    destruct (judge_side _ _ s) eqn:E; try discriminate.
    destruct (judge_sides _ _ _); intros [= <- <-]. auto using least_of_both, judge_side_spec.
  Qed.
End Soundness.

Theorem distances_are_sound : sound_for_distances accepts_distance.
Proof.
  intros q files certificate lower upper. unfold accepts_distance, judge_code.
  destruct (each parse_matrix files) as [matrices|] eqn:M; [|discriminate]. cbn [option_map].
  destruct (sides_of q matrices) as [sides|] eqn:S; [|discriminate].
  destruct (first_inconsistency sides) as [[]|] eqn:C; [discriminate|].
  destruct (judge_sides _ _ _) eqn:J; intros [= <- <-]. apply parse_matrices_spec in M.
  pose proof (sides_are_proper _ _ _ (each_forall _ _ _ matrices_are_proper _ M) S) as P.
  apply all_consistent in C; [|assumption]. exists matrices, sides. do 3 (split; [assumption|]).
  revert J. apply judge_sides_spec; [|assumption..].
  intros s formula a E H. apply (conclusion_allows_models a _ (snd (certificate s))) in H.
  now rewrite E in H.
Qed.
