#include "solver/api/proof_files.h"

#include <algorithm>

#include "formats/formula_writer.h"
#include "formats/linerals.h"

namespace xnfkit::api {

std::shared_ptr<const ClauseList> ClausesForFile(const solver::GivenClauses& clauses,
                                                 std::span<const Lineral> units,
                                                 const Variables& variables) {
  auto list = std::make_shared<ClauseList>();
  Clause buffer;
  for (size_t index = 0; index < clauses.size(); ++index)
    list->Add(variables.ForFile(clauses[index], buffer));
  for (const Lineral& unit : units) list->Add(ClauseOf({unit}));
  return list;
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

ProofWriter& ProofFiles::Start(const ClauseList& clauses, Variable variable_count) {
  FormulaFingerprint fingerprint;
  for (size_t i = 0; i < clauses.size(); ++i) {
    fingerprint.Add(clauses[i]);
    for (const LineralView lineral : clauses[i]) {
      if (!lineral.variables.empty())
        variable_count = std::max(variable_count, lineral.variables.back());
    }
  }
  if (formula_ != nullptr) {
    WriteFormula(*formula_, variable_count, clauses);
    ThrowIfError(atomic_ ? formula_->status() : formula_->Close());
  }
  writer_ = MakeProofWriter(*trace_, ProofFormat::kTrace, fingerprint);
  return *writer_;
}

void ProofFiles::Close() {
  ThrowIfError(trace_->Close());
  if (atomic_ && formula_ != nullptr) ThrowIfError(formula_->Close());
}

// The steps stay valid with the further units, since those only help propagation.
bool ReplayRefutation(ProofRecord& record, const ClauseList& clauses, size_t unit_count,
                      const Variables& variables, ProofWriter& writer,
                      const std::function<bool()>& should_stop) {
  constexpr size_t kStepsBetweenPolls = 1024;
  size_t steps = 0;
  bool is_stopped = false;
  bool is_complete = false;
  ClauseId last_id = clauses.size();
  Clause buffer;
  record.Replay(clauses.size(), [&](const ProofStep& step) {
    if (step.kind == ProofStep::Kind::kDelete) {
      writer.Delete(step.ids);
      return true;
    }
    last_id = step.id;
    if (step.is_packed) {
      writer.AddPacked(step.id, step.packed, step.ids);
    } else {
      writer.Add(step.id, variables.ForFile(step.clause, buffer), step.ids);
    }
    is_complete = step.is_packed ? step.packed.empty() : step.clause.empty();
    is_stopped = ++steps % kStepsBetweenPolls == 0 && should_stop();
    return !is_complete && !is_stopped;
  });
  if (is_complete || is_stopped) return is_complete;
  // An assumption that is the constant false is no unit, and has to be named.
  std::vector<ClauseId> hints;
  for (size_t index = clauses.size() - unit_count; index < clauses.size(); ++index) {
    if ((*clauses[index].begin()).variables.empty()) hints.push_back(index + 1);
  }
  hints.push_back(last_id);
  writer.Add(last_id + 1, {}, hints);
  return true;
}

}  // namespace xnfkit::api
