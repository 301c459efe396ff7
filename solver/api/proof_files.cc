#include "solver/api/proof_files.h"

#include <utility>

#include "formats/formula_writer.h"
#include "formats/linerals.h"

namespace xnfkit::api {

FileProblem::FileProblem(Problem problem, const solver::GivenClauses& given,
                         std::span<const Lineral> units, const std::optional<Objective>& objective)
    : is_extended(problem.is_extended), unit_count(units.size()) {
  const ClauseList encoded = is_extended ? ClauseList() : problem.EncodeBounds();
  variables = problem.variables;
  formula->summary.variable_count = variables.CountInFiles();
  Clause buffer;
  const auto add_all = [&](const auto& clauses) {
    for (size_t index = 0; index < clauses.size(); ++index)
      formula->clauses.Add(variables.ForFile(clauses[index], buffer));
  };
  add_all(given);
  add_all(encoded);
  // These have only the user's variables, which keep their numbers.
  for (const Lineral& unit : units) formula->clauses.Add(ClauseOf({unit}));
  formula->bounds = std::move(problem.bounds);
  formula->objective = objective;
  formula->summary.has_weights = objective || !formula->bounds.empty();
}

void GuardOutputs(const std::vector<std::string>& inputs, const std::string& trace_path,
                  std::vector<std::string> other_paths) {
  other_paths.insert(other_paths.begin(), trace_path);
  ThrowIfError(CheckDistinctFiles(inputs, other_paths));
  if (!CheckNotFormula(trace_path).ok()) {
    throw Error(trace_path + ": this file holds a formula; remove it to write a proof there");
  }
}

ProofFiles::ProofFiles(const std::string& formula_path, const std::string& trace_path, bool atomic)
    : atomic_(atomic) {
  if (!formula_path.empty()) formula_ = ValueOrThrow(Output::Open(formula_path, {.atomic = true}));
  trace_ = ValueOrThrow(Output::Open(trace_path, {.compress = true, .atomic = atomic}));
}

ProofWriter& ProofFiles::Start(const Formula& formula, bool is_extended) {
  if (formula_ != nullptr) {
    WriteFormula(*formula_, formula);
    ThrowIfError(atomic_ ? formula_->status() : formula_->Close());
  }
  writer_ = MakeProofWriter(*trace_, ProofFormat::kTrace, FormulaFingerprint::Of(formula), nullptr,
                            is_extended);
  return *writer_;
}

void ProofFiles::Close() {
  ThrowIfError(trace_->Close());
  if (atomic_ && formula_ != nullptr) ThrowIfError(formula_->Close());
}

}  // namespace xnfkit::api
