(* The checkers, and the theorems that they keep the promises of WeightStatement.v. *)
From Coq Require Import Bool List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement WeightStatement Input ParseClauses ParseFile Steps Models.

(* The program makes these same calls, but as the bytes and the steps arrive. *)
Definition conclusion_of (file : text) (proof : list step) :=
  match finish (fold_left read_byte file AtStart) with
  | Parsed parsed => conclude (fold_left check_step proof (load parsed))
  | Refused _ => Nothing
  end.

Definition accepts_proof file proof : bool :=
  match conclusion_of file proof with NoModel => true | _ => false end.

Definition accepts_limit file proof : option N :=
  match conclusion_of file proof with NoneBelow lower => Some lower | _ => None end.

Definition accepts_model (file : text) (m : model) : option N :=
  match finish (fold_left read_byte file AtStart) with
  | Parsed parsed => match judge_model parsed m with Satisfies upper => Some upper | _ => None end
  | Refused _ => None
  end.

Lemma conclusions_are_sound file proof : conclusion_of file proof <> Nothing ->
  exists p, problem_of file = Some p /\
            forall a, is_model a p = true -> allows (conclusion_of file proof) (cost a p).
Proof.
  unfold conclusion_of. fold (parse file). destruct (parse file) as [parsed|] eqn:E; [|easy].
  apply parsed_problem in E as (p & Hp & E). exists p. split; [exact Hp|]. intros a.
  destruct (E a) as [-> ->]. apply conclusion_allows_models.
Qed.

Theorem proofs_are_sound : sound_for_proofs accepts_proof.
Proof.
  intros file proof. unfold accepts_proof. pose proof (conclusions_are_sound file proof) as H.
  destruct (conclusion_of file proof); try discriminate. destruct H as (p & ? & H); [easy|].
  exists p. split; [assumption|]. intros a. apply not_true_is_false. exact (H a).
Qed.

Theorem limits_are_sound : sound_for_limits accepts_limit.
Proof.
  intros file proof lower. unfold accepts_limit. pose proof (conclusions_are_sound file proof) as H.
  destruct (conclusion_of file proof); intros [= <-]. now apply H.
Qed.

Theorem models_are_sound : sound_for_models literals accepts_model.
Proof.
  intros file m upper. unfold accepts_model. fold (parse file).
  destruct (parse file) as [parsed|] eqn:E; [|discriminate].
  apply parsed_problem in E as (p & Hp & E). destruct (judge_model parsed m) eqn:J; intros [= <-].
  apply judge_model_spec in J as [? J]. exists p. do 2 (split; [assumption|]). intros a.
  destruct (E a) as [-> ->]. apply J.
Qed.
