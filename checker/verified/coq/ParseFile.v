(* Cuts a file into words and lines, one byte at a time, and proves the whole parser right. *)
From Coq Require Import Bool List ZArith Strings.Byte.
From Xnf Require Import Statement WeightStatement Row Bound Input.
From Xnf Require Import ParseWords ParseClauses ParseEither.
Import ListNotations.

Inductive byte_kind :=
| Letter | Space | LineFeed | CarriageReturn | ControlZ | Forbidden (cause : refusal).

(* [backwards] is the word so far. UTF-8 has three line breaks of its own. *)
Definition kind_of (backwards : text) (b : byte) :=
  match b with
  | x20 | x09 => Space
  | x0a => LineFeed
  | x0d => CarriageReturn
  | x1a => ControlZ
  | x00 => Forbidden NulByte
  | x0b | x0c | x1c | x1d | x1e => Forbidden OtherLineBreak
  | x01 | x02 | x03 | x04 | x05 | x06 | x07 | x08 | x0e | x0f | x10 | x11 | x12 | x13 | x14 | x15
  | x16 | x17 | x18 | x19 | x1b | x1f => Forbidden ControlByte
  | x85 => if starts [xc2] backwards then Forbidden OtherLineBreak else Letter
  | xa8 | xa9 => if same (firstn 2 backwards) [x80; xe2] then Forbidden OtherLineBreak else Letter
  | _ => Letter
  end.

Inductive parser :=
| AtStart
| InByteOrderMark (expected : byte) (later : text)
| InWord (backwards : text) (s : reader)
| AfterCarriageReturn (s : reader)
| AtControlZ (s : reader)
| Stopped (cause : refusal).

Definition end_word (backwards : text) s :=
  match backwards with [] => Parsed s | _ => take_word s (reverse backwards) end.

Definition next_line s :=
  match take_line_end s with Parsed s => InWord [] s | Refused cause => Stopped cause end.

Definition read_text_byte backwards s b :=
  match kind_of backwards b with
  | Letter => InWord (b :: backwards) s
  | Forbidden cause => Stopped cause
  | separator =>
      match end_word backwards s with
      | Refused cause => Stopped cause
      | Parsed s => match separator with
                    | LineFeed => next_line s
                    | CarriageReturn => AfterCarriageReturn s
                    | ControlZ => AtControlZ s
                    | _ => InWord [] s
                    end
      end
  end.

Definition read_byte (p : parser) (b : byte) : parser :=
  match p with
  | AtStart =>
      if Byte.eqb b xef then InByteOrderMark xbb [xbf] else read_text_byte [] nothing_read b
  | InByteOrderMark expected later =>
      if Byte.eqb b expected
      then match later with
           | [] => InWord [] nothing_read
           | next :: later => InByteOrderMark next later
           end
      else Stopped BrokenByteOrderMark
  | InWord backwards s => read_text_byte backwards s b
  | AfterCarriageReturn s => if Byte.eqb b x0a then next_line s else Stopped LoneCarriageReturn
  | AtControlZ _ => Stopped AfterControlZ
  | Stopped _ => p
  end.

Definition finish (p : parser) : result input :=
  match p with
  | AtStart => Refused (MissingHeader [])
  | InByteOrderMark _ _ => Refused BrokenByteOrderMark
  | InWord backwards s =>
      match end_word backwards s with
      | Parsed s => take_file_end s
      | Refused cause => Refused cause
      end
  | AfterCarriageReturn _ => Refused LoneCarriageReturn
  | AtControlZ s => take_file_end s
  | Stopped cause => Refused cause
  end.

Definition parse (file : text) := finish (fold_left read_byte file AtStart).

Lemma stopped_for_good t cause : fold_left read_byte t (Stopped cause) = Stopped cause.
Proof. now induction t. Qed.

Local Notation blanks := [x20; x09; x0d; x1a].

Lemma kind_of_spec backwards b :
  match kind_of backwards b with
  | Letter => one_of [x0a] b = false /\ one_of blanks b = false /\
      forall t, is_plain (b :: t) = is_plain t
  | Space => one_of [x0a] b = false /\ one_of blanks b = true /\
      forall t, is_plain (b :: t) = is_plain t
  | LineFeed => b = x0a
  | CarriageReturn => b = x0d
  | ControlZ => b = x1a
  | Forbidden _ => True
  end.
Proof. destruct b; cbn [kind_of]; try case_test; repeat split. Qed.

(* The lines of [t], when [words] and the start [w] of another word come before it on its first. *)
Definition lines_after (words : list text) (w t : text) :=
  let first := split blanks (hd [] (split [x0a] t)) in
  (words ++ filter filled ((w ++ hd [] first) :: tl first)) :: map words_of (tl (split [x0a] t)).

Lemma lines_after_nothing t : lines_after [] [] t = map words_of (split [x0a] t).
Proof.
  unfold lines_after. cbn [app]. rewrite <- split_parts. now rewrite (split_parts [x0a] t) at 3.
Qed.

Lemma lines_after_end words w : lines_after words w [] = [words ++ filter filled [w]].
Proof. unfold lines_after. cbn [split hd tl map]. now rewrite app_nil_r. Qed.

Lemma lines_after_line_feed words w t :
  lines_after words w (x0a :: t) = (words ++ filter filled [w]) :: lines_after [] [] t.
Proof.
  rewrite lines_after_nothing. unfold lines_after.
  change (split [x0a] (x0a :: t)) with ([] :: split [x0a] t). cbn [split hd tl].
  now rewrite app_nil_r.
Qed.

Lemma lines_after_blank words w b t : one_of [x0a] b = false -> one_of blanks b = true ->
  lines_after words w (b :: t) = lines_after (words ++ filter filled [w]) [] t.
Proof.
  intros H1 H2. unfold lines_after. cbn [split]. rewrite H1. cbn [hd tl split]. rewrite H2.
  cbn [hd tl app]. now rewrite <- split_parts, app_nil_r, <- app_assoc, <- filter_app.
Qed.

Lemma lines_after_letter words w b t : one_of [x0a] b = false -> one_of blanks b = false ->
  lines_after words w (b :: t) = lines_after words (w ++ [b]) t.
Proof.
  intros H1 H2. unfold lines_after. cbn [split]. rewrite H1. cbn [hd tl split]. rewrite H2.
  cbn [hd tl]. now rewrite <- app_assoc.
Qed.

Section Soundness.
  Variable a : Z -> bool.

  Lemma end_word_spec before words backwards s s' :
    has_taken a before words s -> end_word backwards s = Parsed s' ->
    has_taken a before (words ++ filter filled [rev backwards]) s'.
  Proof.
    intros H. destruct backwards as [|b w]; cbn [end_word].
    - intros [= <-]. cbn [rev filter filled]. now rewrite app_nil_r.
    - rewrite reverse_rev. cbn [filter].
      replace (filled (rev (b :: w))) with true by (cbn [rev]; now destruct (rev w)).
      now apply take_word_spec.
  Qed.

  Lemma read_text_spec parsed t : forall before words backwards s,
    has_taken a before words s ->
    finish (fold_left read_byte t (InWord backwards s)) = Parsed parsed ->
    is_plain t = true /\ spells a (before ++ lines_after words (rev backwards) t) parsed.
  Proof.
    induction t as [|b t IH]; intros before words backwards s H; cbn [fold_left finish read_byte].
    { destruct (end_word backwards s) eqn:E; [|discriminate]. rewrite lines_after_end.
      split; [reflexivity|]. eauto using take_file_end_spec, end_word_spec. }
    unfold read_text_byte. pose proof (kind_of_spec backwards b) as K. destruct (kind_of _ b).
    1: { destruct K as (? & ? & ->). rewrite lines_after_letter by assumption.
         now apply (IH _ _ (b :: _)). }
    5: now rewrite stopped_for_good.
    all: destruct (end_word backwards s) as [s'|] eqn:E; [|now rewrite stopped_for_good].
    all: apply (end_word_spec _ _ _ _ _ H) in E; try subst b.
    - destruct K as (? & ? & ->). rewrite lines_after_blank by assumption. now apply (IH _ _ []).
    - unfold next_line. destruct (take_line_end s') eqn:L; [|now rewrite stopped_for_good].
      apply (take_line_end_spec a _ _ _ _ E) in L. intros F. apply (IH _ _ _ _ L) in F.
      rewrite lines_after_line_feed. now rewrite <- app_assoc in F.
    - rewrite lines_after_blank by reflexivity. destruct t as [|c t]; [discriminate|].
      cbn [fold_left read_byte]. destruct (Byte.eqb c x0a) eqn:C; [|now rewrite stopped_for_good].
      apply byte_dec_bl in C as ->. exact (IH _ _ [] _ E).
    - rewrite lines_after_blank by reflexivity.
      destruct t; [exact (IH _ _ [] _ E)|]. cbn [fold_left read_byte]. now rewrite stopped_for_good.
  Qed.

  Lemma skips_byte_order_mark file x : parse file = Parsed x ->
    finish (fold_left read_byte (without_bom file) (InWord [] nothing_read)) = Parsed x.
  Proof.
    unfold parse, without_bom. destruct file as [|b t]; [discriminate|].
    cbn [fold_left read_byte firstn same].
    destruct (Byte.eqb b xef); [|trivial].
    do 2 (destruct t as [|? t]; [discriminate|]; cbn [fold_left read_byte firstn same];
          destruct (Byte.eqb _ _); [|now rewrite stopped_for_good]).
    trivial.
  Qed.

  (* What the parser accepts has a meaning, and it is that of what it returns. *)
  Theorem parse_spec file parsed : parse file = Parsed parsed ->
    exists p, problem_of file = Some p /\ is_like a p (content parsed).
  Proof.
    intros H. apply skips_byte_order_mark in H.
    apply (read_text_spec _ _ _ _ _ _ (has_taken_nothing a)) in H as (Hplain & H).
    cbn [app rev] in *. rewrite lines_after_nothing in *. unfold problem_of, formula_of.
    rewrite Hplain. unfold spells in H. now destruct (existsb is_header _).
  Qed.
End Soundness.

Corollary parsed_problem file parsed : parse file = Parsed parsed ->
  exists p, problem_of file = Some p /\ forall a, is_like a p (content parsed).
Proof.
  intros H. destruct (parse_spec (fun _ => true) _ _ H) as (p & E & _). exists p.
  split; [exact E|]. intros a. destruct (parse_spec a _ _ H) as (q & Eq & ?). congruence.
Qed.
