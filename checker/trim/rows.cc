#include "checker/trim/rows.h"

#include <algorithm>

namespace xnfkit::trim {

uint32_t Row::Weight() const {
  uint32_t weight = 0;
  for (const Block& block : blocks) weight += static_cast<uint32_t>(std::popcount(block.bits));
  return weight;
}

bool Row::operator==(const Row& other) const {
  return parity == other.parity &&
         std::ranges::equal(blocks, other.blocks, [](const Block& a, const Block& b) {
           return a.bits == b.bits && a.index == b.index;
         });
}

bool Rows::IsUnit() const {
  for (const Row row : *this) {
    if (row != front()) return false;
  }
  return !empty();
}

bool Rows::IsBoolean() const {
  for (const Row row : *this) {
    if (!row.IsLiteral()) return false;
  }
  return true;
}

void Accumulator::Reserve(size_t count) {
  if (count > 64 * words_.size()) words_.resize((count + 63) / 64);
}

void Accumulator::Take(std::vector<Block>& sum) {
  sum.clear();
  for (const uint32_t index : touched_) {
    if (words_[index] == 0) continue;
    sum.push_back({words_[index], index, 0});
    words_[index] = 0;
  }
  touched_.clear();
  if (sum.size() > 1) std::ranges::sort(sum, {}, &Block::index);
}

}  // namespace xnfkit::trim
