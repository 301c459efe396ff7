(* Gathers the words after the header into clauses, one word at a time. *)
From Coq Require Import Bool List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement Word Row Propagation Input ParseWords.
Import ListNotations.
Local Open Scope uint63_scope.

(* Why a formula is refused. *)
Inductive refusal :=
| NulByte | ControlByte | OtherLineBreak | LoneCarriageReturn | AfterControlZ | BrokenByteOrderMark
| BadHeader (words : list text) | SecondHeader | MissingHeader (word : text)
| BadLineral (word : text) | BadXorLiteral (word : text)
| CommentInClause (word : text) | AfterEndMark (word : text) | UnclosedClause (line : int)
| UnclosedLine | BadItemWord (word : text) | BadWeight (word : text) | BadTerm (word : text)
| BadBound (word : text) | HugeNumber (word : text) | HeavyBound | HeavyObjective
| NoHardLine (line : int) (word : text) (as_wcnf : option refusal).

Inductive result A := Parsed (x : A) | Refused (cause : refusal).
Arguments Parsed {A}.
Arguments Refused {A}.

Inductive place :=
| Between
| InClause (line : int) (c : rows)
| InXor (line : int) (r : row)
| AfterPercent
| AfterPercentZero.

(* The clauses are newest first. *)
Record body := Body { at_place : place; clauses : list input_clause }.

Definition extend_clause line c w closed :=
  if is_closing w then Parsed (Body Between (InputClause line false c :: closed))
  else match read_lineral w with
       | Some r => Parsed (Body (InClause line (or_row r c)) closed)
       | None => Refused (BadLineral w)
       end.

Definition extend_xor line r w closed :=
  match read_literal w r with
  | Some r => Parsed (Body (InXor line r) closed)
  | None => Refused (BadXorLiteral w)
  end.

Definition read_data line (s : body) (w : text) : result body :=
  let (place, closed) := s in
  match place with
  | Between =>
      if starts "xX" w
      then if filled (tl w) then extend_xor line Zero (tl w) closed
           else Parsed (Body (InXor line Zero) closed)
      else if same w "%" then Parsed (Body AfterPercent closed)
      else extend_clause line NoRow w closed
  | InClause line c => extend_clause line c w closed
  | InXor line r =>
      if same w "0" then Parsed (Body Between (InputClause line true (or_row r NoRow) :: closed))
      else extend_xor line r w closed
  | AfterPercent =>
      if same w "0" then Parsed (Body AfterPercentZero closed) else Refused (AfterEndMark w)
  | AfterPercentZero => Refused (AfterEndMark w)
  end.

Definition open_since (s : body) : option int :=
  match at_place s with InClause line _ | InXor line _ => Some line | _ => None end.

Section Soundness.
  Variable a : Z -> bool.

  Notation all_hold := (all_hold a).

  (* The truth of the formula that some words spell, if they spell one. *)
  Definition truth pending words := option_map (satisfies a) (clauses_of pending words).

  (* Whatever follows, [words] come to the [closed] clauses and the [pending] words of the next. *)
  Definition leaves words closed pending :=
    forall rest, truth [] (words ++ rest) =
                 option_map (andb (all_hold closed)) (truth pending rest).

  Definition spells_or pending c :=
    starts "xX" (hd [] pending) = false /\
    exists l, each (fun w => each literal_of (split "+" w)) pending = Some l /\
              any_true a c = existsb (lineral_holds a) l.

  Definition spells_xor (pending : list text) r :=
    starts "xX" (hd [] pending) = true /\
    exists l, each literal_of (filter filled [tl (hd [] pending)] ++ tl pending) = Some l /\
              value a r = lineral_holds a l.

  Definition has_read words (s : body) : Prop :=
    let whole words := truth [] words = Some (all_hold (clauses s)) in
    match at_place s with
    | Between => leaves words (clauses s) []
    | InClause _ c => exists pending, filled pending = true /\
                        leaves words (clauses s) pending /\ spells_or pending c
    | InXor _ r => exists pending, leaves words (clauses s) pending /\ spells_xor pending r
    | AfterPercent => whole words /\ whole (words ++ ["0"])
    | AfterPercentZero => whole words
    end.

  Lemma has_read_nothing : has_read [] (Body Between []).
  Proof. intros rest. cbn [app]. now destruct (truth [] rest). Qed.

  Lemma leaves_close words closed pending l c : leaves words closed pending ->
    clause_of pending = Some l -> any_true a (linerals c) = existsb (lineral_holds a) l ->
    leaves (words ++ ["0"]) (c :: closed) [].
  Proof.
    intros H E V rest. rewrite <- app_assoc, H. unfold truth.
    change (clauses_of pending _) with (both (clause_of pending) (clauses_of [] rest)). rewrite E.
    destruct (clauses_of [] rest); [|reflexivity]. unfold Input.all_hold, satisfies. cbn. f_equal.
    rewrite V. boolean.
  Qed.

  Lemma leaves_extend words closed pending w : leaves words closed pending ->
    same w "0" = false -> filled pending = true \/ same w "%" = false ->
    leaves (words ++ [w]) closed (pending ++ [w]).
  Proof.
    intros H Hzero Hmark rest. rewrite <- app_assoc, H. unfold truth. cbn [app clauses_of].
    rewrite Hzero. destruct Hmark as [-> | E]; [reflexivity|].
    replace (is_end_mark (w :: rest)) with false; [now rewrite andb_false_r|].
    destruct rest as [|? [|]]; cbn [is_end_mark]; now rewrite ?E.
  Qed.

  Lemma lineral_holds_snoc l x :
    lineral_holds a (l ++ [x]) = xorb (literal_holds a x) (lineral_holds a l).
  Proof. unfold lineral_holds. induction l; cbn [app map fold_right]; rewrite ?IHl; boolean. Qed.

  Lemma extend_clause_spec words closed pending line c w s :
    leaves words closed pending -> spells_or pending c ->
    filled pending = true \/ (same w "%" = false /\ starts "xX" w = false) ->
    extend_clause line c w closed = Parsed s -> has_read (words ++ [w]) s.
  Proof.
    intros H (Hx & l & E & V) Hw. unfold extend_clause. rewrite is_closing_spec.
    destruct (same w "0") eqn:Hzero.
    - apply same_eq in Hzero as ->. intros [= <-].
      apply (leaves_close _ _ pending l); trivial. unfold clause_of. now rewrite Hx.
    - destruct (read_lineral w) as [r|] eqn:Hr; [|discriminate]. intros [= <-].
      apply (read_lineral_spec a) in Hr as (x & Ex & Vx).
      exists (pending ++ [w]). split; [now destruct pending|].
      split; [apply leaves_extend; tauto|]. split.
      + destruct pending; [now destruct Hw|exact Hx].
      + exists (l ++ [x]). split; [now apply each_snoc|].
        rewrite any_true_or_row, existsb_app, V, Vx. cbn [existsb].
        rewrite orb_false_r. apply orb_comm.
  Qed.

  Lemma read_data_spec words line s w s' :
    has_read words s -> read_data line s w = Parsed s' -> has_read (words ++ [w]) s'.
  Proof.
    destruct s as [[|first c|first r| |] closed]; unfold has_read at 1;
      cbn [at_place clauses read_data]; intros H.
    - destruct (starts "xX" w) eqn:Hx; [|destruct (same w "%") eqn:Hmark].
      + assert (L : leaves (words ++ [w]) closed [w]).
        { apply (leaves_extend _ _ []); [assumption| |right];
            apply not_true_is_false; intros E; apply same_eq in E; now subst. }
        unfold extend_xor. destruct (filled (tl w)) eqn:Hfilled.
        * destruct (read_literal _ _) eqn:Hr; [|discriminate]. intros [= <-].
          apply (read_literal_spec a) in Hr as (x & Ex & Vx). exists [w].
          repeat split; trivial. exists [x]. cbn [hd filter]. rewrite Hfilled. cbn [app].
          rewrite each_cons, Ex. now split.
        * intros [= <-]. exists [w]. repeat split; trivial. exists []. cbn [hd filter].
          now rewrite Hfilled.
      + apply same_eq in Hmark as ->. intros [= <-]. unfold has_read. cbn [at_place clauses].
        rewrite <- app_assoc, !H. cbn. now rewrite andb_true_r.
      + apply (extend_clause_spec _ _ []); auto. split; [reflexivity|now exists []].
    - destruct H as (pending & ? & ? & ?). apply (extend_clause_spec _ _ pending); auto.
    - destruct H as (pending & H & Hx & l & E & V). destruct (same w "0") eqn:Hzero.
      + apply same_eq in Hzero as ->. intros [= <-]. apply (leaves_close _ _ pending [l]); trivial.
        * unfold clause_of. now rewrite Hx, E.
        * cbn [linerals]. now rewrite any_true_or_row, V.
      + unfold extend_xor. destruct (read_literal w r) eqn:Hr; [|discriminate]. intros [= <-].
        apply (read_literal_spec a) in Hr as (x & Ex & Vx).
        destruct pending as [|head pending]; [discriminate|]. exists ((head :: pending) ++ [w]).
        split; [apply leaves_extend; auto|]. split; [exact Hx|]. exists (l ++ [x]).
        rewrite lineral_holds_snoc, <- V. split; [|exact Vx].
        change (tl ((head :: pending) ++ [w])) with (pending ++ [w]). rewrite app_assoc.
        now apply each_snoc.
    - destruct (same w "0") eqn:Hzero; [|discriminate]. apply same_eq in Hzero as ->.
      intros [= <-]. apply H.
    - discriminate.
  Qed.

  Lemma has_read_all words s : has_read words s -> open_since s = None ->
    truth [] words = Some (all_hold (clauses s)).
  Proof.
    unfold has_read, open_since. destruct (at_place s); try discriminate; try tauto. intros H _.
    specialize (H []). rewrite app_nil_r in H. rewrite H. cbn. now rewrite andb_true_r.
  Qed.
End Soundness.
