// Equations in triangular form: no row holds the pivot of an earlier one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/rows.h"

namespace xnfkit::trim {

class Echelon {
 public:
  explicit Echelon(size_t column_count);

  // Clears all pivots from `row` by adding rows. The result, and `used()`, last until the next
  // call.
  Row Reduce(Row row);
  // The same for the row at `index`, which keeps its own pivot and takes the new form.
  void ReduceInPlace(uint32_t index);
  // The indices of the rows added, rising.
  std::span<const uint32_t> used() const { return used_; }

  // `row` is reduced and holds `pivot`.
  void Append(Row row, Column pivot);
  // Keeps the first `size` rows.
  void Truncate(uint32_t size);

  // Visits the indices of the rows whose pivots are among `blocks`.
  template <typename Visit>
  void ForEachPivotIn(std::span<const Block> blocks, Visit visit) const {
    for (const Block& block : blocks) {
      ForEachColumn(Block{block.bits & pivots_[block.index], block.index, 0},
                    [&](Column column) { visit(row_of_[column]); });
    }
  }
  bool HasPivotIn(std::span<const Block> blocks) const;

  uint32_t size() const { return size_; }
  Row operator[](uint32_t index) const { return {entries_[index].blocks, entries_[index].parity}; }

 private:
  struct Entry {
    std::vector<Block> blocks;
    Column pivot{};
    bool parity = false;
  };

  void AddToSum(std::span<const Block> blocks);

  // Entries from `size_` on are spare, and keep their allocations.
  std::vector<Entry> entries_;
  uint32_t size_ = 0;
  std::vector<uint64_t> pivots_;
  Table<Column, uint32_t> row_of_;

  Accumulator sum_;
  // A min-heap of the rows whose pivots the sum has met, and those pivots as a bit set.
  std::vector<uint32_t> queue_;
  std::vector<uint64_t> queued_;
  std::vector<uint32_t> used_;
  std::vector<Block> result_;
};

}  // namespace xnfkit::trim
