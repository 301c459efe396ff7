// Finds the hints with which the kernel accepts a lemma, even under --strict.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/untrusted/drat/propagator.h"

namespace xnfkit::check::drat {

// In the order of LRAT.
struct Hints {
  std::vector<ClauseRef> clauses;
  // The rising indices in `clauses` of the RAT candidates.
  std::vector<uint32_t> candidates;
};

// Every literal on the propagator's trail must have a unit clause as its reason.
class HintFinder {
 public:
  explicit HintFinder(Propagator& propagator) : propagator_(propagator) {}

  // Whether the lemma is RUP, or else RAT with respect to the core clauses. The first literal is
  // the first to be tried as a pivot, and the pivot that works is moved to the front. The trail
  // must be fully propagated. A requested stop may make this fail.
  bool Justify(std::span<Literal> lemma);
  // For a lemma that is `source` without its false literals.
  void JustifyBy(std::span<const Literal> lemma, ClauseRef source);

  const Hints& hints() const { return hints_; }
  // After a failure: the candidate for which RAT on the first literal failed.
  ClauseRef failed_candidate() const { return failed_candidate_; }

 private:
  void Begin(std::span<const Literal> lemma);
  void End();
  ClauseRef AssumeFalse(std::span<const Literal> lemma);
  bool TryPivots(std::span<Literal> lemma);
  ClauseRef CheckRat(Literal pivot);
  bool CheckCandidate(ClauseRef candidate, Literal clashing);

  bool Need(Literal literal, size_t level_start);
  void ExplainConflict(ClauseRef conflict, size_t level_start, std::vector<ClauseRef>& hints);
  void AppendReasons(size_t count, size_t level_start, std::vector<ClauseRef>& hints);
  void PrependUnits();

  Propagator& propagator_;
  size_t root_size_ = 0;
  Hints hints_;
  ClauseRef failed_candidate_ = kNoClause;
  // By variable: it is in the lemma, or its reason is going to be a hint.
  std::vector<uint8_t> seen_;
  // The literals whose variables are seen and are not on the level being explained: first those of
  // the lemma, and then those whose reasons are still wanted.
  std::vector<Literal> seen_below_;
  size_t lemma_size_ = 0;
  std::vector<ClauseRef> scratch_;
};

}  // namespace xnfkit::check::drat
