// The part of Checkers that prepares files for xnf-verify and takes its word.
#include <utility>

#include "checker/certify/checkers.h"
#include "checker/certify/model.h"
#include "checker/certify/monomial_formula.h"
#include "common/input.h"
#include "common/output.h"
#include "common/stop.h"
#include "formats/assumptions.h"
#include "formats/formula_writer.h"
#include "formats/linerals.h"

namespace xnfkit::certify {
namespace {

bool StartsWithByteOrderMark(std::string_view bytes) {
  return bytes.starts_with("\xef\xbb\xbf") || bytes.starts_with("\xff\xfe") ||
         bytes.starts_with("\xfe\xff");
}

absl::Status CopyAndExtend(Input& input, std::span<const Lineral> units, Output& output) {
  for (std::string_view bytes = input.Peek(); !bytes.empty(); bytes = input.Peek()) {
    if (StopRequested()) return StoppedError();
    output.Write(bytes);
    input.Skip(bytes.size());
  }
  if (!units.empty()) output.Write("\n");
  for (const Lineral& unit : units) WriteClause(output, ClauseOf({unit}));
  return input.status();
}

absl::StatusOr<Snapshot> SnapshotOfModel(const std::string& name,
                                         const std::vector<int32_t>& literals) {
  return Snapshot::Write(name, [&](Output& output) {
    WriteLiterals(literals, output);
    return absl::OkStatus();
  });
}

}  // namespace

absl::StatusOr<std::string> Checkers::PlainFormula(std::span<const Lineral> units) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(formula_.path()));
  const std::string stored_head = formula_.Head();
  // Input also drops a byte-order mark; anything else that it changes was compressed.
  const bool is_marked = StartsWithByteOrderMark(stored_head);
  record_.decompressed = !is_marked && !input->Peek(stored_head.size()).starts_with(stored_head);
  if (!record_.decompressed && units.empty()) return formula_.path();
  record_.tidied = is_marked;
  const auto write = [&](Output& output) { return CopyAndExtend(*input, units, output); };
  XNF_ASSIGN_OR_RETURN(Snapshot plain, Snapshot::Write(record_.job.formula, write));
  return Share(std::move(plain), record_.job.formula);
}

absl::StatusOr<std::string> Checkers::PrintForVerifier(const std::vector<std::string>& options) {
  XNF_ASSIGN_OR_RETURN(Snapshot printed, Print(options));
  return Share(std::move(printed), Concat("the tidied copy of ", record_.job.formula));
}

absl::StatusOr<ProcessResult> Checkers::RunVerifier(const std::string& formula,
                                                    std::vector<std::string> evidence) {
  evidence.insert(evidence.begin(), formula);
  return Run(Command(*tools_.verifier, evidence));
}

void Checkers::TakeVerdict(const ProcessResult& verifier, Verdict claimed) {
  if (Passes(verifier, *tools_.verifier, Agrees(verifier, claimed))) Certify(claimed);
}

// xnf-verify gets the formula as little changed as it will take it, since each change is trusted.
absl::StatusOr<ProcessResult> Checkers::AskVerifier(const std::vector<std::string>& evidence,
                                                    std::span<const Lineral> units) {
  record_.extended = !units.empty();
  ProcessResult result;
  result.exit_code = kNoVerdict;
  // In WCNF, an appended unit would be read as a weight.
  if (units.empty() || !has_objective_) {
    XNF_ASSIGN_OR_RETURN(const std::string plain, PlainFormula(units));
    XNF_ASSIGN_OR_RETURN(result, RunVerifier(plain, evidence));
  }
  if (result.exit_code == kNoVerdict) {
    XNF_ASSIGN_OR_RETURN(const std::string tidied, PrintForVerifier({AssumeOption(units)}));
    record_.tidied = true;
    XNF_ASSIGN_OR_RETURN(result, RunVerifier(tidied, evidence));
  }
  // The header does not count the units. Of the file itself, xnf-check has warned already.
  if (record_.extended && result.exit_code == kAccepted) result.errors.clear();
  return result;
}

absl::Status Checkers::Verify(const std::vector<std::string>& evidence,
                              std::span<const Lineral> units, Verdict claimed) {
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, AskVerifier(evidence, units));
  TakeVerdict(result, claimed);
  return absl::OkStatus();
}

absl::Status Checkers::VerifyKeptProof() {
  const std::string assume = AssumeOption(record_.failed_assumptions);
  XNF_ASSIGN_OR_RETURN(const ProcessResult trimmer, Run(TrimCommand(KeptProofPath(), {assume})));
  if (!Passes(trimmer, *tools_.trimmer, trimmer.exit_code == kAccepted)) return absl::OkStatus();
  const std::vector evidence = {scratch_.PathOf(kTrimmedProof)};
  if (!system_) return Verify(evidence, record_.failed_assumptions, Verdict::kUnsatisfiable);
  record_.encoded = true;
  record_.extended = !record_.failed_assumptions.empty();
  XNF_ASSIGN_OR_RETURN(const std::string encoded,
                       PrintForVerifier({"--encoding", KeptProofPath(), assume}));
  XNF_ASSIGN_OR_RETURN(const ProcessResult verifier, RunVerifier(encoded, evidence));
  TakeVerdict(verifier, Verdict::kUnsatisfiable);
  return absl::OkStatus();
}

absl::StatusOr<std::string> Checkers::PlainModel(const Snapshot& solver_output) {
  const std::string name = Concat("the model of ", record_.job.formula);
  XNF_ASSIGN_OR_RETURN(const std::vector<int32_t> literals,
                       ReadLiterals(solver_output.path(), has_objective_));
  XNF_ASSIGN_OR_RETURN(Snapshot model, SnapshotOfModel(name, literals));
  return Share(std::move(model), name);
}

// All assumptions become units, since the model must meet them all.
absl::Status Checkers::VerifyCost(const Snapshot& solver_output) {
  const std::string assume = AssumeOption(question_.assumptions);
  XNF_ASSIGN_OR_RETURN(const ProcessResult trimmer, Run(TrimCommand(KeptProofPath(), {assume})));
  if (!Passes(trimmer, *tools_.trimmer, trimmer.exit_code == kAccepted)) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(const std::string model, PlainModel(solver_output));
  XNF_ASSIGN_OR_RETURN(
      const ProcessResult verifier,
      AskVerifier({scratch_.PathOf(kTrimmedProof), "--model", model}, question_.assumptions));
  if (TakeCostRange(verifier, *tools_.verifier)) Certify(Verdict::kSatisfiable);
  return absl::OkStatus();
}

absl::Status Checkers::VerifyModel(const Snapshot& solver_output) {
  if (!system_) {
    XNF_ASSIGN_OR_RETURN(const std::string model, PlainModel(solver_output));
    return Verify({"--model", model}, question_.assumptions, Verdict::kSatisfiable);
  }
  const std::string model_name = Concat("the model of ", record_.job.formula);
  XNF_ASSIGN_OR_RETURN(const std::vector<int32_t> literals,
                       ReadLiterals(solver_output.path(), /*is_wcnf=*/false));
  record_.encoded = true;
  record_.extended = !question_.assumptions.empty();
  XNF_ASSIGN_OR_RETURN(MonomialFormula encoded, EncodeMonomials(*system_, TrueVariables(literals)));
  AppendAssumptions(question_.assumptions, encoded.formula);
  XNF_ASSIGN_OR_RETURN(Snapshot model, SnapshotOfModel(model_name, encoded.Literals()));
  const std::string name = Concat("the encoding of ", record_.job.formula);
  const auto write = [&](Output& output) {
    WriteFormula(output, encoded.formula.summary.variable_count, encoded.formula.clauses);
    return absl::OkStatus();
  };
  XNF_ASSIGN_OR_RETURN(Snapshot formula, Snapshot::Write(name, write));
  XNF_ASSIGN_OR_RETURN(const ProcessResult verifier,
                       RunVerifier(Share(std::move(formula), name),
                                   {"--model", Share(std::move(model), model_name)}));
  TakeVerdict(verifier, Verdict::kSatisfiable);
  return absl::OkStatus();
}

}  // namespace xnfkit::certify
