(* Words and numbers of a text proof or model. Not trusted, and not used for formulas. *)
open Source

let fail source format = Report.reject Malformed (here source) format
let is_digit byte = Char.code '0' <= byte && byte <= Char.code '9'
let is_line_end byte = byte = Char.code '\n' || byte = Char.code '\r' || byte = eof
let is_blank byte = byte = 0x20 || byte = 0x09 || byte = 0x0b || byte = 0x0c || byte = 0x1a
let is_comment byte = byte = Char.code 'c' || byte = Char.code 'C'
let ends_word byte = is_blank byte || is_line_end byte

(* Passes over the next byte if it is [c]. *)
let skip source c = peek source = Char.code c && (advance source; true)

(* Refuses the files of other kinds, and passes over a byte-order mark. *)
let start source =
  Option.iter (fail source "%s") (Report.foreign_kind source.start);
  if String.starts_with ~prefix:"\xef\xbb\xbf" source.start then
    for _ = 1 to 3 do advance source done

let skip_rest_of_line source = while not (is_line_end (peek source)) do advance source done

let rec skip_blanks source =
  let byte = peek source in
  if is_blank byte then (advance source; skip_blanks source) else byte

let at_line_end source =
  let byte = skip_blanks source in
  is_line_end byte || is_comment byte

(* Returns the first byte of the next word outside comments. *)
let rec next_word source =
  let byte = skip_blanks source in
  if is_digit byte || byte = eof then byte
  else if is_line_end byte then begin
    advance source;
    if byte = Char.code '\r' then ignore (skip source '\n');
    start_line source;
    next_word source
  end
  else if is_comment byte then (skip_rest_of_line source; next_word source)
  else byte

(* At most the first 80 bytes of what is left of a word. *)
let read_word source =
  let word = Buffer.create 16 in
  while Buffer.length word < 80 && not (ends_word (peek source)) do
    Buffer.add_uint8 word (peek source);
    advance source
  done;
  Buffer.contents word

let fail_expected source expected =
  let where = here source in
  if peek source = eof then Report.reject Cut_off where "the file is cut off: expected %s" expected;
  let found = match read_word source with "" -> "a space" | word -> Report.quote word in
  Report.reject Malformed where "expected %s, found %s" expected found

let rec read_large source number =
  let byte = peek source in
  if not (is_digit byte) then number
  else
    let digit = Int64.of_int (byte - Char.code '0') in
    if Int64.(unsigned_compare number (unsigned_div (sub (-1L) digit) 10L)) > 0 then
      fail source "a number is above the limit of 2^64 - 1";
    advance source;
    read_large source Int64.(add (mul number 10L) digit)

let rec read_small source number =
  let byte = peek source in
  if not (is_digit byte) then number
  else if number >= 1 lsl 58 then Numbers.of_unsigned (read_large source (Int64.of_int number))
  else (advance source; read_small source ((10 * number) + byte - Char.code '0'))

let read_number source expected =
  if is_digit (peek source) then read_small source 0 else fail_expected source expected

(* For a number that is no id, and so needs no alias. *)
let read_unsigned source expected =
  if is_digit (peek source) then read_large source 0L else fail_expected source expected

let end_word source = if not (ends_word (peek source)) then fail_expected source "a space"

let to_variable source number =
  if Numbers.is_variable number then Uint63.of_int number
  else
    fail source "%s is no variable: they run from 1 to %d" (Numbers.to_string number)
      Numbers.max_variable
