#include "checker/trim/echelon.h"

#include <algorithm>
#include <cassert>
#include <functional>

namespace xnfkit::trim {

Echelon::Echelon(size_t column_count)
    : pivots_((column_count + 63) / 64), row_of_(column_count), queued_(pivots_.size()) {
  sum_.Reserve(column_count);
}

bool Echelon::HasPivotIn(std::span<const Block> blocks) const {
  return std::ranges::any_of(
      blocks, [&](const Block& block) { return (block.bits & pivots_[block.index]) != 0; });
}

Row Echelon::Reduce(Row row) {
  used_.clear();
  if (!HasPivotIn(row.blocks)) return row;
  bool parity = row.parity;
  AddToSum(row.blocks);
  while (!queue_.empty()) {
    std::ranges::pop_heap(queue_, std::greater());
    const uint32_t index = queue_.back();
    queue_.pop_back();
    const Entry& entry = entries_[index];
    if (sum_.Has(entry.pivot)) {
      AddToSum(entry.blocks);
      parity ^= entry.parity;
      used_.push_back(index);
    }
    queued_[BlockOf(entry.pivot)] ^= BitOf(entry.pivot);
  }
  sum_.Take(result_);
  return {result_, parity};
}

void Echelon::AddToSum(std::span<const Block> blocks) {
  sum_.Add(blocks);
  for (const Block& block : blocks) {
    const uint64_t met = block.bits & pivots_[block.index] & ~queued_[block.index];
    queued_[block.index] |= met;
    ForEachColumn(Block{met, block.index, 0}, [&](Column column) {
      queue_.push_back(row_of_[column]);
      std::ranges::push_heap(queue_, std::greater());
    });
  }
}

void Echelon::ReduceInPlace(uint32_t index) {
  Entry& entry = entries_[index];
  pivots_[BlockOf(entry.pivot)] ^= BitOf(entry.pivot);
  const Row reduced = Reduce((*this)[index]);
  pivots_[BlockOf(entry.pivot)] ^= BitOf(entry.pivot);
  if (used_.empty()) return;
  entry.blocks.assign(reduced.blocks.begin(), reduced.blocks.end());
  entry.parity = reduced.parity;
}

void Echelon::Append(Row row, Column pivot) {
  assert(!HasPivotIn(row.blocks));
  assert(std::ranges::any_of(row.blocks, [pivot](const Block& block) {
    return block.index == BlockOf(pivot) && (block.bits & BitOf(pivot)) != 0;
  }));
  if (size_ == entries_.size()) entries_.emplace_back();
  Entry& entry = entries_[size_];
  entry.blocks.assign(row.blocks.begin(), row.blocks.end());
  entry.pivot = pivot;
  entry.parity = row.parity;
  pivots_[BlockOf(pivot)] |= BitOf(pivot);
  row_of_[pivot] = size_++;
}

void Echelon::Truncate(uint32_t size) {
  while (size_ > size) {
    const Column pivot = entries_[--size_].pivot;
    pivots_[BlockOf(pivot)] ^= BitOf(pivot);
  }
}

}  // namespace xnfkit::trim
