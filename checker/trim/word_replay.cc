#include "checker/trim/word_replay.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace xnfkit::trim {

WordReplay::Sum WordReplay::Reduce(Row row) const {
  assert(row.blocks.size() == 1 && row.blocks[0].index == 0);
  Sum sum = {row.blocks[0].bits | static_cast<uint64_t>(row.parity), 0};
  for (uint64_t bits = sum.equation & pivots_; bits != 0; bits &= bits - 1) {
    const Sum& other = basis_[std::countr_zero(bits)];
    sum.equation ^= other.equation;
    sum.facts ^= other.facts;
  }
  return sum;
}

void WordReplay::AddFact(Sum reduced) {
  assert(reduced.equation > 1 && (reduced.equation & pivots_) == 0);
  reduced.facts ^= uint64_t{1} << fact_count_++;
  const int pivot = 63 - std::countl_zero(reduced.equation);
  // Each row leads with its pivot, so only those above can hold the new one.
  for (uint64_t bits = pivots_ >> pivot << pivot; bits != 0; bits &= bits - 1) {
    Sum& other = basis_[std::countr_zero(bits)];
    const uint64_t mask = -(other.equation >> pivot & 1);
    other.equation ^= reduced.equation & mask;
    other.facts ^= reduced.facts & mask;
  }
  basis_[pivot] = reduced;
  pivots_ |= uint64_t{1} << pivot;
}

bool WordReplay::Assume(const Rows& lemma) {
  pivots_ = 0;
  fact_count_ = 0;
  assumed_rows_.clear();
  premises_.clear();
  uint32_t position = 0;
  for (const Row row : lemma) {
    const Sum sum = Reduce(row);
    if (sum.equation == 1) return false;
    if (sum.equation != 0) {
      AddFact(sum);
      assumed_rows_.push_back(position);
    }
    ++position;
  }
  return true;
}

HintEffect WordReplay::Propagate(const Rows& hint) {
  Sum first_open;
  uint64_t premises = 0;
  last_hint_.clear();
  for (const Row row : hint) {
    Sum sum = Reduce(row);
    if (sum.equation == 1) return HintEffect::kSatisfied;
    if (sum.equation != 0) {
      if (first_open.equation == 0) first_open = sum;
      if (sum.equation != first_open.equation) {
        return IsSatisfied(hint) ? HintEffect::kSatisfied : HintEffect::kOpen;
      }
      sum.facts ^= first_open.facts;
    }
    premises |= sum.facts;
    last_hint_.push_back(sum);
  }
  premises_.push_back(premises);
  if (first_open.equation == 0) return HintEffect::kConflict;
  AddFact({first_open.equation ^ 1, first_open.facts});
  return HintEffect::kUnit;
}

// A hint may be true under the facts although none of its linerals is.
bool WordReplay::IsSatisfied(const Rows& hint) const {
  std::array<uint64_t, 64> open = {};
  for (const Row row : hint) {
    uint64_t equation = Reduce(row).equation;
    while (equation > 1) {
      uint64_t& other = open[63 - std::countl_zero(equation)];
      if (other == 0) other = equation;
      equation ^= other;
    }
    if (equation == 1) return true;
  }
  return false;
}

RowReason WordReplay::ReasonFor(size_t row) {
  reason_.bits = last_hint_[row].facts;
  return {{&reason_, reason_.bits == 0 ? 0U : 1U}, last_hint_[row].equation != 0};
}

std::span<const uint32_t> WordReplay::NeededHints() {
  assert(assumed_rows_.size() + premises_.size() == fact_count_ + 1);
  // The conflict takes the place of one more fact.
  uint64_t needed = uint64_t{1} << fact_count_;
  needed_hints_.clear();
  for (auto hint = static_cast<uint32_t>(premises_.size()); hint-- > 0;) {
    if ((needed >> (assumed_rows_.size() + hint) & 1) == 0) continue;
    needed_hints_.push_back(hint);
    needed |= premises_[hint];
  }
  std::ranges::reverse(needed_hints_);
  return needed_hints_;
}

}  // namespace xnfkit::trim
