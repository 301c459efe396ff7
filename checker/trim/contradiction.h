// Finds equations that add up to 0 = 1, without spelling out an elimination.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/rows.h"

namespace xnfkit::trim {

// Indices in `rows`, none of which is constant. All but the last are independent. Empty if the rows
// are consistent, if the search would need too much memory, or if a stop is requested.
std::vector<uint32_t> FindContradiction(std::span<const Row> rows, size_t column_count);

}  // namespace xnfkit::trim
