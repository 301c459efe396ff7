// What a minimisation has found so far.
#pragma once

#include <optional>
#include <vector>

#include "formats/weights.h"

namespace xnfkit::solver {

struct Costs {
  bool is_optimal() const { return upper && *upper <= lower; }

  // No model under the assumptions costs less.
  Weight lower = 0;
  // That of the best model, and its true variables, which are the user's and sorted.
  std::optional<Weight> upper;
  std::vector<Variable> model;
};

}  // namespace xnfkit::solver
