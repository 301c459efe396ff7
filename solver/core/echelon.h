// Gaussian elimination for the small systems that techniques meet on their way. A row is a BitRow,
// or a Lineral where few of many columns are set. The kernels and level 0 have their own, which are
// built for size.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <numeric>
#include <vector>

#include "common/hash_map.h"
#include "solver/core/bit_row.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver {

template <typename Row>
class Echelon {
 public:
  // Only the columns before `pivot_end` are eliminated. The others ride along, for instance to tell
  // which rows were added up.
  explicit Echelon(size_t pivot_end = BitRow::kNoBit) : pivot_end_(pivot_end) {}

  size_t rank() const { return rows_.size(); }
  const std::vector<Row>& rows() const { return rows_; }
  size_t PivotOf(size_t index) const { return pivots_[index]; }
  // Of one row to another, so far.
  size_t additions() const { return additions_; }

  // Adds earlier rows to `row` until its first column is no pivot, and makes that one. False if
  // nothing is left of it but what rides along.
  bool Insert(Row& row) {
    assert(!has_exchanged_);
    for (size_t lead = LeadOf(row); lead < pivot_end_; lead = LeadOf(row)) {
      const auto [entry, is_new] = index_of_pivot_.try_emplace(lead, rank());
      if (is_new) {
        rows_.push_back(row);
        pivots_.push_back(lead);
        return true;
      }
      Add(rows_[entry->second], row);
    }
    return false;
  }

  // Leaves each pivot in its own row alone.
  void MakeReduced() {
    std::vector<size_t> order(rank());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [this](size_t index) { return pivots_[index]; });
    for (const size_t index : order) ClearColumn(index);
  }

  // These two are for the reduced form.
  void Reduce(Row& row) const {
    for (size_t index = 0; index < rank(); ++index) {
      if (row[pivots_[index]]) row ^= rows_[index];
    }
  }
  // Gives a row another of its columns for a pivot. No row can be inserted afterwards.
  void Exchange(size_t index, size_t column) {
    assert(rows_[index][column]);
    has_exchanged_ = true;
    pivots_[index] = column;
    ClearColumn(index);
  }

 private:
  static size_t LeadOf(const BitRow& row) { return row.NextBit(); }
  static size_t LeadOf(const Lineral& row) {
    return row.variables.empty() ? BitRow::kNoBit : row.variables.front();
  }
  void Add(const BitRow& from, BitRow& to) {
    to ^= from;
    ++additions_;
  }
  void Add(const Lineral& from, Lineral& to) {
    to = SumOf(from, to);
    ++additions_;
  }

  void ClearColumn(size_t index) {
    for (size_t other = 0; other < rank(); ++other) {
      if (other != index && rows_[other][pivots_[index]]) Add(rows_[index], rows_[other]);
    }
  }

  size_t pivot_end_;
  std::vector<Row> rows_;
  std::vector<size_t> pivots_;
  FlatHashMap<size_t, size_t> index_of_pivot_;
  size_t additions_ = 0;
  bool has_exchanged_ = false;
};

}  // namespace xnfkit::solver
