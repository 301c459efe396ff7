// Zassenhaus's method. A row has two halves: a sum of equations of both systems, and the part of
// that sum that came from the second. Where the first half cancels, the other lies in both spans.
#include "solver/search/parity/intersection.h"

#include <algorithm>

#include "solver/core/echelon.h"
#include "solver/search/parity/costs.h"

namespace xnfkit::solver::parity {

// A half stands for "its sum is 0". Its bits are the columns from the last one down, and then the
// constant.
std::vector<Lineral> CommonEquations(std::span<const Lineral> first,
                                     std::span<const Lineral> second, uint32_t column_count,
                                     Ticks& ticks) {
  const size_t half = size_t{column_count} + 1;
  const size_t half_words = half / BitRow::kWordBits + 1;
  const auto row_of = [&](const Lineral& equation, size_t halves) {
    BitRow row(2 * half);
    for (size_t end = half; end <= halves * half; end += half) {
      if (!equation.negated) row.Set(end - 1);
      for (const uint32_t column : equation.variables) row.Set(end - 1 - column);
    }
    ticks += cost::kIntersectEquation(equation.variables.size() + half_words);
    return row;
  };
  Echelon<BitRow> rows(half);
  for (const Lineral& equation : first) {
    BitRow row = row_of(equation, 1);
    rows.Insert(row);
  }
  std::vector<Lineral> common;
  for (const Lineral& equation : second) {
    BitRow row = row_of(equation, 2);
    if (rows.Insert(row)) continue;
    const size_t constant = 2 * half - 1;
    Lineral& found = common.emplace_back(Lineral{.variables = {}, .negated = !row[constant]});
    for (size_t bit = row.NextBit(); bit < constant; bit = row.NextBit(bit + 1))
      found.variables.push_back(static_cast<uint32_t>(constant - bit));
    std::ranges::reverse(found.variables);
  }
  ticks += rows.additions() * cost::kAddWords(half_words);
  return common;
}

}  // namespace xnfkit::solver::parity
