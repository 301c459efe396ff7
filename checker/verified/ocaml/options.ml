(* The command line. *)

type evidence = Proof of string | Model of string | Optimum of string * string

type task =
  | Formula of string * evidence
  | Distance of { folder : string; question : Proved.question; files : string list }

type verbosity = Quiet | Normal | Verbose
type t = { task : task; verbosity : verbosity; stats_json : string option }

let help =
  {|Verifies a refutation, a model, an optimum or a code's distance. Proved sound in Coq.
Usage: xnf-verify [OPTIONS] [FORMULA] [PROOF]

Positionals:
  FORMULA                       XNF, CNF, CNF-XOR, KNF or WCNF, not compressed; - is standard input
  PROOF                         LRUP(⊕), standard or extended, text or binary, not compressed

Options:
  -h,--help                     Print this help and exit
  --version                     Print the version and exit
  -q,--quiet                    Print only results, warnings and errors
  -v,--verbose                  Print more detail
  --stats-json FILE             Write statistics to FILE as JSON
  --model FILE                  Verify a solver's output; for WCNF, with a PROOF, its optimum
  --distance FOLDER             Verify this certificate of a distance. The positionals are then
                                MatrixMarket files: a classical code's H, or HX and HZ
  --observables FILE            With --distance and H: a logical operator flips a row of FILE
  --symplectic                  With --distance: the one matrix is a stabiliser code (SX | SZ)
  --side x|z                    With --distance, HX and HZ: verify only this side

Examples:
  xnf-verify formula.xnf proof.lrup              verify a refutation
  xnf-trim formula.xnf proof.trace - --to lrup-binary | xnf-verify formula.xnf -
  xnf-solve formula.xnf | xnf-verify formula.xnf --model -
  xnf-verify formula.wcnf proof.lrup --model output.txt
  xz -dc formula.cnf.xz | xnf-verify - proof.lrup
  xnf-verify --distance certificate hx.mtx hz.mtx

Exit code: 0 verified, 1 not verified, 2 no verdict (usage, unreadable file, bad formula, stopped).
|}

let usage format = Printf.ksprintf (Report.no_verdict "xnf-verify: %s; see --help") format

let is_same_file first second =
  let identity path =
    let status = if path = "-" then Unix.fstat Unix.stdin else Unix.stat path in
    if status.st_kind = S_REG then Some (status.st_dev, status.st_ino) else None
  in
  try identity first <> None && identity first = identity second with Unix.Unix_error _ -> false

let refuse_optimum name =
  usage "PROOF and --model together show an optimum, but %s has no objective; give exactly one \
         of them" name

(* All but what may be the statistics of an earlier check. *)
let files_in folder =
  (try Array.to_list (Sys.readdir folder) with Sys_error cause -> Report.no_verdict "%s" cause)
  |> List.filter (fun name -> Filename.extension name <> ".json" || name = "record.json")
  |> List.map (Filename.concat folder)

let check_files { task; stats_json; _ } =
  let inputs =
    match task with
    | Formula (formula, (Proof path | Model path)) -> [ formula; path ]
    | Formula (formula, Optimum (proof, model)) -> [ formula; proof; model ]
    | Distance { folder; files; _ } -> files @ files_in folder
  in
  if List.length (List.filter (( = ) "-") inputs) > 1 then
    usage "only one input can be standard input";
  match stats_json with
  | Some output when output <> "-" && List.exists (is_same_file output) inputs ->
      usage "--stats-json would overwrite the input %s" output
  | _ -> ()

let formula_task files model =
  match (files, model) with
  | [ formula; proof ], None -> Formula (formula, Proof proof)
  | [ formula ], Some model -> Formula (formula, Model model)
  | [ formula; proof ], Some model -> Formula (formula, Optimum (proof, model))
  | _ -> usage "give a FORMULA and exactly one of PROOF and --model FILE, or for an optimum both"

let distance_task folder files ~observables ~symplectic ~side =
  let question : Proved.question =
    match (files, observables, symplectic, side) with
    | [ _ ], None, false, None -> Classical
    | [ _ ], Some _, false, None -> Observed
    | [ _ ], None, true, None -> Stabiliser
    | [ _; _ ], None, false, None -> Css
    | [ _; _ ], None, false, Some "x" -> CssX
    | [ _; _ ], None, false, Some "z" -> CssZ
    | [ _; _ ], None, false, Some side -> usage "--side is x or z, not %s" (Report.quote side)
    | _ ->
        usage "give --distance one of H, H --observables L, S --symplectic and HX HZ [--side x|z]"
  in
  Distance { folder; question; files = files @ Option.to_list observables }

let parse () =
  let files = ref [] and model = ref None and stats_json = ref None and verbosity = ref Normal in
  let folder = ref None and observables = ref None and symplectic = ref false and side = ref None in
  let add_file path = files := !files @ [ path ] in
  let print text = Arg.Unit (fun () -> print_string text; flush stdout; exit 0) in
  let set level = Arg.Unit (fun () -> verbosity := level) in
  let once name value =
    let set path = if !value = None then value := Some path else usage "%s is given twice" name in
    ([ name ], Arg.String set)
  in
  let options =
    List.concat_map
      (fun (names, action) -> List.map (fun name -> (name, action, "")) names)
      [ ([ "-h"; "-help"; "--help" ], print help);
        ([ "--version" ], print ("xnf-verify " ^ Version.number ^ "\n"));
        ([ "-q"; "--quiet" ], set Quiet);
        ([ "-v"; "--verbose" ], set Verbose);
        once "--stats-json" stats_json;
        once "--model" model;
        once "--distance" folder;
        once "--observables" observables;
        ([ "--symplectic" ], Arg.Set symplectic);
        once "--side" side;
        ([ "-" ], Arg.Unit (fun () -> add_file "-"));
        ([ "--" ], Arg.Rest add_file) ]
  in
  let arguments = Array.mapi (fun i word -> if i = 0 then "xnf-verify" else word) Sys.argv in
  (try Arg.parse_argv arguments options add_file ""
   with Arg.Bad message ->
     (* Its first line is "xnf-verify: CAUSE." *)
     let line = List.hd (String.split_on_char '\n' message) in
     Report.no_verdict "%s; see --help" (String.sub line 0 (String.length line - 1)));
  let task =
    match (!folder, !model) with
    | Some _, Some _ -> usage "--distance takes no --model"
    | Some folder, None ->
        distance_task folder !files ~observables:!observables ~symplectic:!symplectic ~side:!side
    | None, _ when !observables <> None || !symplectic || !side <> None ->
        usage "--observables, --symplectic and --side need --distance"
    | None, model -> formula_task !files model
  in
  let options = { task; verbosity = !verbosity; stats_json = !stats_json } in
  check_files options;
  options
