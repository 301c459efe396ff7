(* The glue that a verdict rests on. It makes the calls of [accepts_proof] and [accepts_model] in
   Checker.v, but as the bytes and steps arrive. *)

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

(* [is_refuted (fold_left check_step proof (load clauses))]. The theorem holds for any steps, so
   [read_steps] is not trusted. It sees each new state, and cannot replace it. *)
let is_refuted clauses ~read_steps =
  let state = ref (Proved.load clauses) in
  read_steps (fun step ->
      state := Proved.check_step !state step;
      !state);
  Proved.is_refuted !state
