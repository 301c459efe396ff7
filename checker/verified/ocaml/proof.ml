(* Hands the steps of a proof to the checker, counts them, and words a rejection. Not trusted. *)

type counts = {
  mutable format : string option;
  mutable lemmas : int;
  mutable last_id : int;
  mutable hints : int;
  mutable deletions : int;
  mutable peak_live_clauses : int;
}

let no_counts () =
  { format = None; lemmas = 0; last_id = 0; hints = 0; deletions = 0; peak_live_clauses = 0 }

let name id = Numbers.to_string (Report.to_int id)

let describe : Proved.flaw -> string =
  let hint number id = Printf.sprintf "hint %s (clause %s)" (name number) (name id) in
  function
  | IdIsLive -> "its id is that of a live clause"
  | HintNotLive (number, id) -> hint number id ^ " is not live: it was deleted or never added"
  | HintOpen (number, id) -> hint number id ^ " is neither unit nor falsified"
  | NoConflict -> "the hints end without a conflict"

(* These formats start like LRUP(⊕), and then fail at the first lemma. *)
let advice = "; if this is DRAT or binary LRAT, convert it with 'xnf-trim FORMULA PROOF OUTPUT'"

let read_steps (source : Source.t) counts (check : Proved.step -> Proved.state) =
  Scanner.start source;
  let is_binary = List.mem (Text_proof.next_step source) [ Char.code 'a'; Char.code 'd' ] in
  counts.format <- Some (if is_binary then "lrup-binary" else "lrup");
  let add where id lemma hints =
    (match check (Add (id, lemma, hints)) with
     | Wrong flaw ->
         let looks_like_drat = counts.lemmas = 0 && flaw = IdIsLive && not is_binary in
         Report.reject Wrong_step (where ()) "wrong step %s: %s%s" (name id) (describe flaw)
           (if looks_like_drat then advice else "")
     | Checking (_, live, _) ->
         counts.peak_live_clauses <- Int.max counts.peak_live_clauses (Report.to_int live)
     | Refuted -> ());
    counts.lemmas <- counts.lemmas + 1;
    counts.last_id <- Report.to_int id;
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
      raise (Report.Rejected (outcome, message ^ advice))

let reject_unfinished (source : Source.t) counts =
  if counts.lemmas > 0 then
    Report.reject No_empty_clause source.name
      "no empty clause: the proof ends after step %s, valid so far"
      (Numbers.to_string counts.last_id)
  else
    Report.reject No_empty_clause source.name "no empty clause: the proof adds nothing%s"
      (if counts.deletions > 0 then advice else "")
