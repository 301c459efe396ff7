// Bounds on weight that the proof knows, as limits on a weighted count.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/results.h"
#include "solver/core/tree_step.h"

namespace xnfkit::solver {

// The sum of the weights of the true terms. No two terms have the same variables.
struct Count {
  std::vector<Lineral> terms;
  // Positive.
  std::vector<Weight> weights;
  Weight total = 0;

  bool HasEqualWeights() const;
  // Defines a variable that is true exactly if the count is at most `most`.
  Definition DefineAtMost(Context& context, Weight most) const;
};

// A sum of weighted linerals as a constant and a count.
struct NormalSum {
  Weight constant = 0;
  Count count;
};

// Equal linerals are merged, and opposite ones cancel as far as they can. From the user's variables
// to inner ones.
NormalSum Normalize(ClauseView linerals, std::span<const Weight> weights, VariableMap& variables);

// Where the guard holds, or if there is none, the count is at most `most`.
struct CountLimit {
  // The negated guard in the user's variables, or the empty clause.
  Clause Unless(const Context& context) const;

  // Limits on the same count share it.
  std::shared_ptr<const Count> count;
  // Below the count's total.
  Weight most = 0;
  std::optional<Lineral> guard = std::nullopt;
  // It says so once the guard is put in.
  ProvedBound premise = {};
  // The clauses imply it.
  bool is_encoded = false;
};

// Logs the clause of the limit's negated guard and `consequence`, by one sum: the limit's premise
// and what `add_terms` adds. Without a limit those terms suffice.
LoggedClause ProveFromLimit(Context& context, const CountLimit* limit, ClauseView consequence,
                            const std::function<void(TreeStep&)>& add_terms = nullptr);

// What a minimisation asks of the searchers, beyond its limit.
struct Goal {
  std::shared_ptr<const Count> count;
  CountFloor floor = {};
  // The call only tries whether the count can be as low as a second limit.
  bool is_probe = false;
};

}  // namespace xnfkit::solver
