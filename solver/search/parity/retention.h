// Which lemmas get a place among the propagated clauses, and for how long.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/options.h"
#include "solver/search/parity/clause_table.h"
#include "solver/search/parity/kernel.h"

namespace xnfkit::solver::parity {

// The widest lemmas that a scored search keeps, and so the widest that threads exchange. On the
// distances of codes, 2 takes eight times the conflicts of 4, and more than 4 saves no time.
inline constexpr uint32_t kMaxScoredRank = 4;

class Retention {
 public:
  Retention(const Options& options, DecisionOrder order, uint32_t column_count);

  void NoteGiven(ClauseView clause);

  // The others are forgotten as soon as they are no longer reasons.
  bool Keeps(const Lemma& lemma) const { return lemma.rank > 1 && lemma.rank <= MaxRank(); }
  bool ReductionIsDue(uint64_t conflicts, size_t lemma_count) const;
  // The less active half of the lemmas that have been idle for long, given their glue.
  std::vector<ClauseRef> SelectForDeletion(const ClauseTable& clauses, Kernel& kernel,
                                           uint64_t conflicts);

 private:
  uint32_t MaxRank() const;

  const Options& options_;
  const bool keeps_all_ranks_;
  const uint32_t column_count_;
  // Of the given clauses: how many there are, their linerals, and the variables in those.
  size_t given_count_ = 0;
  size_t given_rows_ = 0;
  size_t given_entries_ = 0;
  uint64_t next_reduction_ = 0;
};

}  // namespace xnfkit::solver::parity
