(* Runs the readers of plain and of weighted files side by side, until a line tells them apart. *)
From Coq Require Import Bool List ZArith Strings.Byte.
From Xnf Require Import Statement WeightStatement Bound Input.
From Xnf Require Import ParseClauses ParseLines ParseWeighted.
Import ListNotations.

Inductive reader :=
| Undecided (plain : lines) (other : weighted)
| InPlain (s : lines)
| InWeighted (s : weighted).

Definition nothing_read := Undecided no_lines no_items.

Definition wrap {A B} (f : A -> B) (r : result A) :=
  match r with Parsed x => Parsed (f x) | Refused cause => Refused cause end.

Definition take_word (s : reader) (w : text) : result reader :=
  match s with
  | InPlain s =>
      match read_word s w with
      | Parsed s => Parsed (InPlain s)
      | Refused c => Refused c
      end
  | InWeighted s => Parsed (InWeighted (keep_word s w))
  | Undecided plain other =>
      Parsed match read_word plain w with
             | Parsed plain => Undecided plain (keep_word other w)
             | Refused _ => InWeighted (keep_word other w)
             end
  end.

Definition take_line_end (s : reader) : result reader :=
  match s with
  | InPlain s => wrap InPlain (end_line s)
  | InWeighted s => wrap InWeighted (end_item s)
  | Undecided plain other =>
      match end_line plain with
      | Parsed plain =>
          if declared plain then Parsed (InPlain plain) else wrap (Undecided plain) (end_item other)
      | Refused _ => wrap InWeighted (end_item other)
      end
  end.

Definition plain_input (parsed : header * list input_clause) :=
  Input (Some (fst parsed)) false (Parts (snd parsed) [] []).

Definition take_file_end (s : reader) : result input :=
  match s with
  | InPlain s => wrap plain_input (end_file s)
  | InWeighted s => end_items s
  | Undecided plain other =>
      match end_file plain with
      | Parsed x => Parsed (plain_input x)
      | Refused _ => end_items other
      end
  end.

Section Soundness.
  Variable a : Z -> bool.

  Definition has_taken before words (s : reader) :=
    match s with
    | Undecided plain other =>
        has_read_lines a before words plain /\ has_read_items a before words other
    | InPlain s => has_read_lines a before words s
    | InWeighted s => has_read_items a before words s
    end.

  Definition spells (all_lines : list (list text)) (parsed : input) :=
    exists p, (if existsb is_header all_lines
               then option_map (map Hard) (clauses_of [] (flat_map data_of all_lines))
               else items_of (item_lines all_lines)) = Some p /\ is_like a p (content parsed).

  Lemma has_taken_nothing : has_taken [] [] nothing_read.
  Proof. split; [apply has_read_no_lines|apply has_read_no_items]. Qed.

  Lemma take_word_spec before words s w s' :
    has_taken before words s -> take_word s w = Parsed s' -> has_taken before (words ++ [w]) s'.
  Proof.
    destruct s; cbn [has_taken take_word]; [intros []|intros ? ..];
      try destruct (read_word _ w) eqn:E; intros [= <-]; cbn [has_taken];
      eauto using read_word_spec, keep_word_spec.
  Qed.

  Lemma take_line_end_spec before words s s' :
    has_taken before words s -> take_line_end s = Parsed s' -> has_taken (before ++ [words]) [] s'.
  Proof.
    pose proof (fun s s' H E => proj1 (end_line_spec a before words s s' H E)).
    destruct s; cbn [has_taken take_line_end]; [intros []|intros ? ..];
      try destruct (end_line _) eqn:E; try destruct (declared _); try destruct (end_item _) eqn:F;
      intros [= <-]; cbn [has_taken]; eauto using end_item_spec.
  Qed.

  Lemma all_hard f : is_model a (map Hard f) = satisfies a f /\ cost a (map Hard f) = 0%N.
  Proof.
    unfold is_model, satisfies. induction f as [|c f [IH ?]]; [easy|]. cbn [map forallb].
    now rewrite IH.
  Qed.

  Lemma plain_spells before words s x : has_read_lines a before words s -> end_file s = Parsed x ->
    spells (before ++ [words]) (plain_input x).
  Proof.
    destruct x. intros H E. destruct (end_file_spec _ _ _ _ _ _ H E) as [Hheader V].
    unfold spells, truth in *. rewrite Hheader. destruct (clauses_of _ _) as [f|]; [|discriminate].
    injection V as V. exists (map Hard f). split; [reflexivity|]. unfold is_like.
    destruct (all_hard f) as [-> ->]. rewrite V. split; [symmetry; apply andb_true_r|reflexivity].
  Qed.

  Lemma weighted_spells before words s x : has_read_items a before words s ->
    end_items s = Parsed x -> spells (before ++ [words]) x.
  Proof. intros H E. unfold spells. now destruct (end_items_spec _ _ _ _ _ H E) as [-> ?]. Qed.

  Lemma take_file_end_spec before words s parsed :
    has_taken before words s -> take_file_end s = Parsed parsed ->
    spells (before ++ [words]) parsed.
  Proof.
    destruct s; cbn [has_taken take_file_end]; [intros []|intros ? ..];
      try destruct (end_file _) eqn:E; eauto using weighted_spells; intros [= <-];
      eauto using plain_spells.
  Qed.
End Soundness.
