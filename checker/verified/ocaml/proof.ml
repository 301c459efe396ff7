(* Hands the steps of a proof to the checker, counts them, and words a rejection. Not trusted. *)

type counts = {
  mutable format : string option;
  mutable lemmas : int;
  mutable hints : int;
  mutable deletions : int;
  mutable peak_live_clauses : int;
}

let name id = Numbers.to_string (Report.to_int id)

let describe : Proved.flaw -> string = function
  | IdIsLive -> "its id is that of a live clause"
  | HintNotLive (number, id) ->
      Printf.sprintf "hint %s (clause %s) is not live: it was deleted or never added" (name number)
        (name id)
  | HintOpen (number, id) ->
      Printf.sprintf "hint %s (clause %s) is neither unit nor falsified" (name number) (name id)
  | NoConflict -> "the hints end without a conflict"

(* Binary LRAT and DRAT start with the same bytes, and then fail at once. *)
let other_binary_formats =
  "; if this is binary LRAT or DRAT, convert it with 'xnf-trim FORMULA PROOF OUTPUT'"

let read_steps (source : Source.t) counts (check : Proved.step -> Proved.state) =
  Scanner.start source;
  let is_binary = List.mem (Source.peek source) [ Char.code 'a'; Char.code 'd' ] in
  counts.format <- Some (if is_binary then "lrup-binary" else "lrup");
  let add where id lemma hints =
    (match check (Add (id, lemma, hints)) with
     | Wrong flaw -> Report.reject Wrong_step (where ()) "wrong step %s: %s" (name id) (describe flaw)
     | Checking (_, live, _) ->
         counts.peak_live_clauses <- Int.max counts.peak_live_clauses (Report.to_int live)
     | Refuted -> ());
    counts.lemmas <- counts.lemmas + 1;
    counts.hints <- counts.hints + List.length hints
  in
  let delete id =
    ignore (check (Delete id));
    Numbers.forget (Report.to_int id);
    counts.deletions <- counts.deletions + 1
  in
  if not is_binary then Text_proof.read source ~add ~delete
  else
    try Binary_proof.read source ~add ~delete
    with Report.Rejected (outcome, message) when counts.lemmas = 0 ->
      raise (Report.Rejected (outcome, message ^ other_binary_formats))

let reject_unfinished (source : Source.t) counts =
  if counts.lemmas > 0 then
    Report.reject No_empty_clause source.name
      "no empty clause: the proof ends after %d lemmas, valid so far" counts.lemmas
  else
    Report.reject No_empty_clause source.name "no empty clause: the proof adds nothing%s"
      (if counts.deletions > 0 then "; if it is DRAT, convert it with 'xnf-trim FORMULA DRAT PROOF'" else "")
