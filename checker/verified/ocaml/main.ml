(* xnf-verify: the verdict line and the exit code. *)

exception Stopped

(* Returns only if the proved checker accepts the model, and then with what it may cost. *)
let upper_bound formula parsed path (statistics : Statistics.t) =
  let source = Source.open_file path in
  let model = Model.read source parsed in
  match Proved.judge_model parsed model.literals with
  | Satisfies upper ->
      Model.compare_cost source model upper;
      if parsed.is_wcnf then statistics.upper_bound <- Some upper;
      upper
  | Contradicts variable -> Model.reject_contradiction source variable
  | Fails clause -> Model.reject_clause formula parsed model clause
  | FailsBound (line, bound) -> Model.reject_bound formula parsed model line bound

(* Returns only if the proved checker accepts, and then with the verdict. *)
let verify_formula path (evidence : Options.evidence) (statistics : Statistics.t) ~detail =
  let formula = Source.open_file path in
  let comments = Comments.create formula in
  let parsed =
    match Verdict.parse formula ~observe:(Comments.observe comments) with
    | Parsed parsed -> parsed
    | Refused cause -> Report.no_verdict "%s" (Formula_messages.refusal formula cause)
  in
  Comments.warn comments;
  statistics.formula <- Formula_messages.compare_with_header formula parsed;
  detail (Printf.sprintf "read %d bytes of the formula in %.2f s"
            (Source.offset formula) (Sys.time ()));
  let conclude proof =
    statistics.proof.peak_live_clauses <- statistics.formula.clauses;
    Verdict.conclude parsed ~read_steps:(Proof.read_steps proof statistics.proof)
  in
  match evidence with
  | Model path ->
      ignore (upper_bound formula parsed path statistics);
      "VERIFIED SAT"
  | Proof path -> (
      let proof = Source.open_file path in
      match conclude proof with
      | NoModel -> "VERIFIED UNSAT"
      | NoneBelow lower -> Proof.reject_limited proof lower
      | Nothing -> Proof.reject_unfinished proof statistics.proof)
  | Optimum (proof, model) -> (
      if not parsed.is_wcnf then Options.refuse_optimum formula.name;
      let proof = Source.open_file proof in
      let upper = upper_bound formula parsed model statistics in
      match conclude proof with
      | NoneBelow lower ->
          statistics.lower_bound <- Some lower;
          if lower = upper then "VERIFIED OPTIMUM " ^ Verdict.decimal upper
          else "VERIFIED BOUNDS " ^ Verdict.decimal lower ^ " " ^ Verdict.decimal upper
      | NoModel -> Report.no_verdict "xnf-verify: internal error: the proof rules out the model"
      | Nothing -> Proof.reject_unfinished proof statistics.proof)

(* The same for a code. *)
let verify_distance folder question paths (statistics : Statistics.t) ~detail =
  let read path =
    let source = Source.open_file path in
    match Verdict.parse_matrix source with
    | Inl matrix -> (matrix, source.name)
    | Inr cause -> Code_messages.refuse_matrix source cause
  in
  statistics.sides <- Some [];
  let files = List.map read paths in
  detail (Printf.sprintf "read the code in %.2f s" (Sys.time ()));
  let certificate = Certificate.create folder statistics in
  match
    Verdict.judge_code question (List.map fst files) ~claim_of:(Certificate.claim_of certificate)
      ~read_steps:(Certificate.read_steps certificate)
  with
  | Bounded (lower, upper) ->
      let lower = Proved.Z.to_N lower and upper = Proved.Z.to_N upper in
      statistics.lower_bound <- Some lower;
      statistics.upper_bound <- Some upper;
      if lower = upper then "VERIFIED DISTANCE " ^ Verdict.decimal upper
      else "VERIFIED DISTANCE BETWEEN " ^ Verdict.decimal lower ^ " " ^ Verdict.decimal upper
  | WrongMatrices -> Code_messages.refuse_complex files
  | Inconsistent (side, why) -> Code_messages.refuse_code files side why
  | WrongClaim (side, why) -> Certificate.reject certificate side why

let verify : Options.task -> _ = function
  | Formula (path, evidence) -> verify_formula path evidence
  | Distance { folder; question; files } -> verify_distance folder question files

let outcome_name : Report.outcome -> string = function
  | Wrong_step -> "wrong-step"
  | No_empty_clause -> "no-empty-clause"
  | Wrong_model -> "wrong-model"
  | Wrong_claim -> "wrong-claim"
  | Cut_off -> "cut-off"
  | Malformed -> "malformed"

let write_file path text =
  try
    let channel = if path = "-" then stdout else open_out_bin path in
    output_string channel text;
    close_out channel
  with Sys_error cause -> Report.no_verdict "xnf-verify: cannot write the statistics: %s" cause

let on_signals behavior = List.iter (fun s -> Sys.set_signal s behavior) [ Sys.sigint; Sys.sigterm ]

let run (options : Options.t) =
  let output = if options.stats_json = Some "-" then stderr else stdout in
  let log level line = if options.verbosity >= level then Printf.fprintf output "c %s\n%!" line in
  let statistics = Statistics.create () in
  let verdict, outcome, message, exit_code =
    try
      on_signals (Signal_handle (fun _ -> on_signals Signal_ignore; raise Stopped));
      let verdict = verify options.task statistics ~detail:(log Verbose) in
      (verdict, "verified", "", 0)
    with
    | Report.Rejected (outcome, message) ->
        Report.error message;
        if outcome = Wrong_step then
          log Verbose "'xnf-check -v' narrates a wrong step hint by hint";
        ("NOT VERIFIED", outcome_name outcome, message, 1)
    | Stopped ->
        log Normal "stopped by a signal";
        ("UNKNOWN", "stopped", "stopped by a signal", 2)
  in
  on_signals Signal_default;
  List.iter (log Normal) (Statistics.lines statistics);
  options.stats_json |> Option.iter (fun path ->
      write_file path (Statistics.json ~verdict ~outcome ~message statistics));
  Printf.fprintf output "s %s\n%!" verdict;
  exit_code

let () =
  (* A step's basis dies young if the minor heap outlasts the step. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 120 };
  Sys.set_signal Sys.sigpipe Signal_ignore;
  let fail message = Report.error message; 2 in
  (* Without flushing: what could not be written has been reported. *)
  Unix._exit
    (try run (Options.parse ()) with
     | Report.No_verdict message -> fail message
     | Sys_error cause -> fail ("xnf-verify: cannot write: " ^ cause)
     | Out_of_memory -> fail "xnf-verify: out of memory"
     | Stopped -> fail "xnf-verify: stopped by a signal")
