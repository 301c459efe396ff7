(* Reads the literals of a solver's output, and words a rejection. A misread model is checked like
   any other, so "satisfiable" does not rest on this. *)
open Scanner

type t = {
  literals : (bool * Uint63.t) list; (* Newest first *)
  closed : bool;
  has_verdict : bool;
  has_v_line : bool;
  provisional : bool; (* The numbers so far came before the verdict, and may be part of a log *)
}

let after_zero = "a literal after the closing 0; is this a proof, or several models?"

let read_literal source model =
  let model =
    if model.provisional && (model.has_verdict || model.has_v_line)
    then { model with literals = []; closed = false }
    else model
  in
  if model.closed then fail source "%s" after_zero;
  let negated = skip source '-' in
  let number = read_number source "a literal" in
  end_word source;
  let model = { model with provisional = not (model.has_verdict || model.has_v_line) } in
  if number = 0 && not negated then { model with closed = true }
  else { model with literals = (negated, to_variable source number) :: model.literals }

let starts_literal byte = is_digit byte || byte = Char.code '-'

let rec read_literals source model =
  if at_line_end source then model
  else if starts_literal (Source.peek source) then read_literals source (read_literal source model)
  else
    let where = Source.here source in
    match read_word source with
    | "v" | "V" -> read_literals source model
    | word -> Report.reject Malformed where "expected a literal, found %s" (Report.quote word)

(* None for a line of the solver's log. Damage within a model is an error instead. *)
let read_line source model =
  let where = Source.here source in
  let next_keyword () = ignore (skip_blanks source); String.uppercase_ascii (read_word source) in
  let verdict = function
    | "SATISFIABLE" | "SAT" -> Some (read_literals source { model with has_verdict = true })
    | ("UNSATISFIABLE" | "UNSAT" | "UNKNOWN" | "INDETERMINATE" | "INDET") as word ->
        if at_line_end source
        then Report.reject Wrong_model where "no model: the solver's verdict is %s" word
        else None
    | _ -> None
  in
  let unless_malformed read = try read () with Report.Rejected (Malformed, _) -> None in
  if starts_literal (Source.peek source) then
    if model.has_v_line && not model.closed then Some (read_literals source model)
    else
      (* After the closing 0, a line of numbers alone is an error too. *)
      let reopened = { model with closed = false } in
      match unless_malformed (fun () -> Some (read_literals source reopened)) with
      | Some _ when model.closed && not (model.provisional && model.has_verdict) ->
          Report.reject Malformed where "%s" after_zero
      | read -> read
  else
    match next_keyword () with
    | "V" -> Some (read_literals source { model with has_v_line = true })
    | "S" -> (
        match verdict (next_keyword ()) with
        | None -> Report.reject Malformed where "expected SATISFIABLE, UNSATISFIABLE or UNKNOWN"
        | read -> read)
    | "P" when List.mem (next_keyword ()) [ "CNF"; "XNF" ] ->
        Report.reject Malformed where "this is a formula, not a model"
    | word -> unless_malformed (fun () -> verdict word)

(* Returns a function that finds a variable of a clause that has no value, or 0. *)
let unset_variable literals =
  let set = Hashtbl.create 1024 in
  let except block = Option.value (Hashtbl.find_opt set block) ~default:0 in
  literals |> List.iter (fun (_, variable) ->
      let variable = Report.to_int variable in
      let block = Layout.block variable in
      Hashtbl.replace set block (except block lor Layout.bit variable));
  fun (clause : Proved.input_clause) -> Layout.highest_variable ~except clause.linerals

(* Without its closing 0, only a model that lacks nothing is known to be whole. *)
let check_unclosed (source : Source.t) literals clauses =
  if literals = [] then Report.reject Wrong_model source.name "no model: it lists no literals";
  let unset = unset_variable literals in
  match List.find_opt (fun clause -> unset clause <> 0) clauses with
  | Some clause ->
      Report.reject Cut_off source.name
        "cut off: the model does not end with 0, and variable %d has no value" (unset clause)
  | None ->
      Report.warn source.name "the model does not end with 0, but sets every variable that occurs"

let read (source : Source.t) clauses =
  start source;
  let rec read_lines model ~warned =
    if next_word source = Source.eof then model
    else
      let where = Source.here source in
      match read_line source model with
      | Some model -> read_lines model ~warned
      | None ->
          if not warned then Report.warn where "passing over lines that are no part of a model";
          skip_rest_of_line source;
          read_lines model ~warned:true
  in
  let model =
    read_lines ~warned:false
      { literals = []; closed = false; has_verdict = false; has_v_line = false;
        provisional = false }
  in
  if not model.closed then check_unclosed source model.literals clauses;
  List.rev model.literals

let reject_contradiction (source : Source.t) variable =
  let variable = Report.to_int variable in
  Report.reject Wrong_model source.name "the model is contradictory: it lists both -%d and %d"
    variable variable

(* [clauses] are newest first. *)
let reject_clause formula clauses literals (clause : Proved.input_clause) =
  let rec id = function
    | [] -> 0
    | newest :: older -> if newest == clause then List.length older + 1 else id older
  in
  let where = Source.place formula (Report.to_int clause.first_line) 1 in
  match unset_variable literals clause with
  | 0 -> Report.reject Wrong_model where "the model falsifies clause %d" (id clauses)
  | variable ->
      Report.reject Wrong_model where
        "the model is partial and does not satisfy clause %d: variable %d has no value" (id clauses)
        variable
