// Equations in triangular form: no row holds the pivot of an earlier one.
#pragma once

#include <cstdint>
#include <optional>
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
  // A quick look for a row of one block with the same columns, pivoted on the highest.
  std::optional<uint32_t> FindTwin(Row row) const {
    const Column highest = row.Highest();
    if (row.blocks.size() > 1 || (pivots_[BlockOf(highest)] & BitOf(highest)) == 0) return {};
    const std::vector<Block>& twin = entries_[row_of_[highest]].blocks;
    if (twin.size() > 1 || twin[0].bits != row.blocks[0].bits) return {};
    return row_of_[highest];
  }

  uint32_t size() const { return size_; }
  Row operator[](uint32_t index) const { return {entries_[index].blocks, entries_[index].parity}; }

 private:
  struct Entry {
    std::vector<Block> blocks;
    Column pivot = 0;
    bool parity = false;
  };

  void AddToSum(std::span<const Block> blocks);

  // Entries from `size_` on are spare, and keep their allocations.
  std::vector<Entry> entries_;
  uint32_t size_ = 0;
  std::vector<uint64_t> pivots_;
  std::vector<uint32_t> row_of_;

  Accumulator sum_;
  // A min-heap of the rows whose pivots the sum has met, and those pivots as a bit set.
  std::vector<uint32_t> queue_;
  std::vector<uint64_t> queued_;
  std::vector<uint32_t> used_;
  std::vector<Block> result_;
};

}  // namespace xnfkit::trim
