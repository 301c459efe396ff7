(* Reads text LRUP(⊕). Not trusted: a misread step is checked like any other. *)
open Scanner

let drat =
  "this looks like DRAT, which has no ids or hints; convert it with 'xnf-trim FORMULA DRAT PROOF'"

let solver_output = "this is a solver's output, not a proof; check a model with --model"

let refuse_word source =
  let where = Source.here source in
  let refuse cause = Report.reject Malformed where "%s" cause in
  match read_word source with
  | "p" -> refuse "this is a formula, not a proof; are the arguments swapped?"
  | "v" -> refuse solver_output
  | "o" -> refuse "this looks like FRAT; convert it to LRAT first"
  | word when word = "d" || word.[0] = '-' -> refuse drat
  | word -> refuse ("expected the id of a step, found " ^ Report.quote word)

(* Returns the first byte of the next step. A solver may print its verdict among them. *)
let rec next_step source =
  let byte = next_word source in
  if byte <> Char.code 's' && byte <> Char.code 'S' then byte
  else begin
    let where = Source.here source in
    let s = read_word source in
    ignore (skip_blanks source);
    match String.uppercase_ascii (s ^ " " ^ read_word source) with
    | "S UNSATISFIABLE" | "S UNKNOWN" -> next_step source
    | _ -> Report.reject Malformed where "%s" solver_output
  end

(* Calls [add where id lemma hints], [extend where id parts] or [delete id] for each step; [where]
   locates it. *)
let read (source : Source.t) ~add ~extend ~delete =
  let line = ref 0 and column = ref 0 in
  let where () = Source.place source !line !column in
  let next_in_step () =
    if next_word source = Source.eof then
      Report.reject Cut_off (Source.here source)
        "the proof is cut off: the step that starts on line %d has no closing 0" !line
  in
  let rec read_ids ids =
    next_in_step ();
    let byte = Source.peek source in
    if not (is_digit byte) then
      if ids = [] && source.line > !line && (byte = Char.code '-' || byte = Char.code 'd') then
        Report.reject Malformed (where ()) "%s" drat
      else if byte = Char.code '-' then
        fail source "a negative id: RAT steps belong to LRAT, which xnf-check and cake_lpr verify";
    let id = read_number source "an id or 0" in
    end_word source;
    if id = 0 then ids else read_ids (Uint63.of_int id :: ids)
  in
  let rec read_sum row negated number =
    let row = Proved.add_literal negated (to_variable source number) row in
    if skip source '+' then
      let negated = skip source '-' in
      read_sum row negated (read_number source "a literal")
    else (end_word source; row)
  in
  let rec read_linerals add so_far =
    next_in_step ();
    let negated = skip source '-' in
    let number = read_number source "a literal or 0" in
    if number = 0 && not negated then (end_word source; so_far)
    else read_linerals add (add (read_sum Zero negated number) so_far)
  in
  let read_lemma = read_linerals Proved.or_row in
  let read_extended id letter =
    Source.advance source;
    end_word source;
    let linerals = List.rev (read_linerals List.cons []) in
    let ids = List.rev (read_ids []) in
    let next read expected =
      ignore (next_word source);
      let number = read source expected in
      end_word source;
      number
    in
    let count = next read_number "the count of the step's numbers" in
    let numbers = Extended_step.read_numbers count (fun () -> next read_unsigned "a number") in
    extend where (Uint63.of_int id) { Extended_step.letter; linerals; ids; numbers }
  in
  let finish_addition id lemma = add where (Uint63.of_int id) lemma (List.rev (read_ids [])) in
  let as_lemma numbers =
    let add_literal lemma number =
      Proved.or_row (Proved.add_literal false (to_variable source number) Zero) lemma
    in
    List.fold_left add_literal NoRow (List.rev numbers)
  in
  (* Plain numbers up to a 0 that ends its line are a deletion. *)
  let rec read_undecided first numbers =
    next_in_step ();
    let negated = skip source '-' in
    let number = read_number source "a literal, an id or 0" in
    if negated || Source.peek source = Char.code '+' then begin
      let lemma = read_lemma (Proved.or_row (read_sum Zero negated number) (as_lemma numbers)) in
      finish_addition first lemma
    end
    else begin
      end_word source;
      if number <> 0 then read_undecided first (number :: numbers)
      else if at_line_end source
      then List.iter (fun id -> delete (Uint63.of_int id)) (first :: numbers)
      else finish_addition first (as_lemma numbers)
    end
  in
  while next_step source <> Source.eof do
    line := source.line;
    column := Source.column source;
    if not (is_digit (Source.peek source)) then refuse_word source
    else begin
      let first = read_number source "the id of a step" in
      end_word source;
      let next = Char.chr (skip_blanks source land 0xff) in
      if skip source 'd' then List.iter delete (read_ids [])
      else if first <> 0 && Extended_step.is_rule next then read_extended first next
      else if first <> 0 then read_undecided first []
      else if not (at_line_end source) then
        Report.reject Malformed (where ()) "the id of a step must be positive"
    end
  done
