// Replays one proof step by unit propagation over equations, and remembers why each row held.
#pragma once

#include <cstdint>
#include <span>

#include "checker/trim/replay_types.h"
#include "checker/trim/sparse_replay.h"
#include "checker/trim/word_replay.h"

namespace xnfkit::trim {

class Replay {
 public:
  explicit Replay(size_t column_count) : fits_word_(column_count <= 64), sparse_(column_count) {}

  // Starts a step. False if the rows contradict one another, so that the lemma is a tautology.
  bool Assume(const Rows& lemma) {
    return fits_word_ ? word_.Assume(lemma) : sparse_.Assume(lemma);
  }
  // For each of the first facts, the position of its row in the lemma.
  std::span<const uint32_t> assumed_rows() const {
    return fits_word_ ? word_.assumed_rows() : sparse_.assumed_rows();
  }

  HintEffect Propagate(const Rows& hint) {
    return fits_word_ ? word_.Propagate(hint) : sparse_.Propagate(hint);
  }
  // For a row of the last hint, which gave a unit or the conflict. Valid until the next call.
  RowReason ReasonFor(size_t row) {
    return fits_word_ ? word_.ReasonFor(row) : sparse_.ReasonFor(row);
  }

  // After the conflict: the hints on which it depends, in an order that is strict. Only those that
  // gave a unit or the conflict are counted.
  std::span<const uint32_t> NeededHints() {
    return fits_word_ ? word_.NeededHints() : sparse_.NeededHints();
  }

 private:
  bool fits_word_;
  WordReplay word_;
  SparseReplay sparse_;
};

}  // namespace xnfkit::trim
