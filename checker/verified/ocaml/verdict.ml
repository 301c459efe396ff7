(* The glue that a verdict rests on. It makes the calls of [conclusion_of] and [accepts_model] in
   Checker.v, and of [accepts_distance] in DistanceChecker.v, but as the bytes and steps arrive. *)

(* [finish (fold_left read_byte file AtStart)], ending at a refusal, which is final. [observe]
   sees each byte. *)
let parse (formula : Source.t) ~observe =
  let rec read state =
    let byte = Source.peek formula in
    if byte = Source.eof then state
    else
      match Proved.read_byte state (Char.chr byte) with
      | Stopped _ as stopped -> stopped
      | state ->
          observe (Char.chr byte);
          Source.advance formula;
          if byte = Char.code '\n' then Source.start_line formula;
          read state
  in
  Proved.finish (read AtStart)

(* [conclude (fold_left check_step proof (load parsed))]. The theorems hold for any steps, so
   [read_steps] is not trusted. It sees each new state, and cannot replace it. *)
let conclude parsed ~read_steps =
  let state = ref (Proved.load parsed) in
  read_steps (fun step ->
      state := Proved.check_step !state step;
      !state);
  Proved.conclude !state

(* [finish_matrix (fold_left read_matrix_byte file start_matrix)], ending at a refusal. *)
let parse_matrix (file : Source.t) =
  let rec read state =
    let byte = Source.peek file in
    if byte = Source.eof then state
    else
      match Proved.read_matrix_byte state (Char.chr byte) with
      | MatrixStopped _ as stopped -> stopped
      | state ->
          Source.advance file;
          if byte = Char.code '\n' then Source.start_line file;
          read state
  in
  Proved.finish_matrix (read Proved.start_matrix)

(* The theorem holds for any claims too, so neither [claim_of] nor [read_steps] is trusted. *)
let judge_code question matrices ~claim_of ~read_steps =
  let refute _side formula = conclude formula ~read_steps:(read_steps formula) in
  Proved.judge_code claim_of refute question matrices

(* Coq's numbers are lists of bits. Both bits and digits come lowest first. *)
let decimal (number : Proved.n) =
  let rec double carry = function
    | [] -> if carry = 0 then [] else [ carry ]
    | digit :: rest -> (((2 * digit) + carry) mod 10) :: double (digit / 5) rest
  in
  let rec digits : Proved.positive -> int list = function
    | XH -> [ 1 ]
    | XO half -> double 0 (digits half)
    | XI half -> double 1 (digits half)
  in
  match number with
  | N0 -> "0"
  | Npos number -> String.concat "" (List.rev_map string_of_int (digits number))
