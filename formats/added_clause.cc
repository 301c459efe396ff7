#include "formats/added_clause.h"

namespace xnfkit {

std::optional<Clause> ClauseAddedBy(const ExtendedStepView& step, const Objective* objective) {
  if (step.numbers.empty()) return std::nullopt;
  uint64_t number = step.numbers.front();
  if (step.rule == ExtendedRule::kTree) {
    Clause lemma;
    for (auto next = step.linerals.begin(); number > 0; --number, ++next) {
      if (next == step.linerals.end()) return std::nullopt;
      lemma.Add(*next);
    }
    return lemma;
  }
  if (step.rule != ExtendedRule::kRelaxation || objective == nullptr || number == 0 ||
      number > objective->clauses.size() || step.linerals.empty()) {
    return std::nullopt;
  }
  Clause relaxed(objective->clauses[number - 1]);
  relaxed.Add(*step.linerals.begin());
  return relaxed;
}

}  // namespace xnfkit
