// Lee and Brickell's search for light words in an affine code. A word has a bit for each of some
// linerals, and the code is the set of their joint values.
//
// The code is an offset plus the span of k rows. Each row has a pivot, a bit that no other row has,
// nor the offset. A word with at most two of those k bits set is then the offset plus at most two
// rows, and a light word has a fair chance of that. Each round tries all such sums, and then
// exchanges some pivots.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/echelon.h"
#include "solver/core/random.h"
#include "solver/core/ticks.h"

namespace xnfkit::solver::decoder {

class InformationSets {
 public:
  using Word = BitRow;

  // The variables of the linerals are free.
  InformationSets(std::span<const Lineral> linerals, Ticks& ticks);

  size_t dimension() const { return rows_.rank(); }
  // That a round finds a given word of this weight, were the pivots drawn afresh.
  double Chance(size_t weight) const;
  Ticks RoundCost() const;
  // Appends the words of at most this weight, until there are `limit`.
  void RunRound(size_t weight, size_t limit, Random& random, std::vector<Word>& found);

 private:
  size_t ExchangesInARound() const { return dimension() / 2 + 1; }

  const size_t length_;
  const size_t words_;
  Word offset_;
  Echelon<Word> rows_;
};

}  // namespace xnfkit::solver::decoder
