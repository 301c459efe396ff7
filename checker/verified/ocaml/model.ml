(* Reads the literals of a solver's output. A misread model is checked like any other, so
   "satisfiable" does not rest on this. *)
open Scanner

type t = {
  mutable literals : (bool * Uint63.t) list;
  mutable closed : bool;
  mutable has_verdict : bool;
}

let read_literal source model =
  if model.closed then fail source "a literal after the closing 0; is this a proof, or several models?";
  let negated = skip source '-' in
  let number = read_number source "a literal" in
  end_word source;
  if number = 0 && not negated then model.closed <- true
  else model.literals <- (negated, to_variable source number) :: model.literals

let read_keyword (source : Source.t) model =
  let where = Source.here source in
  let first = read_word source in
  let verdict = if first = "s" || first = "S" then (ignore (skip_blanks source); read_word source) else first in
  match String.uppercase_ascii verdict with
  | "V" when verdict = first -> ()
  | "SATISFIABLE" | "SAT" -> model.has_verdict <- true
  | "UNSATISFIABLE" | "UNSAT" | "UNKNOWN" | "INDETERMINATE" | "INDET" ->
      Report.reject Wrong_model where "no model: the solver's verdict is %s" (Report.quote verdict)
  | "P" -> Report.reject Malformed where "this is a formula, not a model"
  | _ ->
      Report.reject Malformed where
        "expected a line of a solver's output, starting with 'c', 's' or 'v', found %s"
        (Report.quote verdict)

let read (source : Source.t) =
  start source;
  let model = { literals = []; closed = false; has_verdict = false } in
  (* A line that makes no sense is an error unless the verdict follows, as in a solver's log. *)
  let stray = ref None in
  while next_word source <> Source.eof do
    let byte = Source.peek source and had_verdict = model.has_verdict and line = source.line in
    (try if is_digit byte || byte = Char.code '-' then read_literal source model else read_keyword source model
     with Report.Rejected (Malformed, _) as error when not had_verdict ->
       if Option.is_none !stray then stray := Some (line, error);
       skip_rest_of_line source);
    match !stray with
    | Some (line, _) when model.has_verdict ->
        Report.warn (Source.place source line 1) "passing over the lines before the verdict";
        stray := None;
        model.literals <- [];
        model.closed <- false
    | _ -> ()
  done;
  Option.iter (fun (_, error) -> raise error) !stray;
  if not model.closed then begin
    if model.literals = [] then Report.reject Wrong_model source.name "no model: it lists no literals";
    Report.warn source.name "the model does not end with 0"
  end;
  List.rev model.literals

let reject_contradiction (source : Source.t) variable =
  let variable = Report.to_int variable in
  Report.reject Wrong_model source.name "the model is contradictory: it lists both -%d and %d" variable
    variable

(* [clauses] are newest first. *)
let reject_clause formula clauses (clause : Proved.input_clause) =
  let rec id = function
    | [] -> 0
    | newest :: older -> if newest == clause then List.length older + 1 else id older
  in
  Report.reject Wrong_model
    (Source.place formula (Report.to_int clause.first_line) 1)
    "the model falsifies clause %d, or leaves it open" (id clauses)
