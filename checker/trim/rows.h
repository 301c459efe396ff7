// Equations over GF(2) as sparse lists of 64-column blocks, which suits single literals among
// millions of variables as well as dense equations over a few dozen.
#pragma once

#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/numbers.h"

namespace xnfkit::trim {

struct Block {
  // Not 0. Bit i is column 64 * index + i.
  uint64_t bits = 0;
  uint32_t index = 0;
  // Only in the first block of a row in Rows: twice the row's block count, plus its parity.
  uint32_t head = 0;
};

inline uint32_t BlockOf(Column column) { return Raw(column) / 64; }
inline uint64_t BitOf(Column column) { return uint64_t{1} << Raw(column) % 64; }
inline bool HasOneBit(const Block& block) { return (block.bits & (block.bits - 1)) == 0; }
inline Column LowestOf(const Block& block) {
  return Column{64 * block.index + static_cast<uint32_t>(std::countr_zero(block.bits))};
}

template <typename Visit>
void ForEachColumn(Block block, Visit visit) {
  for (; block.bits != 0; block.bits &= block.bits - 1) visit(LowestOf(block));
}

template <typename Visit>
void ForEachColumn(std::span<const Block> blocks, Visit visit) {
  for (const Block& block : blocks) ForEachColumn(block, visit);
}

// The columns, in blocks of rising index, sum to `parity`.
struct Row {
  std::span<const Block> blocks;
  bool parity = false;

  Row Negation() const { return {blocks, !parity}; }
  uint32_t Weight() const;
  bool IsLiteral() const { return blocks.size() == 1 && HasOneBit(blocks[0]); }
  Column Highest() const {
    assert(!blocks.empty());
    return Column{64 * blocks.back().index + 63 -
                  static_cast<uint32_t>(std::countl_zero(blocks.back().bits))};
  }
  bool operator==(const Row& other) const;
};

// A clause, as the equations that together falsify it. None of them is constant.
class Rows {
 public:
  class Iterator {
   public:
    explicit Iterator(const Block* block) : block_(block) {}
    Row operator*() const { return {{block_, block_->head / 2}, block_->head % 2 != 0}; }
    Iterator& operator++() {
      block_ += block_->head / 2;
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    const Block* block_;
  };

  // `row` is not constant, and lies elsewhere.
  void Add(Row row) {
    assert(!row.blocks.empty());
    const size_t first = blocks_.size();
    for (const Block& block : row.blocks) blocks_.push_back(block);
    blocks_[first].head = static_cast<uint32_t>(2 * row.blocks.size() + row.parity);
    for (size_t next = first + 1; next < blocks_.size(); ++next) blocks_[next].head = 0;
  }
  void clear() { blocks_.clear(); }

  Iterator begin() const { return Iterator(blocks_.data()); }
  Iterator end() const { return Iterator(blocks_.data() + blocks_.size()); }
  Row front() const { return *begin(); }
  bool empty() const { return blocks_.empty(); }
  // Rank one and consistent.
  bool IsUnit() const;
  // Every row is a literal.
  bool IsBoolean() const;

  const std::vector<Block>& blocks() const { return blocks_; }
  std::vector<Block>& blocks() { return blocks_; }

 private:
  std::vector<Block> blocks_;
};

// A running sum of rows. Each operation takes time in the blocks it touches.
class Accumulator {
 public:
  // Makes room for the columns below `count`.
  void Reserve(size_t count);

  void Add(const Block& block) {
    if (words_[block.index] == 0) touched_.push_back(block.index);
    words_[block.index] ^= block.bits;
  }
  void Add(std::span<const Block> blocks) {
    for (const Block& block : blocks) Add(block);
  }
  bool Has(Column column) const { return (words_[BlockOf(column)] & BitOf(column)) != 0; }
  // Moves the sum into `sum`, and starts again from zero.
  void Take(std::vector<Block>& sum);

 private:
  std::vector<uint64_t> words_;
  // Holds every index of a word that is not 0, some perhaps twice.
  std::vector<uint32_t> touched_;
};

}  // namespace xnfkit::trim
