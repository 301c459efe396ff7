// The rules of rules.h for the quick algebra, which first tries a step with fewer assumptions.
// To assume less is sound, and a step that is valid with less is valid with more.
#pragma once

#include <optional>

#include "checker/check/kernel/rules.h"
#include "checker/check/kernel/shortcuts/quick_algebra.h"

namespace xnfkit::check {

class QuickRules : public Rules<QuickAlgebra> {
 public:
  using Rules::Rules;

  std::optional<Fault> CheckImplied(const ProofStep& step, Stored& lemma) {
    if (const std::optional<Fault> fault = CheckId(step.id)) return fault;
    LookUpHints(step, 0, LeadingHints(step));
    for (const Stored* hint : hints()) __builtin_prefetch(hint->clause.view().words().data());
    if (!options().exact_hints && algebra().HoldsByValues(lemma, hints())) return std::nullopt;
    const std::optional<Fault> fault = RefuteNegation(step, lemma);
    return fault && algebra().AssumePendingUnits() ? RefuteNegation(step, lemma) : fault;
  }
};

}  // namespace xnfkit::check
