// For tools that pass extended steps on. The checker reads them by itself.
#pragma once

#include <optional>

#include "formats/proof.h"
#include "formats/weights.h"

namespace xnfkit {

// The clause that the step makes live. Nothing if it adds a bound, or lacks the parts for a clause.
// `objective` is the formula's, or null.
std::optional<Clause> ClauseAddedBy(const ExtendedStepView& step, const Objective* objective);

}  // namespace xnfkit
