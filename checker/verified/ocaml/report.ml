(* The ways in which a run can end short of "verified", and the wording that they share. *)

(* The formula, the command line or a file is unusable. *)
exception No_verdict of string

type outcome = Wrong_step | No_empty_clause | Wrong_model | Wrong_claim | Cut_off | Malformed

exception Rejected of outcome * string

let no_verdict format = Printf.ksprintf (fun message -> raise (No_verdict message)) format

let reject outcome where format =
  Printf.ksprintf (fun cause -> raise (Rejected (outcome, where ^ ": " ^ cause))) format

let to_int number = snd (Uint63.to_int2 number)

(* The length of the UTF-8 character at [i], or 0 if it is malformed or a control character. *)
let printable_length text i =
  let within low high offset =
    i + offset < String.length text && low <= text.[i + offset] && text.[i + offset] <= high
  in
  let sequence length low high =
    let continues offset = offset >= length || within '\x80' '\xbf' offset in
    if within low high 1 && continues 2 && continues 3 then length else 0
  in
  match text.[i] with
  | ' ' .. '~' -> 1
  | '\xc2' -> sequence 2 '\xa0' '\xbf'
  | '\xc3' .. '\xdf' -> sequence 2 '\x80' '\xbf'
  | '\xe0' -> sequence 3 '\xa0' '\xbf'
  | '\xe2' when within '\x80' '\x80' 1 && within '\xa8' '\xa9' 2 -> 0 (* Line separators *)
  | '\xed' -> sequence 3 '\x80' '\x9f'
  | '\xe1' .. '\xef' -> sequence 3 '\x80' '\xbf'
  | '\xf0' -> sequence 4 '\x90' '\xbf'
  | '\xf1' .. '\xf3' -> sequence 4 '\x80' '\xbf'
  | '\xf4' -> sequence 4 '\x80' '\x8f'
  | _ -> 0

(* No name or word from outside may start a line of its own, which could pass for a verdict. *)
let printable text =
  let result = Buffer.create (String.length text) in
  let rec copy i =
    if i < String.length text then
      match printable_length text i with
      | 0 -> Printf.bprintf result "\\x%02x" (Char.code text.[i]); copy (i + 1)
      | length -> Buffer.add_substring result text i length; copy (i + length)
  in
  copy 0;
  Buffer.contents result

let quote text =
  let shown = 60 in
  if String.length text <= shown then "'" ^ text ^ "'" else "'" ^ String.sub text 0 shown ^ "...'"

let error message = prerr_endline (printable message)
let warn where format = Printf.ksprintf (fun cause -> error (where ^ ": warning: " ^ cause)) format

(* Advice for a file that its first bytes show to be of a kind that is not read here. *)
let foreign_kind start =
  let compressed format program =
    Printf.sprintf "this file is compressed with %s; pipe it through '%s -dc' and name it as -"
      format program
  in
  let trace = "convert it with 'xnf-trim FORMULA TRACE PROOF --to lrup-binary'" in
  let utf16 = "this file is in UTF-16; convert it with 'iconv -f UTF-16 -t UTF-8'" in
  List.find_map
    (fun (prefix, advice) -> if String.starts_with ~prefix start then Some advice else None)
    [ ("\x1f\x8b", compressed "gzip" "gzip");
      ("\xfd7zXZ", compressed "xz" "xz");
      ("\x5d\x00\x00", compressed "lzma" "xz");
      ("BZh", compressed "bzip2" "bzip2");
      ("\x28\xb5\x2f\xfd", compressed "zstd" "zstd" ^ ", or if it is a trace, " ^ trace);
      ("\x89XNFTRC\n", "this is a trace; " ^ trace);
      ("\xff\xfe", utf16);
      ("\xfe\xff", utf16) ]
