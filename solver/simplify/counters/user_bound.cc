#include "solver/simplify/counters/user_bound.h"

#include <utility>

#include "solver/simplify/counters/user_adders.h"
#include "solver/simplify/counters/user_counter.h"

namespace xnfkit::solver {

std::optional<UserBound> FindUserBound(const ProblemModel& problem, Interruption& interruption) {
  bool has_parity = false;
  problem.ForEachStatedUnit([&](LineralView unit) { has_parity |= unit.variables.size() > 2; });
  if (!has_parity) return std::nullopt;
  const ShortClauses clauses(problem, interruption);
  std::optional<UserBound> best;
  const auto offer = [&best](UserBound bound) {
    if (2 * bound.most < bound.total && (!best || bound.total > best->total))
      best = std::move(bound);
  };
  if (const std::optional<UserCounter> counter = FindUserCounter(problem, clauses, interruption)) {
    offer({counter->most(), counter->term_count(),
           [found = *counter](Context& context) { return ProveUserCounter(context, found); }});
  }
  if (const std::optional<UserAdders> adders = FindUserAdders(problem, clauses, interruption)) {
    offer({adders->most, adders->terms.total,
           [found = *adders](Context& context) { return ProveUserAdders(context, found); }});
  }
  return best;
}

}  // namespace xnfkit::solver
