// Replay (see replay.h) for any number of columns.
//
// The facts are kept as definitions, pivot = rest. A rest may hold later pivots. It is brought up
// to date when it is next used, and stays so, like a path in union-find. Most rests soon become
// empty, and their pivots then cost no more than assigned literals. Going through the same chains
// again for every row took most of the time on Grain.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/trim/derivations.h"
#include "checker/trim/echelon.h"
#include "checker/trim/replay_types.h"

namespace xnfkit::trim {

class SparseReplay {
 public:
  explicit SparseReplay(size_t column_count);

  bool Assume(const Rows& lemma);
  std::span<const uint32_t> assumed_rows() const { return assumed_rows_; }
  HintEffect Propagate(const Rows& hint);
  RowReason ReasonFor(size_t row);
  std::span<const uint32_t> NeededHints() { return derivations_.NeededHints(hint_count_); }

 private:
  // The state of 64 columns. A fixed column is a pivot whose rest is empty.
  struct Masks {
    uint64_t pivots = 0;
    uint64_t fixed = 0;
  };
  // The pivot plus its rest is `parity`.
  struct Definition {
    Derivation derivation{};
    // An index in `rests_`, unless the pivot is fixed.
    uint32_t rest = 0;
    bool parity = false;
  };
  struct Rest {
    std::vector<Block> blocks;
    // The number of facts when it was last known to hold no pivot.
    size_t reduced_at = 0;
  };
  struct Premise {
    enum class State : uint32_t { kClosed, kFirstOpen, kOpen };

    State state;
    // None for the first open row.
    Derivation derivation;
  };

  // Leaves the definitions used as open summands in `derivations_`. Valid until the next call.
  Row Reduce(const Row& row);
  // The same, for a row whose pivots have rests that are up to date.
  Row Substitute(const Row& row);
  // Pushes the pivots in `blocks` whose rests may be out of date.
  void PushStalePivots(std::span<const Block> blocks);
  void UpdateStalePivots();
  // Closes the open summands.
  void AddFact(const Row& reduced, Derivations::Kind kind);
  HintEffect Abandon(HintEffect effect);
  bool IsSatisfied(const Rows& hint);

  std::vector<Masks> masks_;
  Table<Column, Definition> definitions_;
  // One for each fact.
  std::vector<Column> pivots_;
  // Those from `rest_count_` on are spare, and keep their allocations.
  std::vector<Rest> rests_;
  uint32_t rest_count_ = 0;

  Derivations derivations_;
  std::vector<uint32_t> assumed_rows_;
  uint32_t hint_count_ = 0;
  std::vector<Premise> last_hint_;

  std::vector<Column> stale_;
  Accumulator sum_;
  std::vector<Block> reduced_;
  std::vector<Block> open_blocks_;
  std::vector<Derivation> open_summands_;
  // For IsSatisfied, which few proofs need.
  std::optional<Echelon> open_rows_;
};

}  // namespace xnfkit::trim
