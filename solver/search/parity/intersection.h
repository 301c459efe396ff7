// The equations that follow from each of two linear systems.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/ticks.h"

namespace xnfkit::solver::parity {

// A basis of them. Each system is a list of true linerals over the columns 1 to `column_count`,
// consistent and independent.
std::vector<Lineral> CommonEquations(std::span<const Lineral> first,
                                     std::span<const Lineral> second, uint32_t column_count,
                                     Ticks& ticks);

}  // namespace xnfkit::solver::parity
