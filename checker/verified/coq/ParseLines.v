(* Tells the header, comments and data apart, one word or line end at a time. *)
From Coq Require Import Bool List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement Bound Input ParseWords ParseClauses.
Import ListNotations.
Local Open Scope uint63_scope.

(* A header's words are newest first. *)
Inductive line_kind := Blank | Data | Comment | Header (words : list text).

Record lines := Lines { line : int; kind : line_kind; declared : option header; data : body }.

Definition no_lines := Lines 1 Blank None (Body Between []).

Definition read_word (s : lines) (w : text) : result lines :=
  let (line, kind, declared, data) := s in
  let as_data (_ : unit) :=
    match declared with
    | None => Refused (MissingHeader w)
    | Some _ => match read_data line data w with
                | Parsed data => Parsed (Lines line Data declared data)
                | Refused cause => Refused cause
                end
    end in
  match kind with
  | Blank =>
      if opens_comment w then Parsed (Lines line Comment declared data)
      else if starts "pP" w then Parsed (Lines line (Header [w]) declared data)
      else as_data tt
  | Data =>
      (* In "1 2 c why 0", readers disagree on whether the clause has ended. *)
      if opens_comment w
      then match open_since data with
           | None => Parsed (Lines line Comment declared data)
           | Some _ => Refused (CommentInClause w)
           end
      else as_data tt
  | Comment => Parsed s
  | Header words => Parsed (Lines line (Header (w :: words)) declared data)
  end.

Definition read_counts line (words : list text) : option header :=
  match read_digits 0 (nth 2 words []), read_digits 0 (nth 3 words []) with
  | Some v, Some c => if v <=? max_variable then Some (Declared line v c) else None
  | _, _ => None
  end.

(* A header may be repeated before the first clause. *)
Definition may_declare (h : header) (s : lines) :=
  match declared s, data s with
  | None, _ => true
  | Some first, Body Between [] =>
      (variable_count first =? variable_count h) && (clause_count first =? clause_count h)
  | _, _ => false
  end.

Definition end_line (s : lines) : result lines :=
  match kind s with
  | Header words =>
      let words := reverse words in
      match is_header words, read_counts (line s) words with
      | true, Some h =>
          if may_declare h s then Parsed (Lines (line s + 1) Blank (Some h) (data s))
          else Refused SecondHeader
      | _, _ => Refused (BadHeader words)
      end
  | _ => Parsed (Lines (line s + 1) Blank (declared s) (data s))
  end.

Definition end_file (s : lines) : result (header * list input_clause) :=
  match end_line s with
  | Refused cause => Refused cause
  | Parsed s =>
      match declared s, open_since (data s) with
      | None, _ => Refused (MissingHeader [])
      | _, Some line => Refused (UnclosedClause line)
      | Some h, None => Parsed (h, clauses (data s))
      end
  end.

Lemma not_a_header w rest : starts "pP" w = false -> is_header (w :: rest) = false.
Proof.
  intros H. destruct rest as [|? [|? [|]]]; try reflexivity. cbn [is_header].
  replace (existsb (same w) _) with false; [reflexivity|]. cbn [existsb].
  destruct (same w "p") eqn:E; [apply same_eq in E; now subst|clear E].
  destruct (same w "P") eqn:E; [apply same_eq in E; now subst|reflexivity].
Qed.

Lemma comment_is_no_header w : starts "cC" w = true -> starts "pP" w = false.
Proof. now destruct w as [|[] ?]. Qed.

Section Soundness.
  Variable a : Z -> bool.

  (* [words] are those of the current line, and [used] those of them that were taken for data. *)
  Definition line_so_far (words used : list text) (kind : line_kind) : Prop :=
    match kind with
    | Blank => words = [] /\ used = []
    | Data => forall rest, data_of (words ++ rest) = used ++ uncommented rest
    | Comment => forall rest, data_of (words ++ rest) = used
    | Header backwards => words = rev backwards /\ used = []
    end.

  Definition has_read_lines (before : list (list text)) words (s : lines) :=
    (declared s = None \/ existsb is_header before = true) /\
    exists used, line_so_far words used (kind s) /\
                 has_read a (flat_map data_of before ++ used) (data s).

  Definition means (all_lines : list (list text)) (parsed : list input_clause) :=
    existsb is_header all_lines = true /\
    truth a [] (flat_map data_of all_lines) = Some (all_hold a parsed).

  Lemma has_read_no_lines : has_read_lines [] [] no_lines.
  Proof. split; [now left|]. exists []. split; [now split|apply has_read_nothing]. Qed.

  Lemma read_word_spec before words s w s' :
    has_read_lines before words s -> read_word s w = Parsed s' ->
    has_read_lines before (words ++ [w]) s'.
  Proof.
    destruct s as [line kind declared data]. intros (Hheader & used & Hline & Hdata).
    cbn [ParseLines.kind ParseLines.declared ParseLines.data read_word] in *.
    rewrite opens_comment_spec.
    destruct kind; cbn [line_so_far] in Hline.
    - destruct Hline as [-> ->].
      destruct (starts "cC" w) eqn:Hc; [|destruct (starts "pP" w) eqn:Hp].
      + intros [= <-]. split; [assumption|]. exists []. split; [|assumption]. intros rest.
        unfold data_of. cbn [app uncommented].
        now rewrite not_a_header, Hc by now apply comment_is_no_header.
      + intros [= <-]. split; [assumption|]. now exists [].
      + destruct declared; [|discriminate]. destruct (read_data _ _ _) eqn:E; [|discriminate].
        intros [= <-]. split; [assumption|]. exists [w]. split.
        * intros rest. unfold data_of. cbn [app uncommented]. now rewrite not_a_header, Hc.
        * rewrite app_nil_r in Hdata. eapply read_data_spec; eassumption.
    - destruct (starts "cC" w) eqn:Hc.
      + destruct (open_since data); [discriminate|]. intros [= <-]. split; [assumption|].
        exists used. split; [|assumption]. intros rest. rewrite <- app_assoc, Hline.
        cbn [app uncommented]. rewrite Hc. apply app_nil_r.
      + destruct declared; [|discriminate]. destruct (read_data _ _ _) eqn:E; [|discriminate].
        intros [= <-]. split; [assumption|]. exists (used ++ [w]). split.
        * intros rest. rewrite <- !app_assoc, Hline. cbn [app uncommented]. now rewrite Hc.
        * rewrite app_assoc. eapply read_data_spec; eassumption.
    - intros [= <-]. split; [assumption|]. exists used. split; [|assumption].
      intros rest. now rewrite <- app_assoc.
    - destruct Hline as [-> ->]. intros [= <-]. split; [assumption|]. now exists [].
  Qed.

  Lemma end_line_spec before words s s' :
    has_read_lines before words s -> end_line s = Parsed s' ->
    has_read_lines (before ++ [words]) [] s' /\ kind s' = Blank.
  Proof.
    intros (Hheader & used & Hline & Hdata) H.
    assert (data_of words = used /\ kind s' = Blank /\ data s' = data s /\
            (declared s' = declared s \/ is_header words = true)) as (Hused & Hkind & Hsame & Hnew).
    { unfold end_line in H. destruct (kind s); cbn [line_so_far] in Hline.
      - destruct Hline as [-> ->]. injection H as <-. auto.
      - specialize (Hline []). rewrite !app_nil_r in Hline. injection H as <-. auto.
      - specialize (Hline []). rewrite app_nil_r in Hline. injection H as <-. auto.
      - destruct Hline as [-> ->]. rewrite reverse_rev in H. unfold data_of.
        destruct (is_header _); [|discriminate]. destruct (read_counts _ _); [|discriminate].
        destruct (may_declare _ _); [|discriminate]. injection H as <-. auto. }
    split; [split|assumption].
    - rewrite existsb_app. cbn [existsb]. destruct Hnew as [-> | ->]; [|right; apply orb_true_r].
      destruct Hheader as [| ->]; auto.
    - exists []. rewrite Hkind, Hsame, flat_map_app. cbn [flat_map]. now rewrite !app_nil_r, Hused.
  Qed.

  Lemma end_file_spec before words s h parsed :
    has_read_lines before words s -> end_file s = Parsed (h, parsed) ->
    means (before ++ [words]) parsed.
  Proof.
    intros H. unfold end_file. destruct (end_line s) as [s'|] eqn:E; [|discriminate].
    destruct (end_line_spec _ _ _ _ H E) as [(Hheader & used & Hline & Hdata) Hkind].
    rewrite Hkind in Hline. destruct Hline as [_ ->]. rewrite app_nil_r in Hdata.
    destruct (open_since _) eqn:Hopen, (declared s'); try discriminate. intros [= _ <-].
    split; [now destruct Hheader|now apply has_read_all].
  Qed.
End Soundness.
