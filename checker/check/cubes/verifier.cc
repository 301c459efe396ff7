#include "checker/check/cubes/verifier.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "absl/strings/ascii.h"
#include "common/process.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

// Names in the temporary folder.
constexpr const char* kFormulaName = "formula.xnf";
constexpr const char* kTraceName = "proof.trace";
constexpr const char* kProofName = "proof.lrup";

// Verified if the tool exits with 0 and prints `expected`; rejected if it exits with 1.
absl::StatusOr<Report> RunTool(const std::string& tool, const std::vector<std::string>& arguments,
                               std::string_view expected) {
  XNF_ASSIGN_OR_RETURN(const std::string path, FindTool(tool));
  ProcessOptions command;
  command.arguments = {path, "-q"};
  command.arguments.insert(command.arguments.end(), arguments.begin(), arguments.end());
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(command));
  if (StopRequested()) return StoppedError();
  if (result.exit_code == 0 && result.output == expected) {
    return Verified();
  }
  const std::string message =
      Concat(tool, result.signal != 0 ? " was killed: " : " does not agree: ",
             absl::StripTrailingAsciiWhitespace(result.errors));
  if (result.exit_code == 1) return ReportOf(Rejection::WrongStep(message));
  return absl::UnknownError(message);
}

absl::Status NoFreeVariablesError() {
  return absl::UnimplementedError("xnf-check: --verified needs a free variable for each cube");
}

absl::StatusOr<Report> RunVerifier(const TemporaryFolder& folder) {
  return RunTool("xnf-verify", {folder.PathOf(kFormulaName), folder.PathOf(kProofName)},
                 "s VERIFIED UNSAT\n");
}

}  // namespace

absl::StatusOr<std::string> VerifierVersion() {
  const absl::StatusOr<std::string> path = FindTool("xnf-verify");
  if (!path.ok()) {
    return absl::NotFoundError(
        "xnf-check: --verified needs xnf-verify, which 'scripts/build --verified' builds");
  }
  ProcessOptions command;
  command.arguments = {*path, "--version"};
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(command));
  return result.output.substr(0, result.output.find('\n'));
}

absl::StatusOr<Report> VerifyRefutation(const Formula& formula, const std::string& proof) {
  XNF_ASSIGN_OR_RETURN(const auto folder, TemporaryFolder::Create());
  XNF_ASSIGN_OR_RETURN(const auto formula_file, Output::Open(folder->PathOf(kFormulaName)));
  WriteFormula(*formula_file, formula.summary.variable_count, formula.clauses);
  XNF_RETURN_IF_ERROR(formula_file->Close());
  XNF_ASSIGN_OR_RETURN(const auto proof_file, Output::Open(folder->PathOf(kProofName)));
  proof_file->Write(proof);
  XNF_RETURN_IF_ERROR(proof_file->Close());
  return RunVerifier(*folder);
}

absl::StatusOr<std::unique_ptr<CubeVerifier>> CubeVerifier::Create(const Formula& formula,
                                                                   const Goals& goals) {
  std::unique_ptr<CubeVerifier> verifier(new CubeVerifier());
  XNF_ASSIGN_OR_RETURN(verifier->folder_, TemporaryFolder::Create());
  XNF_RETURN_IF_ERROR(verifier->WriteImplications(formula, goals));
  XNF_ASSIGN_OR_RETURN(verifier->trace_file_,
                       Output::Open(verifier->folder_->PathOf(kTraceName), {.compress = true}));
  verifier->trace_ = MakeProofWriter(*verifier->trace_file_, ProofFormat::kTrace, std::nullopt,
                                     /*encoding=*/nullptr, /*is_extended=*/true);
  return verifier;
}

absl::Status CubeVerifier::WriteImplications(const Formula& formula, const Goals& goals) {
  input_count_ = formula.clauses.size();
  last_kept_ = std::max(formula.summary.max_variable, goals.max_variable());
  // Constants are spelled with variable 1.
  const Variable used = std::max<Variable>(last_kept_, 1);
  first_implications_ = {input_count_ + 1};
  for (size_t i = 0; i < goals.size(); ++i) {
    first_implications_.push_back(first_implications_.back() + goals[i].CountLinerals());
  }
  if (goals.size() > kMaxVariable - used) return NoFreeVariablesError();
  first_selector_ = used + 1;
  variable_shift_ = used + static_cast<Variable>(goals.size()) - last_kept_;
  last_id_ = first_implications_.back();

  XNF_ASSIGN_OR_RETURN(formula_file_, Output::Open(folder_->PathOf(kFormulaName)));
  WriteHeader(*formula_file_, formula.bounds.empty() ? FormulaHeader::kXnf : FormulaHeader::kKnf,
              used + goals.size(), last_id_ + formula.bounds.size());
  for (const Bound& bound : formula.bounds) WriteBound(*formula_file_, bound);
  for (size_t i = 0; i < input_count_; ++i) WriteClause(*formula_file_, formula.clauses[i]);
  for (Variable i = 0; i < goals.size(); ++i) {
    for (const LineralView lineral : goals[i]) {
      Clause implication = ClauseOf({NegationOf(lineral)});
      implication.AddLiteral(first_selector_ + i, /*negated=*/true);
      WriteClause(*formula_file_, implication);
    }
  }
  return formula_file_->status();
}

absl::Status CubeVerifier::AddStep(const ProofStep& step) {
  ids_.clear();
  for (const ClauseId id : step.ids) ids_.push_back(Shifted(id));
  switch (step.kind) {
    case ProofStep::Kind::kAdd:
    case ProofStep::Kind::kExtended:
      return AddLemma(step);
    case ProofStep::Kind::kDelete:
      std::erase_if(ids_, [this](ClauseId id) { return kept_.contains(id); });
      trace_->Delete(ids_);
      break;
  }
  return trace_file_->status();
}

absl::Status CubeVerifier::AddLemma(const ProofStep& step) {
  if (Shifted(step.id) <= last_id_ || !step.candidates.empty()) {
    return absl::UnimplementedError("xnf-check: --verified needs ids that rise, and no RAT step");
  }
  last_id_ = Shifted(step.id);
  const auto is_kept = [&](PackedLineral lineral) {
    return last_kept_ >= kMaxPackedVariable || lineral >> (last_kept_ + 1) == 0;
  };
  if (step.is_packed && std::ranges::all_of(step.packed, is_kept)) {
    trace_->AddPacked(last_id_, step.packed, ids_);
    return trace_file_->status();
  }
  XNF_ASSIGN_OR_RETURN(const Clause linerals, ShiftedLinerals(step));
  if (step.kind == ProofStep::Kind::kExtended) {
    trace_->AddExtended(last_id_, {step.rule, linerals, ids_, step.numbers});
  } else {
    trace_->Add(last_id_, linerals, ids_);
  }
  return trace_file_->status();
}

absl::StatusOr<Clause> CubeVerifier::ShiftedLinerals(const ProofStep& step) const {
  Clause unpacked;
  if (step.is_packed) Unpack(step.packed, unpacked);
  Clause shifted;
  std::vector<Variable> variables;
  for (const LineralView lineral : step.is_packed ? unpacked : step.clause) {
    variables.clear();
    for (const Variable variable : lineral.variables) {
      if (variable > kMaxVariable - variable_shift_ && variable > last_kept_) {
        return NoFreeVariablesError();
      }
      variables.push_back(variable > last_kept_ ? variable + variable_shift_ : variable);
    }
    shifted.Add({variables, lineral.negated});
  }
  return shifted;
}

void CubeVerifier::NoteRefuted(std::span<const size_t> goals, ClauseId lemma) {
  for (const size_t goal : goals) refuted_.emplace_back(goal, Shifted(lemma));
  kept_.insert(Shifted(lemma));
}

absl::StatusOr<Report> CubeVerifier::Finish() {
  assert(!refuted_.empty());
  Clause some_selector;
  for (const auto& [goal, lemma] : refuted_) {
    const auto selector = static_cast<Variable>(first_selector_ + goal);
    some_selector.AddLiteral(selector, /*negated=*/false);
    ids_.resize(first_implications_[goal + 1] - first_implications_[goal]);
    std::iota(ids_.begin(), ids_.end(), first_implications_[goal]);
    ids_.push_back(lemma);
    trace_->Add(++last_id_, ClauseOf({{{&selector, 1}, /*negated=*/true}}), ids_);
  }
  trace_->Add(++last_id_, {}, {&first_implications_.back(), 1});
  WriteClause(*formula_file_, some_selector);
  XNF_RETURN_IF_ERROR(formula_file_->Close());
  XNF_RETURN_IF_ERROR(trace_file_->Close());
  const absl::StatusOr<Report> trimmed =
      RunTool("xnf-trim",
              {folder_->PathOf(kFormulaName), folder_->PathOf(kTraceName),
               folder_->PathOf(kProofName), "--to", "lrup-binary"},
              "");
  return trimmed.ok() && trimmed->verified() ? RunVerifier(*folder_) : trimmed;
}

}  // namespace xnfkit::check
