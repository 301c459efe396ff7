// The bound that the user has written as a counter, of whichever kind.
#pragma once

#include <functional>
#include <optional>

#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

struct UserBound {
  Weight most = 0;
  Weight total = 0;
  // For an extended proof.
  std::function<CountLimit(Context&)> prove;
};

// The largest. Nothing without parities, or if it allows half of the total, since no searcher would
// then gain by it.
std::optional<UserBound> FindUserBound(const ProblemModel& problem, Interruption& interruption);

}  // namespace xnfkit::solver
