(* Words the refusals of a MatrixMarket file, and of matrices that are no code. *)
open Proved

let number = Numbers.of_integer
let convert = "'xnf-distance --verified' converts other files"

let entry_like { is_array; values } sizes =
  let value =
    match values with
    | Pattern -> []
    | Integer -> [ "an integer below 2^31" ]
    | Real -> [ "a whole number such as 1, 1.0 or 1.0e+00" ]
    | Complex -> [ "two whole numbers" ]
  in
  let place =
    Printf.sprintf "a row from 1 to %d, a column from 1 to %d" (number sizes.row_count)
      (number sizes.column_count)
  in
  String.concat " and " (if is_array then value else place :: value)

let describe = function
  | ForbiddenByte NulByte -> "a NUL byte; is this a binary file, or UTF-16?"
  | ForbiddenByte OtherLineBreak ->
      "a character that some readers take for a line end and others do not"
  | ForbiddenByte _ -> "a control character, which can hide text on a terminal"
  | NotPlain -> "a CR without LF or a Control-Z, which readers disagree on"
  | LongLine -> Printf.sprintf "a line of more than %d bytes" (Report.to_int max_line_length)
  | OtherField -> "the comment declares a field or ring other than GF(2)"
  | BadBanner ->
      "expected '%%MatrixMarket matrix', 'coordinate' or 'array', 'integer', 'real', 'complex' or \
       (for coordinates) 'pattern', and 'general'; " ^ convert
  | BadSizes { is_array = true; _ } -> "expected the numbers of rows and columns"
  | BadSizes _ -> "expected the numbers of rows, columns and entries"
  | TooLarge -> Printf.sprintf "a matrix may have at most %d rows and columns" (number max_size)
  | BadEntry (banner, sizes, words) ->
      Printf.sprintf "expected %s, found %s" (entry_like banner sizes)
        (Report.quote (String.concat " " (List.map Formula_messages.text words)))
  | ExtraEntry sizes ->
      Printf.sprintf "more entries than the %d that are declared" (number sizes.entry_count)
  | NoSizes -> "the file ends before the numbers of rows and columns"
  | MissingEntries (sizes, found) ->
      Printf.sprintf "the file ends after %d of %d entries" (number found)
        (number sizes.entry_count)

(* [source] stands at the byte that was refused, or at the end of the line. *)
let refuse_matrix (source : Source.t) cause =
  let column = match cause with ForbiddenByte _ -> Source.column source | _ -> 1 in
  match Report.foreign_kind source.start with
  | Some advice -> Report.no_verdict "%s: %s" (Source.place source 1 1) advice
  | None -> Report.no_verdict "%s: %s" (Source.place source source.line column) (describe cause)

(* [files] has the name of each matrix. *)
let refuse_complex files =
  Report.no_verdict "%s: a complex matrix is a stabiliser code, and goes with no other file"
    (snd (List.find (fun (m, _) -> m.is_complex) files))

let refuse_code files side why =
  let other = match side.logic_of with Flips m | Outside m -> m | Nonzero -> side.checks in
  let name m = List.assq m files in
  match why with
  | OddWidth ->
      Report.no_verdict "%s: a stabiliser code (SX | SZ) has an even number of columns, not %d"
        (name other) (number other.width)
  | UnequalWidths ->
      Report.no_verdict "%s has %d columns, but %s has %d" (name side.checks)
        (number side.checks.width) (name other) (number other.width)
  | DoNotCommute (check, generators) ->
      Report.no_verdict "row %d of %s does not commute with row %d of %s" (number check)
        (name side.checks) (Layout.highest_variable visit_row generators) (name other)
