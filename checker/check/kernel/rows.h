// Equations over numbered columns, as lists of 64-column blocks: short when sparse, and when dense.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "checker/check/kernel/indices.h"

namespace xnfkit::check {

// The columns 64 * index + b, for each set bit b.
struct Block {
  uint32_t index = 0;
  uint64_t bits = 0;

  static Block Of(Column column) {
    return {static_cast<uint32_t>(IndexOf(column) / 64), uint64_t{1} << IndexOf(column) % 64};
  }
  Column LowestColumn() const {
    assert(bits != 0);
    return Column{64 * index + std::countr_zero(bits)};
  }
  Column HighestColumn() const {
    assert(bits != 0);
    return Column{64 * index + 63 - std::countl_zero(bits)};
  }
  bool operator==(const Block&) const = default;
};

// For assertions: whether the blocks rise and none is empty.
inline bool AreCanonical(std::span<const Block> blocks) {
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i].bits == 0 || (i > 0 && blocks[i - 1].index >= blocks[i].index)) return false;
  }
  return true;
}

// The equation "the sum of these columns and the constant is 0". Blocks rise and are not empty.
class RowView {
 public:
  RowView(std::span<const Block> blocks, bool constant)
      : first_(blocks.data()), size_(static_cast<uint32_t>(blocks.size())), constant_(constant) {
    assert(AreCanonical(blocks));
  }

  std::span<const Block> blocks() const { return {first_, size_}; }
  bool constant() const { return constant_ != 0; }
  RowView Negation() const { return {blocks(), !constant()}; }

 private:
  // Two words without padding, which travel in registers.
  const Block* first_;
  uint32_t size_;
  uint32_t constant_;
};

struct Row {
  std::vector<Block> blocks;
  bool constant = false;

  void Assign(RowView row) {
    blocks.assign(row.blocks().begin(), row.blocks().end());
    constant = row.constant();
  }
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator RowView() const { return {blocks, constant}; }
};

// Many rows in one allocation.
class RowList {
 public:
  void Add(RowView row) {
    blocks_.push_back({static_cast<uint32_t>(row.blocks().size()), row.constant()});
    for (const Block block : row.blocks()) blocks_.push_back(block);
  }
  void Clear() { blocks_.clear(); }

  template <typename Visitor>
  void ForEach(const Visitor& visit) const {
    for (size_t head = 0; head < blocks_.size(); head += 1 + blocks_[head].index) {
      visit(RowView{std::span(blocks_).subspan(head + 1, blocks_[head].index),
                    blocks_[head].bits != 0});
    }
  }

 private:
  // Before each row stands a head, with its number of blocks as index and its constant as bits.
  std::vector<Block> blocks_;
};

template <typename Visitor>
void ForEachColumn(RowView row, const Visitor& visit) {
  for (Block block : row.blocks()) {
    for (; block.bits != 0; block.bits &= block.bits - 1) visit(block.LowestColumn());
  }
}

// Adds up blocks in time that follows their number, however many columns there are.
class RowSum {
 public:
  void Widen(size_t column_count) {
    cells_.resize(column_count / 64 + 1);
    touched_.resize(cells_.size() + 1);
  }
  void Add(Block block) {
    assert(block.index < cells_.size());
    Cell& cell = cells_[block.index];
    touched_[touched_count_] = block.index;
    touched_count_ += !cell.touched;
    cell = {cell.bits ^ block.bits, true};
  }
  // Moves the sum to `blocks`, which leaves it zero.
  void Take(std::vector<Block>& blocks) {
    blocks.clear();
    for (const uint32_t index : std::span(touched_).first(touched_count_)) {
      const uint64_t bits = std::exchange(cells_[index], {}).bits;
      if (bits != 0) blocks.push_back({index, bits});
    }
    touched_count_ = 0;
    if (blocks.size() > 1) std::ranges::sort(blocks, {}, &Block::index);
  }

 private:
  struct Cell {
    uint64_t bits = 0;
    bool touched = false;
  };

  std::vector<Cell> cells_;
  std::vector<uint32_t> touched_;
  size_t touched_count_ = 0;
};

}  // namespace xnfkit::check
