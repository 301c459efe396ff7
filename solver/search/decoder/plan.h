// The cost model of Stern's search (stern.h), and the parameters that it favours.
#pragma once

#include <cstddef>

#include "solver/core/ticks.h"

namespace xnfkit::solver::decoder {

struct CodeShape {
  size_t dimension = 0;
  size_t columns = 0;
  // The share of ones in the columns of the rows.
  double density = 0.5;
};

struct Plan {
  // A round cannot be interrupted while it lists and compares sums, so that part is kept to this.
  static constexpr Ticks kMaxSearchCost = 4'000'000;

  // The most rows from each half.
  size_t rows = 0;
  // The columns on which two sums must agree, and the size of the table that finds such pairs.
  size_t window = 0;
  size_t key_bits = 0;
  // Of a round, with the renewal of its information set.
  double cost = 0;
  // That a round finds a given word of the weight.
  double chance = 0;
  // That it finds some word, were the code random. A loose bound leaves many.
  double chance_of_any = 0;
};

// The plan that finds a word of at most this weight soonest.
Plan ChoosePlan(const CodeShape& code, size_t weight, Ticks& ticks);

}  // namespace xnfkit::solver::decoder
