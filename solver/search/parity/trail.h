// The order, reasons and levels of the equations assumed so far. The kernel holds the equations.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <vector>

#include "solver/core/index.h"

namespace xnfkit::solver::parity {

// A clause's index in the ClauseTable.
using ClauseRef = Index<struct ClauseInfo>;
inline constexpr ClauseRef kNoClause(std::numeric_limits<uint32_t>::max());
// From 1; see columns.h.
using Column = Index<class Columns>;

class Trail {
 public:
  explicit Trail(uint32_t capacity) : entries_(capacity) {}

  uint32_t size() const { return size_; }
  uint32_t level() const { return static_cast<uint32_t>(level_starts_.size()); }
  // The number of equations on the levels up to `level`.
  uint32_t SizeAt(uint32_t level) const {
    return level < level_starts_.size() ? level_starts_[level] : size_;
  }
  ClauseRef ReasonOf(uint32_t position) const {
    assert(position < size_);
    return entries_[position].reason;
  }
  uint32_t LevelOf(uint32_t position) const {
    assert(position < size_);
    return entries_[position].level;
  }

  void OpenLevel() { level_starts_.push_back(size_); }
  void Push(ClauseRef reason) {
    assert(size_ < entries_.size());
    entries_[size_++] = {reason, level()};
  }
  void ShrinkTo(uint32_t level) {
    size_ = SizeAt(level);
    if (level < level_starts_.size()) level_starts_.resize(level);
  }

 private:
  struct Entry {
    ClauseRef reason;
    uint32_t level;
  };

  std::vector<Entry> entries_;
  std::vector<uint32_t> level_starts_;
  uint32_t size_ = 0;
};

}  // namespace xnfkit::solver::parity
