#include "checker/check/kernel/shortcuts/row_table.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "checker/check/kernel/shortcuts/vectorized.h"

namespace xnfkit::check {
namespace {

// Adds `equation` to each row of these tiles that has the highest column of its last block.
XNF_VECTORIZED void EliminateFromTiles(RowView equation, std::span<uint64_t> tiles, size_t width) {
  const Block pivot = equation.blocks().back();
  const int shift = std::countl_zero(pivot.bits | 1);
  for (size_t start = 0; start < tiles.size(); start += (width + 1) * kLanes) {
    uint64_t* const tile = &tiles[start];
    std::array<uint64_t, kLanes> has_pivot;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      has_pivot[lane] = SpreadBit(tile[pivot.index * kLanes + lane], shift);
    }
    const auto add = [&](size_t word, uint64_t bits) {
      for (size_t lane = 0; lane < kLanes; ++lane)
        tile[word * kLanes + lane] ^= bits & has_pivot[lane];
    };
    for (const Block block : equation.blocks()) add(block.index, block.bits);
    add(width, equation.constant());
  }
}

}  // namespace

void RowTable::Clear() {
  for (const uint32_t index : block_indices_) word_of_[index] = 0;
  block_indices_.clear();
  entries_.clear();
  constants_.clear();
}

void RowTable::Append(RowView row) {
  for (const Block block : row.blocks()) {
    if (block.index >= word_of_.size()) word_of_.resize(block.index + 1);
    if (word_of_[block.index] == 0) {
      block_indices_.push_back(block.index);
      word_of_[block.index] = static_cast<uint32_t>(block_indices_.size());
    }
    entries_.push_back(
        {static_cast<uint32_t>(constants_.size()), word_of_[block.index] - 1, block.bits});
  }
  constants_.push_back(row.constant());
}

uint64_t& RowTable::At(size_t row, size_t word) {
  return table_[(row / kLanes * (width_ + 1) + word) * kLanes + row % kLanes];
}

void RowTable::LayOut() {
  width_ = block_indices_.size();
  const size_t tile_count = (constants_.size() + kLanes - 1) / kLanes;
  table_ = WholeVectors(tile_count * (width_ + 1) * kLanes, storage_);
  std::ranges::fill(table_, 0);
  for (const Entry& entry : entries_) At(entry.row, entry.word) = entry.bits;
  for (size_t row = 0; row < constants_.size(); ++row) At(row, width_) = constants_[row];
  read_.resize(width_);
  next_row_ = 0;
}

RowView RowTable::Next() {
  assert(next_row_ < row_count() && width_ == block_count());
  const uint64_t* const row = &At(next_row_++, 0);
  size_t count = 0;
  for (size_t word = 0; word < width_; ++word) {
    read_[count] = {static_cast<uint32_t>(word), row[word * kLanes]};
    count += row[word * kLanes] != 0;
  }
  return {std::span(read_).first(count), row[width_ * kLanes] != 0};
}

Effect RowTable::Assume(RowView reduced) {
  assert(reduced.blocks().empty() || reduced.blocks().back().index < width_);
  if (reduced.blocks().empty()) return reduced.constant() ? Effect::kFalsified : Effect::kSatisfied;
  EliminateFromTiles(reduced, table_.subspan(next_row_ / kLanes * (width_ + 1) * kLanes), width_);
  return Effect::kUnit;
}

}  // namespace xnfkit::check
