(* The glue that a verdict rests on. It makes the calls of [conclusion_of] and [accepts_model] in
   Checker.v, and of [accepts_distance] in DistanceChecker.v, but as the bytes and steps arrive. *)

(* [fold_left step file start], ending at a refusal, which is final. [observe] sees each byte
   before that. *)
let fold_bytes (file : Source.t) step start ~is_refusal ~observe =
  let rec read state =
    let byte = Source.peek file in
    if byte = Source.eof then state
    else
      let state = step state (Char.chr byte) in
      if is_refusal state then state
      else (
        observe (Char.chr byte);
        Source.advance file;
        if byte = Char.code '\n' then Source.start_line file;
        read state)
  in
  read start

let parse formula ~observe =
  let is_refusal = function Proved.Stopped _ -> true | _ -> false in
  Proved.finish (fold_bytes formula Proved.read_byte AtStart ~is_refusal ~observe)

(* [conclude (fold_left check_step proof (load parsed))]. The theorems hold for any steps, so
   [read_steps] is not trusted. It sees each new state, and cannot replace it. *)
let conclude parsed ~read_steps =
  let state = ref (Proved.load parsed) in
  read_steps (fun step ->
      state := Proved.check_step !state step;
      !state);
  Proved.conclude !state

let parse_matrix file =
  let is_refusal = function Proved.MatrixStopped _ -> true | _ -> false in
  Proved.finish_matrix
    (fold_bytes file Proved.read_matrix_byte Proved.start_matrix ~is_refusal ~observe:ignore)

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
