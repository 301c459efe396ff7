(* What a run did and cost, as log lines and as JSON with the keys of xnf-check. *)

type t = { mutable variables : int; mutable clauses : int; proof : Proof.counts }

let create () = { variables = 0; clauses = 0; proof = Proof.no_counts () }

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

let lines { variables; clauses; proof } =
  let proof_line format =
    Printf.sprintf "proof (%s): %d lemmas, %d hints, %d deletions, at most %d clauses live" format
      proof.lemmas proof.hints proof.deletions proof.peak_live_clauses
  in
  [ Printf.sprintf "formula: %d variables, %d clauses" variables clauses ]
  @ Option.to_list (Option.map proof_line proof.format)
  @ [ Printf.sprintf "%.2f s, %.2f s of CPU, %.1f MB" (seconds ()) (Sys.time ())
        (float (peak_memory_bytes ()) /. 1048576.) ]

let json_string text =
  let escape c text = String.concat (Printf.sprintf "\\%c" c) (String.split_on_char c text) in
  "\"" ^ (Report.printable text |> escape '\\' |> escape '"') ^ "\""

(* The constants are what xnf-check writes for any input that xnf-verify reads. *)
let json ~verdict ~outcome ~message { variables; clauses; proof } =
  [ ("verdict", json_string verdict);
    ("outcome", json_string outcome);
    ("message", json_string message);
    ("format", Option.fold proof.format ~none:"null" ~some:json_string);
    ("direction", if proof.format = None then "null" else json_string "forward");
    ("variables", string_of_int variables);
    ("clauses", string_of_int clauses);
    ("spelling", json_string "dimacs");
    ("polynomials", "0");
    ("lemmas", string_of_int proof.lemmas);
    ("checked_lemmas", string_of_int proof.lemmas);
    ("rat_lemmas", "0");
    ("hints", string_of_int proof.hints);
    ("deletions", string_of_int proof.deletions);
    ("peak_live_clauses", string_of_int proof.peak_live_clauses);
    ("seconds", Printf.sprintf "%f" (seconds ()));
    ("cpu_seconds", Printf.sprintf "%f" (Sys.time ()));
    ("peak_memory_bytes", string_of_int (peak_memory_bytes ()));
    ("failed_assumptions", "[]");
    ("count", "0");
    ("open_cubes", "[]") ]
  |> List.map (fun (key, value) -> Printf.sprintf "  \"%s\": %s" key value)
  |> String.concat ",\n" |> Printf.sprintf "{\n%s\n}\n"
