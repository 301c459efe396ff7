// The rows of one step as a dense table, for steps over few columns. It works as WordAlgebra does,
// with several words to a row: assuming an equation eliminates a column from all rows not yet read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/rows.h"

namespace xnfkit::check {

class RowTable {
 public:
  void Clear();
  void Append(RowView row);
  size_t block_count() const { return block_indices_.size(); }
  size_t row_count() const { return constants_.size(); }
  // Ends the appending.
  void LayOut();

  // The next row, reduced by all that was assumed, in the table's own numbering of blocks. Valid
  // until the next call.
  RowView Next();
  // As in Substitution, for a row from Next or its negation, with nothing assumed in between.
  Effect Assume(RowView reduced);

 private:
  struct Entry {
    uint32_t row;
    uint32_t word;
    uint64_t bits;
  };

  uint64_t& At(size_t row, size_t word);

  // Word w of a row is its block block_indices_[w], and the last word is its constant.
  std::vector<uint32_t> block_indices_;
  // The inverse, plus one; 0 for a block that no row has.
  std::vector<uint32_t> word_of_;
  std::vector<Entry> entries_;
  std::vector<uint8_t> constants_;

  // Tiles of kLanes rows, each holding word 0 of its rows, then word 1, and so on.
  std::span<uint64_t> table_;
  std::vector<uint64_t> storage_;
  size_t width_ = 0;
  size_t next_row_ = 0;
  std::vector<Block> read_;
};

}  // namespace xnfkit::check
