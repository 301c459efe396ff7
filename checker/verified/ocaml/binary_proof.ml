(* Reads binary LRUP(⊕). Not trusted: a misread step is checked like any other. *)

let at_byte (source : Source.t) offset = Printf.sprintf "%s: byte %d" source.name offset
let here source = at_byte source (Source.offset source)
let fail source format = Report.reject Malformed (here source) format

let read_byte source =
  let byte = Source.peek source in
  if byte = Source.eof then
    Report.reject Cut_off (here source) "the proof is cut off inside a step";
  Source.advance source;
  byte

let rec read_large source number shift =
  let byte = read_byte source in
  if shift = 63 && byte > 1 then fail source "a number is above the limit of 2^64 - 1";
  let number = Int64.(logor number (shift_left (of_int (byte land 0x7f)) shift)) in
  if byte < 0x80 then number else read_large source number (shift + 7)

let rec read_small source number shift =
  if shift = 56 then Numbers.of_unsigned (read_large source (Int64.of_int number) shift)
  else
    let byte = read_byte source in
    let number = number lor ((byte land 0x7f) lsl shift) in
    if byte < 0x80 then number else read_small source number (shift + 7)

let read_number source =
  let byte = read_byte source in
  if byte < 0x80 then byte else read_small source (byte land 0x7f) 7

(* The variables rise, so each word is complete before the next begins. *)
let rec read_variables source count previous word row =
  if count = 0 then Layout.prepend previous word row
  else
    let gap = read_number source in
    let variable = previous + gap in
    if gap = 0 then fail source "the variables of a lineral must rise";
    if not (Numbers.is_variable gap && Numbers.is_variable variable) then
      fail source "a variable is above the limit of %d" Numbers.max_variable;
    let bit = Layout.bit variable in
    if Layout.block variable = Layout.block previous
    then read_variables source (count - 1) variable (word lor bit) row
    else read_variables source (count - 1) variable bit (Layout.prepend previous word row)

let read_lineral source code =
  let row = read_variables source (code lsr 1) 0 0 Zero in
  if code land 1 = 1 then Proved.negate row else row

let rec read_lemma source lemma =
  match read_number source with
  | 0 -> lemma
  | code -> read_lemma source (Proved.or_row (read_lineral source code) lemma)

(* Nothing is set aside for the count, which may be far more than the file holds. *)
let read_counted source read =
  let rec more count items =
    if count = 0 then List.rev items else more (count - 1) (read () :: items)
  in
  more (read_number source) []

let read_id source where =
  match read_number source with
  | 0 -> Report.reject Malformed (where ()) "the id of a step must be positive"
  | id -> Uint63.of_int id

let read_extended source where ~extend =
  let letter = Char.chr (read_byte source) in
  if not (Extended_step.is_rule letter) then
    Report.reject Malformed (where ()) "expected the letter of a rule after 'x', found 0x%02x"
      (Char.code letter);
  let id = read_id source where in
  let linerals = read_counted source (fun () -> read_lineral source (read_number source)) in
  let ids = read_counted source (fun () -> read_id source where) in
  let numbers =
    Extended_step.read_numbers (read_number source) (fun () -> read_large source 0L 0)
  in
  extend where id { Extended_step.letter; linerals; ids; numbers }

let rec read_hints source hints =
  match read_number source with
  | 0 -> List.rev hints
  | id -> read_hints source (Uint63.of_int id :: hints)

let rec read_deletion source delete =
  match read_number source with
  | 0 -> ()
  | id -> delete (Uint63.of_int id); read_deletion source delete

(* A solver may print its log between the steps. *)
let skip_log_line source first where =
  let line = Buffer.create 80 in
  Buffer.add_char line first;
  let ends_line byte = byte = Source.eof || byte = 0 || byte = Char.code '\n' in
  while not (ends_line (Source.peek source)) && Buffer.length line < 4096 do
    Buffer.add_uint8 line (read_byte source)
  done;
  let line = String.trim (Buffer.contents line) in
  let is_log =
    List.mem line [ "c"; "s UNSATISFIABLE"; "s UNKNOWN" ] || String.starts_with ~prefix:"c " line
  in
  if not (is_log && Scanner.skip source '\n') then
    Report.reject Malformed (where ()) "expected 'a' or 'd', found 0x%02x" (Char.code first)

(* As [Text_proof.read]. *)
let read source ~add ~extend ~delete =
  let start = ref 0 in
  let where () = at_byte source !start in
  while Source.peek source <> Source.eof do
    start := Source.offset source;
    match Char.chr (read_byte source) with
    | 'a' ->
        let id = read_id source where in
        let lemma = read_lemma source NoRow in
        add where id lemma (read_hints source [])
    | 'x' -> read_extended source where ~extend
    | 'd' -> read_deletion source delete
    | byte -> skip_log_line source byte where
  done
