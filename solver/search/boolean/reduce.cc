#include "solver/search/boolean/reduce.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace xnfkit::solver::boolean {

void Reduce(Database& database, uint64_t period) {
  // How long a clause of middle glue is kept without use, and how many of the others are kept.
  constexpr uint64_t kIdlePeriods = 2;
  constexpr ptrdiff_t kOneKeptIn = 4;
  Arena& arena = database.arena;
  Statistics& statistics = database.context.statistics;
  // The least useful clause has the highest rank.
  std::vector<std::pair<uint64_t, ConstraintRef>> ranked;
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
    const Constraint clause = arena[ref];
    if (!clause.Is(Constraint::kRedundant) || clause.glue() <= kCoreGlue) continue;
    const uint32_t idle = static_cast<uint32_t>(statistics.conflicts) - clause.last_used();
    if (clause.glue() <= kMiddleGlue && idle < kIdlePeriods * period) continue;
    ranked.emplace_back(uint64_t{clause.glue()} << 32 | clause.size(), ref);
  }
  const auto first_dropped = ranked.begin() + std::ssize(ranked) / kOneKeptIn;
  std::nth_element(ranked.begin(), first_dropped, ranked.end());
  for (auto entry = first_dropped; entry != ranked.end(); ++entry) {
    arena[entry->second].Set(Constraint::kGarbage);
    ++statistics.boolean_deleted_clauses;
  }
  database.ticks += arena.word_count() + cost::kRankClause * ranked.size();
  database.Collect();
}

void Forget(Database& database, std::span<const ClauseId> ids, uint64_t period) {
  Arena& arena = database.arena;
  const auto now = static_cast<uint32_t>(database.context.statistics.conflicts);
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
    const Constraint clause = arena[ref];
    if (clause.Is(Constraint::kRedundant) ? clause.size() > 2 && now - clause.last_used() > period
                                          : std::ranges::binary_search(ids, clause.id())) {
      clause.Set(Constraint::kGarbage);
    }
  }
  database.ticks += arena.word_count();
  database.Collect();
}

}  // namespace xnfkit::solver::boolean
