(* What a run did and cost, as log lines and as JSON with the keys of xnf-check. *)

(* What a side of a code claims. *)
type side = { name : string; lower : int; upper : int }

(* [sides] is None for a formula. *)
type t = {
  mutable formula : Formula_messages.size;
  proof : Proof.counts;
  mutable lower_bound : Proved.n option;
  mutable upper_bound : Proved.n option;
  mutable sides : side list option;
}

let create () =
  { formula = { variables = 0; clauses = 0; bounds = 0; soft_clauses = 0 };
    proof = Proof.no_counts (); lower_bound = None; upper_bound = None; sides = None }

let add_side statistics side =
  statistics.sides <- Some (Option.value statistics.sides ~default:[] @ [ side ])

(* A code has a formula and a proof for each side. The bound of a formula has all its variables. *)
let add_formula statistics ({ content; _ } : Proved.input) =
  let { Formula_messages.variables; clauses; bounds; _ } = statistics.formula in
  let highest floor (_, bound) = Layout.highest_variable ~floor Proved.visit_bound bound in
  statistics.formula <-
    { variables = List.fold_left highest variables content.bounds;
      clauses = clauses + List.length content.hard_clauses;
      bounds = bounds + List.length content.bounds; soft_clauses = 0 }

let add_proof { proof = total; _ } (counts : Proof.counts) =
  total.format <- counts.format;
  total.lemmas <- total.lemmas + counts.lemmas;
  total.extended_steps <- total.extended_steps + counts.extended_steps;
  total.tree_nodes <- total.tree_nodes + counts.tree_nodes;
  total.hints <- total.hints + counts.hints;
  total.deletions <- total.deletions + counts.deletions;
  total.peak_live_clauses <- Int.max total.peak_live_clauses counts.peak_live_clauses

let start_time = Unix.gettimeofday ()
let seconds () = Unix.gettimeofday () -. start_time

(* Linux's figure for resident memory, or else the size of the heap. *)
let peak_memory_bytes () =
  let rec find status =
    try Scanf.sscanf (input_line status) "VmHWM: %d" (fun kilobytes -> 1024 * kilobytes)
    with Scanf.Scan_failure _ -> find status
  in
  try
    let status = open_in "/proc/self/status" in
    Fun.protect ~finally:(fun () -> close_in status) (fun () -> find status)
  with Sys_error _ | End_of_file -> 8 * (Gc.quick_stat ()).top_heap_words

let lines { formula; proof; upper_bound; sides; _ } =
  let if_any count name = if count = 0 then "" else Printf.sprintf ", %d %s" count name in
  let proof_line format =
    Printf.sprintf "proof (%s): %d lemmas, %d hints, %d deletions, at most %d clauses live" format
      proof.lemmas proof.hints proof.deletions proof.peak_live_clauses
  in
  let side_line { name; lower; upper } =
    Printf.sprintf "side %s: at least %d, at most %d" name lower upper
  in
  let cost_line cost = "the model costs " ^ Verdict.decimal cost in
  (match sides with
   | Some sides -> if upper_bound = None then [] else List.map side_line sides
   | None ->
       Option.to_list (Option.map cost_line upper_bound)
       @ [ Printf.sprintf "formula: %d variables, %d clauses%s%s" formula.variables formula.clauses
             (if_any formula.bounds "bounds") (if_any formula.soft_clauses "soft clauses") ])
  @ Option.to_list (Option.map proof_line proof.format)
  @ (if proof.extended_steps = 0 then []
     else [ Printf.sprintf "%d of the lemmas are extended steps; their trees have %d nodes"
              proof.extended_steps proof.tree_nodes ])
  @ [ Printf.sprintf "%.2f s, %.2f s of CPU, %.1f MB" (seconds ()) (Sys.time ())
        (float (peak_memory_bytes ()) /. 1048576.) ]

let json_string text =
  let escape c text = String.concat (Printf.sprintf "\\%c" c) (String.split_on_char c text) in
  "\"" ^ (Report.printable text |> escape '\\' |> escape '"') ^ "\""

(* The constants are what xnf-check writes for any input that xnf-verify reads. *)
let json ~verdict ~outcome ~message { formula; proof; lower_bound; upper_bound; sides } =
  let bound = function Some b when outcome = "verified" -> Verdict.decimal b | _ -> "null" in
  let side { name; lower; upper } =
    Printf.sprintf {|"%s": {"lower": %d, "upper": %d}|} name lower upper
  in
  let distance sides =
    let shown = if outcome = "verified" then List.map side sides else [] in
    [ ("lower", bound lower_bound); ("upper", bound upper_bound);
      ("sides", "{" ^ String.concat ", " shown ^ "}") ]
  in
  [ ("verdict", json_string verdict);
    ("outcome", json_string outcome);
    ("message", json_string message);
    ("format", Option.fold proof.format ~none:"null" ~some:json_string);
    ("direction", if proof.format = None then "null" else json_string "forward");
    ("variables", string_of_int formula.variables);
    ("clauses", string_of_int formula.clauses);
    ("bounds", string_of_int formula.bounds);
    ("soft_clauses", string_of_int formula.soft_clauses);
    ("spelling", json_string "dimacs");
    ("polynomials", "0");
    ("lemmas", string_of_int proof.lemmas);
    ("checked_lemmas", string_of_int proof.lemmas);
    ("rat_lemmas", "0");
    ("extended_steps", string_of_int proof.extended_steps);
    ("tree_nodes", string_of_int proof.tree_nodes);
    ("hints", string_of_int proof.hints);
    ("deletions", string_of_int proof.deletions);
    ("peak_live_clauses", string_of_int proof.peak_live_clauses);
    ("seconds", Printf.sprintf "%f" (seconds ()));
    ("cpu_seconds", Printf.sprintf "%f" (Sys.time ()));
    ("peak_memory_bytes", string_of_int (peak_memory_bytes ()));
    ("failed_assumptions", "[]");
    ("count", "0");
    ("open_cubes", "[]");
    ("lower_bound", bound lower_bound);
    ("upper_bound", bound upper_bound) ]
  @ Option.fold sides ~none:[] ~some:distance
  |> List.map (fun (key, value) -> Printf.sprintf "  \"%s\": %s" key value)
  |> String.concat ",\n" |> Printf.sprintf "{\n%s\n}\n"
