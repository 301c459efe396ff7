(* Hands the steps of a proof to the checker, counts them, and words a rejection. Not trusted. *)

type counts = {
  mutable format : string option;
  mutable lemmas : int;
  mutable extended_steps : int;
  mutable tree_nodes : int;
  mutable last_id : int;
  mutable hints : int;
  mutable deletions : int;
  mutable peak_live_clauses : int;
}

let no_counts () =
  { format = None; lemmas = 0; extended_steps = 0; tree_nodes = 0; last_id = 0; hints = 0;
    deletions = 0; peak_live_clauses = 0 }

let name id = Numbers.to_string (Report.to_int id)

let describe : Proved.flaw -> string =
  let hint number id = Printf.sprintf "hint %s (clause %s)" (name number) (name id) in
  function
  | IdIsLive -> "its id is that of a live clause"
  | HintNotLive (number, id) -> hint number id ^ " is not live: it was deleted or never added"
  | HintOpen (number, id) -> hint number id ^ " is neither unit nor falsified"
  | NoConflict -> "the hints end without a conflict"
  | BreaksItsRule -> "its parts do not fit its rule"
  | NotLive id -> "id " ^ name id ^ " is not live: it was deleted or never added"
  | NoSuchBound -> "the formula has no such bound"
  | NoSuchSoftClause -> "the formula has no such soft clause"
  | NotFresh variable ->
      "variable " ^ name variable ^ " is not fresh: it must be above those of the formula, "
      ^ "and new to definitions and relaxations"
  | NoObjective -> "the formula has no objective"
  | NotARelaxation id -> "id " ^ name id ^ " is no live relaxation"
  | RelaxedTwice id -> "id " ^ name id ^ " relaxes the same soft clause as an earlier one"
  | WrongReading id ->
      "id " ^ name id ^ " does not fit its reading: side 1 needs a definition, and a parity "
      ^ "a clause of one lineral"
  | WrongParity id ->
      "the literals that id " ^ name id ^ " is read with do not add up to its lineral"
  | HashesCollide -> "xnf-verify cannot tell its linerals apart, since too many have the same hash"
  | CaseHasValue node -> "node " ^ name node ^ " is a case whose literal has a value"
  | NoSuchPremise (node, premise) ->
      "node " ^ name node ^ " names the missing premise " ^ name premise
  | NotViolated (node, premise) ->
      "node " ^ name node ^ " adds premise " ^ name premise ^ ", a parity that is not violated"
  | NoContradiction node -> "node " ^ name node ^ " is a sum that is not contradictory"
  | NodeAfterLast node -> "node " ^ name node ^ " follows the sum that proves the lemma"
  | NodesEnd -> "the nodes end before the lemma is proved"

(* These formats start like LRUP(⊕), and then fail at the first lemma. *)
let advice = "; if this is DRAT or binary LRAT, convert it with 'xnf-trim FORMULA PROOF OUTPUT'"

let read_steps (source : Source.t) counts (check : Proved.step -> Proved.state) =
  Scanner.start source;
  let first = Text_proof.next_step source in
  let is_binary = List.mem first (List.map Char.code [ 'a'; 'd'; 'x' ]) in
  counts.format <- Some (if is_binary then "lrup-binary" else "lrup");
  let take where id step hints ~explain =
    (match check step with
     | Wrong flaw ->
         Report.reject Wrong_step (where ()) "wrong step %s: %s" (name id) (explain flaw)
     | Checking (_, live, _, _, _) ->
         counts.peak_live_clauses <- Int.max counts.peak_live_clauses (Report.to_int live)
     | Refuted _ -> ());
    counts.lemmas <- counts.lemmas + 1;
    counts.last_id <- Report.to_int id;
    counts.hints <- counts.hints + List.length hints
  in
  let explain (flaw : Proved.flaw) =
    let looks_like_drat = counts.lemmas = 0 && flaw = IdIsLive && not is_binary in
    describe flaw ^ if looks_like_drat then advice else ""
  in
  let add where id lemma hints = take where id (Add (id, lemma, hints)) hints ~explain in
  let extend where id (parts : Extended_step.parts) =
    let rule, damage = Extended_step.to_rule parts in
    (match rule with
     | ByTree (_, _, _, nodes) -> counts.tree_nodes <- counts.tree_nodes + List.length nodes
     | _ -> ());
    take where id (Extend (id, rule)) parts.ids ~explain:(fun flaw ->
        Option.value damage ~default:(describe flaw));
    counts.extended_steps <- counts.extended_steps + 1
  in
  let delete id =
    ignore (check (Delete id));
    Numbers.forget (Report.to_int id);
    counts.deletions <- counts.deletions + 1
  in
  if not is_binary then Text_proof.read source ~add ~extend ~delete
  else
    try Binary_proof.read source ~add ~extend ~delete
    with Report.Rejected (outcome, message) when counts.lemmas = 0 && first <> Char.code 'x' ->
      raise (Report.Rejected (outcome, message ^ advice))

let reject_unfinished (source : Source.t) counts =
  if counts.lemmas > 0 then
    Report.reject No_empty_clause source.name
      "no empty clause: the proof ends after step %s, valid so far"
      (Numbers.to_string counts.last_id)
  else
    Report.reject No_empty_clause source.name "no empty clause: the proof adds nothing%s"
      (if counts.deletions > 0 then advice else "")

let reject_limited (source : Source.t) lower =
  Report.reject No_empty_clause source.name
    "the proof has a limit, so it shows only that no model costs less than %s; add --model with \
     the solver's output"
    (Verdict.decimal lower)
