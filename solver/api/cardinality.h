// A bound on the number of true linerals, as clauses.
#pragma once

#include <cstddef>
#include <span>

#include "formats/clause.h"
#include "solver/api/variables.h"

namespace xnfkit::api {

// Propagation on the result finds every lineral that the bound makes false.
ClauseList EncodeAtMost(std::span<const Lineral> linerals, size_t bound, Variables& variables);

}  // namespace xnfkit::api
