// What a solver needs beyond clauses for bounds, objectives and extended proofs. In the user's
// variables.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "common/status.h"
#include "formats/formula.h"

namespace xnfkit::solver {

// Each call gives a higher variable than the last, which nothing else has or will have. It throws
// if none is left. Solvers that write one proof must share it.
using FreshVariables = std::function<Variable()>;

struct Extension {
  // Null for a solver that is not extended, and has none of the rest.
  FreshVariables fresh_variable = nullptr;
  std::vector<Bound> bounds = {};
  std::shared_ptr<const Objective> objective = nullptr;
};

// Takes the bounds and the objective out of the formula. Its fresh variables follow those of the
// formula and the assumptions, and can be taken on any thread. A formula without weights is
// extended only if that is wanted and there is room for it.
absl::StatusOr<Extension> TakeExtension(Formula& formula, std::span<const Lineral> assumptions,
                                        bool is_wanted);

}  // namespace xnfkit::solver
