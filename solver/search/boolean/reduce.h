// Deletion of learned clauses.
#pragma once

#include <cstdint>
#include <span>

#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// Clauses up to this glue are kept for ever, and up to the next while they are in use.
inline constexpr uint32_t kCoreGlue = 2;
inline constexpr uint32_t kMiddleGlue = 6;

// At level 0: drops the worse three quarters of the rest, and collects the database. `period` is
// the number of conflicts since the last call.
void Reduce(Database& database, uint64_t period);
// Drops the clauses with these sorted ids, and the learned ones that were idle for `period`
// conflicts, which mostly came of them. Collects.
void Forget(Database& database, std::span<const ClauseId> ids, uint64_t period);

}  // namespace xnfkit::solver::boolean
