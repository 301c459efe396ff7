// The joint values of some linerals, as an affine code in systematic form. A word has a bit, its
// *position*, for each lineral.
//
// The code is an offset plus the span of k rows. Each row has a *pivot*, a position that no other
// row has, nor the offset; the pivots are an information set. Only the other positions are stored,
// as *columns*. So the offset plus some rows weighs their number plus the ones that are stored.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/bit_row.h"
#include "solver/core/interruption.h"
#include "solver/core/random.h"
#include "solver/core/ticks.h"
#include "solver/search/decoder/screen.h"

namespace xnfkit::solver::decoder {

using Word = BitRow;

// Unlike std::shuffle, it is the same on every platform.
void Shuffle(std::span<uint32_t> items, Random& random);

class SystematicCode {
 public:
  // The variables of the linerals are free. Nothing if the matrix is too large, or if the work was
  // interrupted.
  static std::optional<SystematicCode> Of(std::span<const Lineral> linerals, const Screen& screen,
                                          Interruption& interruption);

  size_t dimension() const { return pivots_.size(); }
  // Positions that are the same in all words are neither pivots nor columns.
  size_t column_count() const { return columns_.size(); }
  size_t constant_weight() const { return constants_.Weight(); }
  // The share of ones in the columns of the rows.
  double Density() const;

  // A row is so many blocks of 64 columns, and then one more: its share of the screen's tag.
  size_t blocks() const { return blocks_; }
  const uint64_t* Row(size_t index) const { return &matrix_[index * (blocks_ + 1)]; }
  const uint64_t* Offset() const { return Row(dimension()); }
  bool PassesScreen(uint64_t tag) const {
    return std::ranges::all_of(masks_, [tag](uint64_t mask) { return (tag & mask) != 0; });
  }
  // The offset plus these rows.
  Word WordOf(std::span<const uint32_t> rows) const;

  // Moves to a new information set: the first independent positions in a random order. That can
  // take long, so it goes in steps.
  Ticks BeginRenewal(Random& random);
  bool is_renewed() const { return settled_ == dimension(); }
  Ticks ContinueRenewal();

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  SystematicCode() = default;

  uint64_t* MutableRow(size_t index) { return &matrix_[index * (blocks_ + 1)]; }
  bool Fill(std::span<const Lineral> linerals, const Screen& screen);
  bool GiveRowsPivots(Interruption& interruption);
  void Compact();
  std::span<const uint32_t> RowsWith(size_t column);
  Ticks Exchange(uint32_t row, size_t column, std::span<const uint32_t> rows_with_column);

  Word constants_;
  // The positions of the rows and of the columns.
  std::vector<uint32_t> pivots_;
  std::vector<uint32_t> columns_;
  // By position, or kNone.
  std::vector<uint32_t> column_of_;
  size_t blocks_ = 0;
  std::vector<uint64_t> matrix_;
  std::vector<uint64_t> masks_;
  std::vector<uint32_t> rows_with_column_;

  // Of the renewal: the positions, the place of each among them, how many were visited, and how
  // many of those are pivots.
  std::vector<uint32_t> order_;
  std::vector<uint32_t> place_;
  size_t visited_ = 0;
  size_t settled_ = 0;
};

}  // namespace xnfkit::solver::decoder
