// Replay (see replay.h) for up to 63 columns, where an equation is a word, and so is a set of
// facts.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/replay_types.h"

namespace xnfkit::trim {

class WordReplay {
 public:
  bool Assume(const Rows& lemma);
  std::span<const uint32_t> assumed_rows() const { return assumed_rows_; }
  HintEffect Propagate(const Rows& hint);
  RowReason ReasonFor(size_t row);
  std::span<const uint32_t> NeededHints();

 private:
  // An equation with its parity in bit 0, and the facts that it sums.
  struct Sum {
    uint64_t equation = 0;
    uint64_t facts = 0;
  };

  Sum Reduce(Row row) const;
  void AddFact(Sum reduced);
  bool IsSatisfied(const Rows& hint) const;

  // Reduced echelon form, by pivot.
  std::array<Sum, 64> basis_;
  uint64_t pivots_ = 0;
  uint32_t fact_count_ = 0;
  std::vector<uint32_t> assumed_rows_;
  // For each hint that gave a unit or the conflict, the facts that any of its rows needed.
  std::vector<uint64_t> premises_;
  // The rows of the last hint, reduced; the facts are those of RowReason.
  std::vector<Sum> last_hint_;
  Block reason_;
  std::vector<uint32_t> needed_hints_;
};

}  // namespace xnfkit::trim
