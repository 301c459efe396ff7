// The trail has up to three levels: the root, the negated lemma, and a negated RAT candidate. The
// hints of a level are the reasons that its conflict depends on, in the order of the trail.
#include "checker/check/untrusted/drat/hint_finder.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/stop.h"

namespace xnfkit::check::drat {

bool HintFinder::Justify(std::span<Literal> lemma) {
  Begin(lemma);
  bool justified = true;
  if (const ClauseRef conflict = AssumeFalse(lemma)) {
    ExplainConflict(conflict, root_size_, hints_.clauses);
  } else {
    justified = TryPivots(lemma);
  }
  if (justified) PrependUnits();
  End();
  return justified;
}

void HintFinder::JustifyBy(std::span<const Literal> lemma, ClauseRef source) {
  Begin(lemma);
  ExplainConflict(source, root_size_, hints_.clauses);
  PrependUnits();
  End();
}

// The kernel assumes the lemma's literals false itself, so they need no reasons.
void HintFinder::Begin(std::span<const Literal> lemma) {
  root_size_ = propagator_.trail().size();
  hints_.clauses.clear();
  hints_.candidates.clear();
  seen_.resize(propagator_.variable_count());
  for (const Literal literal : lemma) seen_[literal / 2] = 1;
  seen_below_.assign(lemma.begin(), lemma.end());
  lemma_size_ = lemma.size();
}

void HintFinder::End() {
  for (const Literal literal : seen_below_) seen_[literal / 2] = 0;
  propagator_.BacktrackTo(root_size_);
}

// Returns a falsified clause, or kNoClause.
ClauseRef HintFinder::AssumeFalse(std::span<const Literal> lemma) {
  for (const Literal literal : lemma) {
    if (propagator_.IsTrue(literal)) return propagator_.ReasonOf(literal);
    if (!propagator_.IsFalse(literal)) propagator_.Assign(literal ^ 1, kNoClause);
  }
  return propagator_.Propagate();
}

bool HintFinder::TryPivots(std::span<Literal> lemma) {
  failed_candidate_ = kNoClause;
  for (Literal& pivot : lemma) {
    const ClauseRef failed = CheckRat(pivot);
    if (failed == kNoClause) {
      std::swap(pivot, lemma.front());
      return true;
    }
    if (failed_candidate_ == kNoClause) failed_candidate_ = failed;
    if (StopRequested()) break;
    for (; seen_below_.size() > lemma_size_; seen_below_.pop_back()) {
      seen_[seen_below_.back() / 2] = 0;
    }
    hints_.clauses.clear();
    hints_.candidates.clear();
  }
  return false;
}

// Returns the first candidate that fails, or kNoClause. The hints add no candidate to the core,
// since the pivot is false, which satisfies every clause with its negation.
ClauseRef HintFinder::CheckRat(Literal pivot) {
  for (const ClauseRef candidate : propagator_.CoreClausesWith(pivot ^ 1)) {
    hints_.candidates.push_back(static_cast<uint32_t>(hints_.clauses.size()));
    hints_.clauses.push_back(candidate);
    if (StopRequested() || !CheckCandidate(candidate, pivot ^ 1)) return candidate;
  }
  // What the candidates need of the lemma's level is derived once, ahead of them all.
  const auto needed = std::span(seen_below_).subspan(lemma_size_);
  const auto is_root = [&](Literal literal) {
    return propagator_.PositionOf(literal) < root_size_;
  };
  const auto count =
      static_cast<size_t>(needed.end() - std::partition(needed.begin(), needed.end(), is_root));
  seen_below_.resize(seen_below_.size() - count);
  scratch_.clear();
  AppendReasons(count, root_size_, scratch_);
  hints_.clauses.insert(hints_.clauses.begin(), scratch_.begin(), scratch_.end());
  for (uint32_t& index : hints_.candidates) index += static_cast<uint32_t>(scratch_.size());
  return kNoClause;
}

bool HintFinder::CheckCandidate(ClauseRef candidate, Literal clashing) {
  const size_t level_start = propagator_.trail().size();
  const std::span<const Literal> literals = propagator_[candidate].literals();
  // With a true literal the candidate takes no hints of its own. One that is seen costs none at
  // all.
  const Literal* satisfying = nullptr;
  for (const Literal& literal : literals) {
    if (literal == clashing || !propagator_.IsTrue(literal)) continue;
    if (seen_[literal / 2] != 0) return true;
    satisfying = &literal;
  }
  if (satisfying != nullptr) {
    Need(*satisfying, level_start);
    return true;
  }
  for (const Literal literal : literals) {
    if (literal != clashing && !propagator_.IsFalse(literal)) {
      propagator_.Assign(literal ^ 1, kNoClause);
    }
  }
  const ClauseRef conflict = propagator_.Propagate();
  if (conflict != kNoClause) ExplainConflict(conflict, level_start, hints_.clauses);
  propagator_.BacktrackTo(level_start);
  return conflict != kNoClause;
}

// Notes that the hints depend on `literal`. True if it is new and on the level being explained.
inline bool HintFinder::Need(Literal literal, size_t level_start) {
  const bool is_new = std::exchange(seen_[literal / 2], 1) == 0;
  // Testing the level first leaves a branch that is rarely mispredicted.
  if (propagator_.PositionOf(literal) >= level_start) return is_new;
  if (is_new) seen_below_.push_back(literal);
  return false;
}

void HintFinder::ExplainConflict(ClauseRef conflict, size_t level_start,
                                 std::vector<ClauseRef>& hints) {
  size_t count = 0;
  for (const Literal literal : propagator_[conflict].literals()) {
    count += Need(literal, level_start);
  }
  AppendReasons(count, level_start, hints);
  hints.push_back(conflict);
}

// For the `count` needed literals of the top level, and for those that they need in turn.
void HintFinder::AppendReasons(size_t count, size_t level_start, std::vector<ClauseRef>& hints) {
  const auto first = static_cast<ptrdiff_t>(hints.size());
  const std::span<const Literal> trail = propagator_.trail();
  for (size_t position = trail.size(); count > 0; --count) {
    do {
      assert(position > level_start);
    } while (seen_[trail[--position] / 2] == 0);
    const Literal implied = trail[position];
    if (const ClauseRef reason = propagator_.ReasonOf(implied)) {
      hints.push_back(reason);
      for (const Literal literal : propagator_[reason].literals()) {
        count += Need(literal, level_start);
      }
    }
    seen_[implied / 2] = 0;
  }
  std::reverse(hints.begin() + first, hints.end());
}

void HintFinder::PrependUnits() {
  scratch_.clear();
  for (const Literal literal : std::span(seen_below_).subspan(lemma_size_)) {
    assert(propagator_[propagator_.ReasonOf(literal)].size() == 1);
    scratch_.push_back(propagator_.ReasonOf(literal));
  }
  hints_.clauses.insert(hints_.clauses.begin(), scratch_.begin(), scratch_.end());
  for (uint32_t& index : hints_.candidates) index += static_cast<uint32_t>(scratch_.size());
}

}  // namespace xnfkit::check::drat
