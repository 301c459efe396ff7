#include "checker/check/lists/blocking_clauses.h"

#include <algorithm>

#include "checker/check/kernel/kernel.h"
#include "checker/check/untrusted.h"

namespace xnfkit::check {

// A trace gets them only as it names them, so that a long list takes little memory. But units and
// the empty clause take effect without being named.
Objection BlockingClauses::Attach(Premises& premises, Replay& replay) {
  premises.last_reserved = std::max(premises.last_reserved, max_variable_);
  if (count_ == 0) return {};
  if (premises.steps == nullptr && untrusted::IsTrace(replay.proof)) {
    XNF_ASSIGN_OR_RETURN(premises.steps, untrusted::OpenTraceSteps(replay.proof, replay.options,
                                                                   replay.statistics, nullptr));
  }
  Formula& formula = premises.formula;
  input_count_ = formula.clauses.size();
  formula.summary.max_variable = std::max(formula.summary.max_variable, max_variable_);
  const bool is_trace = premises.steps != nullptr && premises.steps->rules() == ProofFormat::kTrace;
  if (!is_trace || clause_(0).view().CountLinerals() <= 1) {
    for (uint64_t index = 0; index < count_; ++index) formula.clauses.Add(clause_(index));
    return {};
  }
  replay.before_step = [this](const ProofStep& step, Kernel& kernel) {
    if (admitted_ == count_) return;
    // So a lemma never takes an id that is admitted later.
    AdmitUpTo(step.id, kernel);
    for (const ClauseId id : step.ids) AdmitUpTo(id, kernel);
  };
  return {};
}

void BlockingClauses::AdmitUpTo(ClauseId id, Kernel& kernel) {
  if (id > input_count_ + count_) return;
  for (; input_count_ + admitted_ < id; ++admitted_) {
    kernel.Admit(input_count_ + admitted_ + 1, clause_(admitted_));
  }
}

}  // namespace xnfkit::check
