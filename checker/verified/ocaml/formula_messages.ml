(* Words the proved parser's refusals, and warns of a header that does not fit. *)
open Proved

let text bytes = String.of_seq (List.to_seq bytes)
let header = "the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'"
let tidy = "'xnf-check FORMULA --print-formula' writes a tidy copy"

let has_huge_number word =
  let is_huge literal =
    let is_digit c = '0' <= c && c <= '9' in
    String.for_all is_digit literal
    && Option.value (float_of_string_opt literal) ~default:0. > float (Report.to_int max_variable)
  in
  String.map (function '-' | 'x' | 'X' -> '+' | c -> c) word
  |> String.split_on_char '+' |> List.exists is_huge

let bad_word expected word =
  if has_huge_number word then
    Printf.sprintf "%s has a variable above the limit of %d" (Report.quote word)
      (Report.to_int max_variable)
  else Printf.sprintf "expected %s or the closing 0, found %s" expected (Report.quote word)

(* [source] stands at the byte that was refused, or just after the word. *)
let refusal (source : Source.t) cause =
  let at column message = Source.place source source.line column ^ ": " ^ message in
  let here = at (Source.column source) in
  let at_word word describe = at (Source.column source - List.length word) (describe (text word)) in
  match (Report.foreign_kind source.start, cause) with
  | Some advice, _ -> Source.place source 1 1 ^ ": " ^ advice
  | None, NulByte -> here "a NUL byte; is this a binary file, or UTF-16?"
  | None, ControlByte -> here ("a control character, which can hide text on a terminal; " ^ tidy)
  | None, OtherLineBreak ->
      here ("a character that some readers take for a line end and others do not; " ^ tidy)
  | None, LoneCarriageReturn ->
      at (Source.column source - 1)
        ("a CR without LF, which readers disagree on; " ^ tidy)
  | None, AfterControlZ -> here "text after a Control-Z, where some readers would stop"
  | None, BrokenByteOrderMark -> at 1 ("expected " ^ header)
  | None, MissingHeader [] -> here ("the file ends before " ^ header)
  | None, MissingHeader word ->
      at_word word (fun word -> "expected " ^ header ^ ", found " ^ Report.quote word)
  | None, BadHeader words when is_header words ->
      at 1 (Printf.sprintf "a count in the header is too large; the limit for variables is %d"
              (Report.to_int max_variable))
  | None, BadHeader words ->
      let line = String.concat " " (List.rev (List.rev_map text words)) in
      at 1 ("expected " ^ header ^ ", found " ^ Report.quote line)
  | None, SecondHeader -> at 1 "a second header; are two files joined?"
  | None, BadLineral word -> at_word word (bad_word "a lineral")
  | None, BadXorLiteral word -> at_word word (bad_word "a literal of the x line")
  | None, CommentInClause word ->
      at_word word (fun _ ->
          "a comment before the closing 0 of a clause, which readers disagree on; " ^ tidy)
  | None, AfterEndMark word ->
      at_word word (fun word ->
          "expected nothing after the end mark '%', found " ^ Report.quote word)
  | None, UnclosedClause line ->
      here (Printf.sprintf
              "the formula is cut off: the clause that starts on line %d has no closing 0"
              (Report.to_int line))

(* Returns the numbers of variables and of clauses. *)
let compare_with_header source declared clauses =
  let on_line line = Source.place source (Report.to_int line) 1 in
  let declared_variables = Report.to_int declared.variable_count in
  let declared_clauses = Report.to_int declared.clause_count in
  let variables = ref declared_variables and count = ref 0 and x_lines = ref 0 in
  let first_above = ref None in
  clauses |> List.iter (fun clause ->
      let highest = Layout.highest_variable clause.linerals in
      if highest > declared_variables then first_above := Some (clause.first_line, highest);
      variables := Int.max !variables highest;
      incr count;
      if clause.is_x_line then incr x_lines);
  !first_above |> Option.iter (fun (line, variable) ->
      Report.warn (on_line line) "variable %d is above the header's count of %d" variable
        declared_variables);
  if declared_clauses > !count || declared_clauses < !count - !x_lines then
    Report.warn (on_line declared.header_line) "the header declares %d clauses, but the file has %d"
      declared_clauses !count;
  (!variables, !count)
