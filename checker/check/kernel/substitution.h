// Sparse Gaussian elimination: a consistent set of equations, each solved for one column.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"

namespace xnfkit::check {

using Column = uint32_t;

// The columns 64 * index + b, for each set bit b.
struct Block {
  uint32_t index = 0;
  uint64_t bits = 0;

  static Block Of(Column column) { return {column / 64, uint64_t{1} << column % 64}; }
  Column LowestColumn() const { return 64 * index + std::countr_zero(bits); }
  bool operator==(const Block&) const = default;
};

// The equation "the sum of these columns and the constant is 0". Blocks rise and are not empty.
struct RowView {
  std::span<const Block> blocks;
  bool constant = false;
};

struct Row {
  std::vector<Block> blocks;
  bool constant = false;

  void Assign(RowView row) {
    blocks.assign(row.blocks.begin(), row.blocks.end());
    constant = row.constant;
  }
  // NOLINTNEXTLINE(google-explicit-constructor)
  operator RowView() const { return {blocks, constant}; }
};

template <typename Visitor>
void ForEachColumn(RowView row, const Visitor& visit) {
  for (Block block : row.blocks) {
    for (; block.bits != 0; block.bits &= block.bits - 1) visit(block.LowestColumn());
  }
}

// Adds up blocks in time that follows their number, however many columns there are.
class RowSum {
 public:
  void Widen(size_t column_count);
  void Add(Block block) {
    Cell& cell = cells_[block.index];
    touched_[touched_count_] = block.index;
    touched_count_ += !cell.touched;
    cell = {cell.bits ^ block.bits, true};
  }
  // Moves the sum to `blocks`, which leaves it zero.
  void Take(std::vector<Block>& blocks);

 private:
  struct Cell {
    uint64_t bits = 0;
    bool touched = false;
  };

  std::vector<Cell> cells_;
  std::vector<uint32_t> touched_;
  size_t touched_count_ = 0;
};

// A column is defined as a sum of columns that were free at the time. Those that are defined later
// are replaced in it when it is next used, so work follows the rows that a step touches.
class Substitution {
 public:
  void Widen(size_t column_count);

  // The one row over free columns that the equations make equal to `row`. Valid until the next
  // call.
  RowView Reduce(RowView row) {
    for (const Block block : row.blocks) {
      if ((block.bits & defined_[block.index]) != 0) return Replace(row);
    }
    return row;
  }

  // Adds the equation if it is new (kUnit); else it is implied (kSatisfied) or refuted
  // (kFalsified).
  Effect Assume(RowView row);
  // Assumes the rows in an order that limits fill-in, until one is refuted. Returns their effects
  // in that order of work; rows that were not reached count as kUnit.
  std::vector<Effect> AssumeAll(std::vector<Row> rows);
  void Clear();

  size_t rank() const { return rank_; }
  bool IsDefined(Column column) const { return (defined_[column / 64] >> column % 64 & 1) != 0; }
  // Gives column c the number renumbered[c].
  void Renumber(std::span<const Column> renumbered);

 private:
  struct Definition {
    Column column = 0;
    Row value;
    // The rank when `value` was last known to have only free columns.
    size_t fresh_at = 0;
  };

  template <typename Visitor>
  void ForEachDefinition(RowView row, const Visitor& visit);
  void Define(Column column, RowView reduced);
  RowView Replace(RowView row);
  void Refresh(Definition& definition);
  void Substitute(RowView row, Row& result);

  // The first `rank_` are in force; the others only keep their memory.
  std::vector<Definition> definitions_;
  size_t rank_ = 0;
  // A bit for each column, and for defined columns their place in `definitions_`.
  std::vector<uint64_t> defined_;
  std::vector<uint32_t> place_;
  std::vector<Definition*> stale_;
  RowSum sum_;
  Row result_;
};

}  // namespace xnfkit::check
