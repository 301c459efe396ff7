(* Reads SIDE.claim, as docs/distance-certificates.md lays it out. Not trusted. *)

type t = { evidence : Proved.claim; proof : string option }

(* [ahead] is the next line's words, and is empty at the end of the file. *)
type reader = { source : Source.t; mutable number : int; mutable ahead : string list }

let where reader = Source.place reader.source reader.number 1
let fail reader format = Report.reject Malformed (where reader) format

let advance reader =
  let line = Buffer.create 256 in
  let rec read () =
    let byte = Source.peek reader.source in
    if byte = Source.eof then
      if Buffer.length line = 0 then []
      else Report.reject Cut_off (where reader) "the file is cut off: the line has no end"
    else begin
      Source.advance reader.source;
      if byte = Char.code '\n' then String.split_on_char ' ' (Buffer.contents line)
      else (Buffer.add_uint8 line byte; read ())
    end
  in
  reader.number <- reader.number + 1;
  reader.ahead <- read ()

(* What [read] makes of the values of the next line, which must start with [word]. *)
let take reader word read =
  match reader.ahead with
  | [] -> Report.reject Cut_off (where reader) "the file is cut off: expected a line '%s'" word
  | first :: _ when first <> word ->
      fail reader "expected a line '%s', found %s" word (Report.quote first)
  | _ :: values ->
      let result = read values in
      advance reader;
      result

let only reader = function
  | [ value ] -> value
  | values -> fail reader "expected one value, found %d" (List.length values)

let up_to reader limit word =
  match int_of_string_opt word with
  | Some number when 1 <= number && number <= limit && string_of_int number = word -> number
  | _ -> fail reader "expected a number from 1 to %d, found %s" limit (Report.quote word)

let columns reader width words =
  let next last word =
    let column = up_to reader width word in
    if column <= last then fail reader "the columns must rise, but %d follows %d" column last;
    (column, Numbers.to_integer column)
  in
  snd (List.fold_left_map next 0 words)

let file_name reader words =
  let name = only reader words in
  let is_allowed = function
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '.' | '-' | '_' -> true
    | _ -> false
  in
  if String.for_all is_allowed name && not (List.mem name [ ""; "."; ".." ]) then name
  else fail reader "%s is no name of a file in the folder" (Report.quote name)

let is_letters reader words =
  match only reader words with
  | "letters" -> true
  | "sums" -> false
  | word -> fail reader "expected 'letters' or 'sums', found %s" (Report.quote word)

(* A row of [count] bits, packed as Linear.v wants it. *)
let bits reader count words =
  let digits = if words = [] then "" else only reader words in
  if String.length digits <> (count + 3) / 4 || words = [ "" ] then
    fail reader "a row of %d bits needs %d digits, not %d" count ((count + 3) / 4)
      (String.length digits);
  let bit i =
    let digit =
      match digits.[i / 4] with
      | '0' .. '9' as c -> Char.code c - Char.code '0'
      | 'a' .. 'f' as c -> Char.code c - Char.code 'a' + 10
      | _ -> fail reader "a row must be lower-case hexadecimal digits"
    in
    (digit lsr (3 - (i mod 4))) land 1
  in
  for i = count to (4 * String.length digits) - 1 do
    if bit i = 1 then fail reader "a row of %d bits must be filled with zeros" count
  done;
  let per_word = 60 in
  let rec pack first i word = if i < first then word else pack first (i - 1) ((2 * word) + bit i) in
  List.init ((count + per_word - 1) / per_word) (fun k ->
      Uint63.of_int (pack (k * per_word) (Int.min count ((k + 1) * per_word) - 1) 1))

let with_generators reader (side : Proved.side) (generators : Proved.matrix) (c : Proved.claim) =
  let n = Numbers.of_integer side.checks.width in
  let rec rows word width ~while_more count earlier =
    if not (while_more count) then List.rev earlier
    else rows word width ~while_more (count + 1) (take reader word (bits reader width) :: earlier)
  in
  let exactly count word width = rows word width ~while_more:(( > ) count) 0 [] in
  let separator = take reader "separator" (columns reader n) in
  let l_rows = rows "L" n ~while_more:(fun _ -> List.nth_opt reader.ahead 0 = Some "L") 0 [] in
  let a_rows = exactly n "A" (Numbers.of_integer side.checks.height) in
  let b_rows = exactly n "B" (List.length l_rows) in
  let c_rows = exactly (Numbers.of_integer generators.height) "C" n in
  { c with separator; l_rows; a_rows; b_rows; c_rows }

let read source (side : Proved.side) =
  let reader = { source; number = 0; ahead = [] } in
  let n = Numbers.of_integer side.checks.width in
  advance reader;
  take reader "xnfkit-distance" (fun words ->
      let version = only reader words in
      if version <> "1" then fail reader "expected version 1, found %s" (Report.quote version));
  let lower = take reader "lower" (fun words -> up_to reader n (only reader words)) in
  let proof = if lower = 1 then None else Some (take reader "proof" (file_name reader)) in
  let by_letters = side.is_symplectic && take reader "encoding" (is_letters reader) in
  let witness = take reader "witness" (columns reader n) in
  let start : Proved.claim =
    { claimed_lower = Numbers.to_integer lower; by_letters; witness; separator = []; l_rows = [];
      a_rows = []; b_rows = []; c_rows = [] }
  in
  let evidence =
    match side.logic_of with Outside g -> with_generators reader side g start | _ -> start
  in
  match reader.ahead with
  | [] -> { evidence; proof }
  | word :: _ -> fail reader "expected the end of the file, found %s" (Report.quote word)
