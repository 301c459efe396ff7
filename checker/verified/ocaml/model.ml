(* Reads the literals of a solver's output, and words a rejection. A misread model is checked like
   any other, so "satisfiable" does not rest on this. *)
open Scanner

type t = {
  is_wcnf : bool;
  literals : (bool * Uint63.t) list; (* Newest first, until the model is read *)
  bits : string; (* The only word so far, if it could be the values of all variables *)
  cost : Proved.n option; (* Of the last o line *)
  closed : bool;
  has_verdict : bool;
  has_v_line : bool;
  provisional : bool; (* The numbers so far came before the verdict, and may be part of a log *)
}

let after_zero = "a literal after the closing 0; is this a proof, or several models?"

let add_word source model word =
  match int_of_string_opt word with
  | Some 0 -> { model with closed = true }
  | Some number when number <= Numbers.max_variable ->
      { model with literals = (false, Uint63.of_int number) :: model.literals }
  | _ ->
      fail source "%s is no variable: they run from 1 to %d" (Report.quote word)
        Numbers.max_variable

let read_first_word source model =
  let word = Buffer.create 16 in
  while is_digit (Source.peek source) do
    Buffer.add_uint8 word (Source.peek source);
    Source.advance source
  done;
  end_word source;
  let word = Buffer.contents word in
  if String.for_all (fun c -> c = '0' || c = '1') word then { model with bits = word }
  else add_word source model word

(* Another number follows, so that word was the first of a list. *)
let bits_as_literal source model =
  if model.bits = "" then model
  else if model.bits.[0] = '0' then fail source "%s" after_zero
  else add_word source { model with bits = "" } model.bits

let bits_as_model model =
  let value (variable, literals) bit =
    (variable + 1, (bit = '0', Uint63.of_int variable) :: literals)
  in
  let _, literals = String.fold_left value (1, model.literals) model.bits in
  { model with literals; closed = model.closed || literals <> [] }

let read_signed source model =
  if model.closed then fail source "%s" after_zero;
  let negated = skip source '-' in
  let number = read_number source "a literal" in
  end_word source;
  if number = 0 && not negated then { model with closed = true }
  else { model with literals = (negated, to_variable source number) :: model.literals }

let read_literal source model =
  let model =
    if model.provisional && (model.has_verdict || model.has_v_line)
    then { model with literals = []; closed = false }
    else model
  in
  let model = { model with provisional = not (model.has_verdict || model.has_v_line) } in
  let is_first = model.literals = [] && model.bits = "" && not model.closed in
  if model.is_wcnf && model.has_v_line && is_first && is_digit (Source.peek source)
  then read_first_word source model
  else read_signed source (bits_as_literal source model)

let read_cost source model =
  ignore (skip_blanks source);
  let cost = read_unsigned source "a cost after 'o'" in
  end_word source;
  if not (at_line_end source) then fail_expected source "the end of the line after the cost";
  { model with cost = Some (Numbers.to_natural cost) }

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
    | "OPTIMUM" when next_keyword () = "FOUND" ->
        Some (read_literals source { model with has_verdict = true })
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
    | "O" when model.is_wcnf -> Some (read_cost source model)
    | "S" -> (
        match verdict (next_keyword ()) with
        | None -> Report.reject Malformed where "expected SATISFIABLE, UNSATISFIABLE or UNKNOWN"
        | read -> read)
    | "P" when List.mem (next_keyword ()) [ "CNF"; "XNF"; "KNF"; "WCNF" ] ->
        Report.reject Malformed where "this is a formula, not a model"
    | word -> unless_malformed (fun () -> verdict word)

(* Returns a function that finds the variables of a block that have a value. *)
let set_variables literals =
  let set = Hashtbl.create 1024 in
  let except block = Option.value (Hashtbl.find_opt set block) ~default:0 in
  literals |> List.iter (fun (_, variable) ->
      let variable = Report.to_int variable in
      let block = Layout.block variable in
      Hashtbl.replace set block (except block lor Layout.bit variable));
  except

(* Without its closing 0, only a model that lacks nothing is known to be whole. *)
let check_unclosed (source : Source.t) literals (parsed : Proved.input) =
  if literals = [] then Report.reject Wrong_model source.name "no model: it lists no literals";
  let except = set_variables literals in
  match Layout.highest_variable ~except Proved.visit_parts parsed.content with
  | 0 ->
      Report.warn source.name "the model does not end with 0, but sets every variable that occurs"
  | variable ->
      Report.reject Cut_off source.name
        "cut off: the model does not end with 0, and variable %d has no value" variable

let read (source : Source.t) (parsed : Proved.input) =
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
      { is_wcnf = parsed.is_wcnf; literals = []; bits = ""; cost = None; closed = false;
        has_verdict = false; has_v_line = false; provisional = false }
  in
  let model = if model.is_wcnf then bits_as_model model else model in
  if not model.closed then check_unclosed source model.literals parsed;
  { model with literals = List.rev model.literals }

let compare_cost (source : Source.t) model cost =
  match model.cost with
  | Some claimed when claimed <> cost ->
      Report.reject Wrong_model source.name "the model costs %s, but the last 'o' line says %s"
        (Verdict.decimal cost) (Verdict.decimal claimed)
  | _ -> ()

let reject_contradiction (source : Source.t) variable =
  let variable = Report.to_int variable in
  Report.reject Wrong_model source.name "the model is contradictory: it lists both -%d and %d"
    variable variable

(* [items] are newest first. *)
let rec number_of is_it = function
  | [] -> 0
  | newest :: older -> if is_it newest then List.length older + 1 else number_of is_it older

let reject_unsatisfied formula model line kind number visit item =
  let where = Source.place formula (Report.to_int line) 1 in
  match Layout.highest_variable ~except:(set_variables model.literals) visit item with
  | 0 -> Report.reject Wrong_model where "the model falsifies %s %d" kind number
  | variable ->
      Report.reject Wrong_model where
        "the model is partial and does not satisfy %s %d: variable %d has no value" kind number
        variable

let reject_clause formula (parsed : Proved.input) model (clause : Proved.input_clause) =
  let id = number_of (( == ) clause) parsed.content.hard_clauses in
  reject_unsatisfied formula model clause.first_line "clause" id Proved.visit_clause clause.linerals

let reject_bound formula (parsed : Proved.input) model line bound =
  let number = number_of (fun (_, other) -> other == bound) parsed.content.bounds in
  reject_unsatisfied formula model line "bound" number Proved.visit_bound bound
