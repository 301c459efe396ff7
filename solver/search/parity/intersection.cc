// Zassenhaus's method. A row has two halves: a sum of equations of both systems, and the part of
// that sum that came from the second. Where the first half cancels, the other lies in both spans.
#include "solver/search/parity/intersection.h"

#include <bit>

#include "common/hash_map.h"
#include "solver/search/parity/costs.h"

namespace xnfkit::solver::parity {
namespace {

class TwoHalves {
 public:
  TwoHalves(uint32_t column_count, size_t row_count) : half_(column_count / 64 + 1) {
    words_.reserve(2 * half_ * row_count);
  }

  // False if the first half cancelled.
  bool Insert(LineralView equation, bool is_second, Ticks& ticks) {
    const size_t row = words_.size();
    words_.resize(row + 2 * half_);
    for (size_t start = row; start <= row + (is_second ? half_ : 0); start += half_) {
      words_[start] = equation.negated ? 0 : 1;
      for (const uint32_t column : equation.variables)
        words_[start + column / 64] |= uint64_t{1} << column % 64;
    }
    ticks += cost::kIntersectEquation(equation.variables.size() + half_);
    for (size_t word = half_; word-- > 0;) {
      while (words_[row + word] != 0) {
        const size_t lead = 64 * word + std::bit_width(words_[row + word]);
        const auto [entry, is_new] = row_of_lead_.try_emplace(lead, row);
        if (is_new) return true;
        for (size_t i = 0; i < 2 * half_; ++i) words_[row + i] ^= words_[entry->second + i];
        ticks += cost::kAddWords(half_);
      }
    }
    return false;
  }

  Lineral LastSecondHalf() const {
    const size_t start = words_.size() - half_;
    Lineral equation{.variables = {}, .negated = (words_[start] & 1) == 0};
    for (size_t word = 0; word < half_; ++word) {
      for (uint64_t bits = words_[start + word]; bits != 0; bits &= bits - 1) {
        const auto column = static_cast<uint32_t>(64 * word + std::countr_zero(bits));
        if (column != 0) equation.variables.push_back(column);
      }
    }
    return equation;
  }

 private:
  // In words. Bit 0 of a half is the constant, and the half stands for "its sum is 0".
  const size_t half_;
  std::vector<uint64_t> words_;
  FlatHashMap<size_t, size_t> row_of_lead_;
};

}  // namespace

std::vector<Lineral> CommonEquations(std::span<const Lineral> first,
                                     std::span<const Lineral> second, uint32_t column_count,
                                     Ticks& ticks) {
  TwoHalves rows(column_count, first.size() + second.size());
  for (const Lineral& equation : first) rows.Insert(equation, false, ticks);
  std::vector<Lineral> common;
  for (const Lineral& equation : second) {
    if (!rows.Insert(equation, true, ticks)) common.push_back(rows.LastSecondHalf());
  }
  return common;
}

}  // namespace xnfkit::solver::parity
