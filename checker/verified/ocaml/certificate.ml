(* Hands the claims and proofs in a folder to the checker, and words a rejection. Not trusted. *)

(* The last two are those of the side that is being checked. *)
type t = {
  folder : string;
  statistics : Statistics.t;
  mutable proof_name : string option;
  mutable proof_read : (Source.t * Proof.counts) option;
}

let create folder statistics = { folder; statistics; proof_name = None; proof_read = None }

let claim_path certificate (side : Proved.side) =
  Filename.concat certificate.folder (Formula_messages.text side.side_name ^ ".claim")

let open_part path =
  if Sys.file_exists path then Source.open_file path
  else Report.reject Cut_off path "the certificate lacks this file"

let claim_of certificate side =
  let claim = Claim.read (open_part (claim_path certificate side)) side in
  certificate.proof_name <- claim.proof;
  Statistics.add_side certificate.statistics
    { name = Formula_messages.text side.side_name;
      lower = Numbers.of_integer claim.evidence.claimed_lower;
      upper = Numbers.of_integer Proved.(weigh side (witness_of claim.evidence)) };
  claim.evidence

let read_steps certificate (formula : Proved.input) check =
  let name = Option.get certificate.proof_name in
  let source = open_part (Filename.concat certificate.folder name) in
  let counts = Proof.no_counts () in
  certificate.proof_read <- Some (source, counts);
  counts.peak_live_clauses <- List.length formula.content.hard_clauses;
  Statistics.add_formula certificate.statistics formula;
  Fun.protect (fun () -> Proof.read_steps source counts check)
    ~finally:(fun () -> Statistics.add_proof certificate.statistics counts)

let reject certificate (side : Proved.side) (flaw : Proved.claim_flaw) =
  let reject format = Report.reject Wrong_claim (claim_path certificate side) format in
  match (flaw, side.logic_of) with
  | WitnessFails check, _ -> reject "the witness fails check %d" (Numbers.of_integer check)
  | WitnessIsTrivial, Nonzero -> reject "the witness is zero"
  | WitnessIsTrivial, Flips _ -> reject "the witness flips no observable"
  | WitnessIsTrivial, Outside _ -> reject "the separator meets the witness an even number of times"
  | SeparatorFails, _ -> reject "the separator meets a row of G an odd number of times"
  | NotCovered row, _ ->
      reject "row %d of A·H + B·L + Gᵀ·C is not that of the identity, so the observables may miss \
              a logical operator" (Numbers.of_integer row)
  | NotRefuted, _ ->
      let source, counts = Option.get certificate.proof_read in
      Proof.reject_unfinished source counts
