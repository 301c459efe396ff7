// Delta debugging of a failing trial.
#pragma once

#include <functional>

#include "fuzz/driver/trial.h"

namespace xnfkit::fuzz {

enum class Attempt { kStillFails, kPasses, kGiveUp };

// Removes options, clauses, variables, linerals, and single occurrences of variables for as long
// as `attempt` says that the result still fails. `trial` must fail.
Trial Shrink(Trial trial, const std::function<Attempt(const Trial&)>& attempt);

}  // namespace xnfkit::fuzz
