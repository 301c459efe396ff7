// How often a checker will read each column, which decides the pivots of the level-0 units.
#pragma once

#include <cstdint>

#include "checker/trim/columns.h"
#include "checker/trim/step_file.h"
#include "formats/formula.h"

namespace xnfkit::trim {

// A clause counts once for each of the kept steps that states or cites it. Units do not count.
absl::StatusOr<Table<Column, uint64_t>> CountColumnUses(const Formula& formula, Columns& columns,
                                                        StepFile& steps);

}  // namespace xnfkit::trim
