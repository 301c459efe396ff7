(* Words the proved parser's refusals, and warns of a header that does not fit. *)
open Proved

let text bytes = String.of_seq (List.to_seq bytes)
let header = "the header 'p cnf VARIABLES CLAUSES' or 'p xnf VARIABLES CLAUSES'"
let tidy = "'xnf-check FORMULA --print-formula' writes a tidy copy"
let one_to_a_line = "in KNF and WCNF each clause and bound needs a line of its own; " ^ tidy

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

let header_like words =
  match Option.map (fun kind -> String.lowercase_ascii (text kind)) (List.nth_opt words 1) with
  | Some "knf" -> "the header 'p knf VARIABLES CLAUSES'"
  | Some "wcnf" -> "the header 'p wcnf VARIABLES CLAUSES TOP', with or without TOP"
  | _ -> header

let is_any_header words =
  is_header words || (List.length words <= 5 && dialect_of words <> Headless)

(* [source] stands at the byte that was refused, just after the word, or at the end of the line. *)
let rec refusal (source : Source.t) cause =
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
  | None, NoHardLine (line, word, as_wcnf) ->
      let aside cause = " (as WCNF: " ^ refusal source cause ^ ")" in
      Printf.sprintf "%s: expected %s, found %s; only WCNF with an h line may lack it%s"
        (Source.place source (Report.to_int line) 1) header (Report.quote (text word))
        (Option.fold as_wcnf ~none:"" ~some:aside)
  | None, BadHeader words when is_any_header words ->
      at 1 (Printf.sprintf "a count in the header is too large; the limit for variables is %d"
              (Report.to_int max_variable))
  | None, BadHeader words ->
      let line = String.concat " " (List.rev (List.rev_map text words)) in
      at 1 ("expected " ^ header_like words ^ ", found " ^ Report.quote line)
  | None, SecondHeader -> at 1 "a second header; are two files joined?"
  | None, BadLineral word -> at_word word (bad_word "a lineral")
  | None, BadXorLiteral word -> at_word word (bad_word "a literal of the x line")
  | None, (BadItemWord [ '0' ] | BadTerm [ '0' ]) -> at 1 ("a 0 inside the line; " ^ one_to_a_line)
  | None, BadItemWord word -> at 1 (bad_word "a lineral, or in an x line a literal," (text word))
  | None, UnclosedLine -> here ("the line does not end with 0; " ^ one_to_a_line)
  | None, BadWeight word ->
      at 1 ("expected a weight, or 'h' in a file without a header, found "
            ^ Report.quote (text word))
  | None, BadTerm word ->
      at 1 ("expected LINERAL or WEIGHT*LINERAL, with a weight from 0 to 2^63 - 1, found "
            ^ Report.quote (text word))
  | None, BadBound word ->
      at 1 ("expected a number from 0 to 2^63 - 1 after 'k', found " ^ Report.quote (text word))
  | None, HugeNumber word -> at 1 (Report.quote (text word) ^ " is above the limit of 2^64 - 1")
  | None, HeavyBound -> at 1 "the weights of this k line add up to more than 2^63 - 1"
  | None, HeavyObjective -> at 1 "the soft weights add up to more than 2^63 - 1"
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

type size = { variables : int; clauses : int; bounds : int; soft_clauses : int }

let compare_with_header source (parsed : input) =
  let on_line line = Source.place source (Report.to_int line) 1 in
  let declared_variables =
    Option.map (fun h -> Report.to_int h.variable_count) parsed.found_header
  in
  let variables = ref (Option.value declared_variables ~default:0) and x_lines = ref 0 in
  let limit = Option.value declared_variables ~default:Stdlib.max_int and first_above = ref None in
  let note line visit item =
    let highest = Layout.highest_variable ~floor:(Int.min limit !variables) visit item in
    variables := Int.max !variables highest;
    match !first_above with
    | Some (earlier, _) when Report.to_int earlier < Report.to_int line -> ()
    | _ -> if highest > limit then first_above := Some (line, highest)
  in
  let note_clause clause =
    note clause.first_line visit_clause clause.linerals;
    if clause.is_x_line then incr x_lines
  in
  let parts = parsed.content in
  List.iter note_clause parts.hard_clauses;
  List.iter (fun (_, clause) -> note_clause clause) parts.soft_clauses;
  List.iter (fun (line, bound) -> note line visit_bound bound) parts.bounds;
  !first_above |> Option.iter (fun (line, variable) ->
      Report.warn (on_line line) "variable %d is above the header's count of %d" variable limit);
  let size =
    { variables = !variables; clauses = List.length parts.hard_clauses;
      bounds = List.length parts.bounds; soft_clauses = List.length parts.soft_clauses }
  in
  let count = size.clauses + size.bounds + size.soft_clauses in
  parsed.found_header |> Option.iter (fun header ->
      let declared = Report.to_int header.clause_count in
      if declared > count || declared < count - !x_lines then
        Report.warn (on_line header.header_line)
          "the header declares %d clauses, but the file has %d" declared count);
  size
