// Sparse Gaussian elimination: a consistent set of equations, each solved for one column.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/rows.h"

namespace xnfkit::check {

// A column is defined as a sum of columns that were free at the time. Those that are defined later
// are replaced in it when it is next used, so work follows the rows that a step touches.
class Substitution {
 public:
  void Widen(size_t column_count);

  // The one row over free columns that the equations make equal to `row`. Valid until the next
  // call.
  RowView Reduce(RowView row) {
    if (IsReduced(row)) return row;
    const RowView reduced = Replace(row);
    assert(IsReduced(reduced));
    return reduced;
  }

  // Adds the equation if it is new (kUnit); else it is implied (kSatisfied) or refuted
  // (kFalsified).
  Effect Assume(RowView row);
  // Adds a reduced equation, solved for one of its columns.
  void Define(Column column, RowView reduced);
  void Clear();

  size_t rank() const { return rank_; }
  size_t column_count() const { return place_.size(); }
  // Whether the row has only free columns.
  bool IsReduced(RowView row) const {
    for (const Block block : row.blocks()) {
      assert(block.index < defined_.size());
      if ((block.bits & defined_[block.index]) != 0) return false;
    }
    return true;
  }
  bool IsDefined(Column column) const {
    return (defined_[Block::Of(column).index] & Block::Of(column).bits) != 0;
  }
  // Whether an equation sets the column to `value` outright. May miss values that only follow.
  bool Sets(Column column, bool value) const { return set_to_[2 * IndexOf(column) + value] != 0; }
  // Gives column c the number renumbered[c].
  void Renumber(std::span<const Column> renumbered);

  // For assertions: whether all that the members below say of themselves holds. Reads them whole.
  bool IsConsistent() const;

 private:
  struct Definition {
    Column column{};
    // Its columns are free, or defined at later places.
    Row value;
    // The rank when `value` was last known to have only free columns.
    size_t reduced_at_rank = 0;
  };

  template <typename Visitor>
  void ForEachDefinition(RowView row, const Visitor& visit);
  void Register(uint32_t place);
  RowView Replace(RowView row);
  void BackSubstitute(Definition& definition);
  void Substitute(RowView row, Row& result);

  // The first `rank_` are in force; the others only keep their memory.
  std::vector<Definition> definitions_;
  size_t rank_ = 0;
  // A bit for each column, and for defined columns their place in `definitions_`.
  std::vector<uint64_t> defined_;
  std::vector<uint32_t> place_;
  // At 2 * column + value: whether the column was defined as that constant.
  std::vector<uint8_t> set_to_;
  // The stack of BackSubstitute.
  std::vector<Definition*> unreduced_;
  RowSum sum_;
  Row result_;
};

}  // namespace xnfkit::check
