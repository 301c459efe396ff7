// Unit propagation with two watched literals, over the core clauses first.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/untrusted/drat/clause_arena.h"
#include "checker/check/untrusted/drat/watch_lists.h"

namespace xnfkit::check::drat {

// Clauses are added, removed and marked only while the trail holds nothing but root literals.
//
// The backward pass takes root literals back, and watches need no repair then. A false literal
// stays watched only in a clause with a true one that was implied by the same step or an earlier
// one, or that is older than the clause. So the true literal outlasts the watch or the clause.
class Propagator {
 public:
  void GrowTo(size_t variable_count);

  // Propagates nothing. The clause starts with its best two literals: those that are not false, and
  // then those that became false last.
  ClauseRef Add(ClauseNumber number, std::span<const Literal> literals, ClauseState state);
  // Its watches are dropped when they are next visited.
  void Remove(ClauseRef ref) { arena_.Remove(ref); }
  void MarkCore(ClauseRef ref);
  // May invalidate every ClauseRef.
  void CollectGarbageIfDue();

  // `reason` is kNoClause for an assumption.
  void Assign(Literal literal, ClauseRef reason) {
    values_[literal] = 1;
    values_[literal ^ 1] = -1;
    assignments_[literal / 2] = {reason, trail_size_};
    trail_[trail_size_++] = literal;
    watches_[IndexOf(ClauseState::kCore)].PrefetchPlace(literal ^ 1);
  }
  // Returns a falsified clause, or kNoClause.
  ClauseRef Propagate();
  void BacktrackTo(size_t trail_size);

  // The core clauses that hold `literal`, by rising number.
  std::vector<ClauseRef> CoreClausesWith(Literal literal);

  bool IsTrue(Literal literal) const { return values_[literal] > 0; }
  bool IsFalse(Literal literal) const { return values_[literal] < 0; }
  // These three are for assigned literals, of either sign.
  ClauseRef ReasonOf(Literal literal) const { return assignments_[literal / 2].reason; }
  void SetReason(Literal literal, ClauseRef reason) { assignments_[literal / 2].reason = reason; }
  size_t PositionOf(Literal literal) const { return assignments_[literal / 2].position; }
  std::span<const Literal> trail() const { return {trail_.data(), trail_size_}; }
  size_t variable_count() const { return assignments_.size(); }

  StoredClause operator[](ClauseRef ref) { return arena_[ref]; }
  ClauseRef Find(ClauseNumber number) const { return arena_.Find(number); }

 private:
  struct Assignment {
    ClauseRef reason;
    uint32_t position;
  };
  // The watches of a false literal that are still to be looked at.
  struct Visit {
    Literal falsified = 0;
    // The first `count` are rising indices in the literal's list.
    std::vector<uint32_t> indices;
    size_t count = 0;
  };
  struct Move {
    Literal literal;
    Watch watch;
  };

  static constexpr size_t IndexOf(ClauseState state) { return static_cast<size_t>(state); }

  bool WatchesWasteRoom() const;
  void RebuildWatches();
  void AddWatches(ClauseRef ref);
  void AddOccurrences(ClauseRef ref);
  template <ClauseState kState>
  void StartVisit(size_t position);
  template <ClauseState kState>
  ClauseRef ContinueVisit();
  uint32_t FindNewWatch(StoredClause clause) const;

  ClauseArena arena_;
  // These two go by ClauseState.
  std::array<WatchLists, 2> watches_;
  std::array<Visit, 2> visits_;
  // Watches on their way to other lists, which cannot grow while one is being read.
  std::vector<Move> moves_;
  // By literal: 1 is true, -1 false and 0 open.
  std::vector<int8_t> values_;
  LargeArray<Assignment> assignments_;
  std::vector<Literal> trail_;
  uint32_t trail_size_ = 0;
  // How much of the trail was propagated over all clauses.
  size_t propagated_ = 0;
  // The core clauses by literal, removed ones included. Empty until a RAT step asks for them, and
  // again after each garbage collection.
  std::vector<std::vector<ClauseRef>> occurrences_;
};

}  // namespace xnfkit::check::drat
