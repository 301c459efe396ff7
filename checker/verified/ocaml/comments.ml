(* Warns of comments that CryptoMiniSat does not take for comments. To the theorem they are. *)

(* How far a line has matched the words "c" and "red", which a number must follow. *)
type line = Blank | C | After_c | R | Re | Red | Other

type t = {
  source : Source.t;
  mutable line : line;
  mutable first_red : string option;
  mutable first_byte_255 : string option;
}

let create source = { source; line = Blank; first_red = None; first_byte_255 = None }

let next line character =
  match (line, character) with
  | _, '\n' -> Blank
  | Blank, (' ' | '\t') -> Blank
  | Blank, 'c' -> C
  | (C | After_c), (' ' | '\t') -> After_c
  | (C | After_c), 'r' -> R
  | R, 'e' -> Re
  | Re, 'd' | Red, (' ' | '\t' | '+' | '-') -> Red
  | _ -> Other

(* The source stands at [character]. *)
let observe t character =
  if character = '\xff' && t.first_byte_255 = None then
    t.first_byte_255 <- Some (Source.here t.source);
  if t.line = Red && '0' <= character && character <= '9' && t.first_red = None then
    t.first_red <- Some (Source.place t.source t.source.line 1);
  t.line <- next t.line character

let warn t =
  t.first_red |> Option.iter (fun where ->
      Report.warn where "'c red' is a comment here, but a clause to CryptoMiniSat");
  t.first_byte_255 |> Option.iter (fun where ->
      Report.warn where
        "the byte 0xFF is part of a comment here, but CryptoMiniSat stops reading at it")
