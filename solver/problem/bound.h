// A bound on how many of some linerals hold.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/clause.h"

namespace xnfkit::solver {

// A guess: it steers a search, and nothing is derived from it.
struct WeightBound {
  std::vector<Lineral> linerals;
  size_t most_true = 0;
  // The other linerals in parities.
  std::vector<Lineral> unweighted;
};

}  // namespace xnfkit::solver
