// Which lemmas get a place among the propagated clauses, and for how long.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/options.h"
#include "solver/parity/clause_table.h"
#include "solver/parity/kernel.h"

namespace xnfkit::solver::parity {

class Retention {
 public:
  Retention(const Options& options, DecisionOrder order, uint32_t column_count);

  // The others are forgotten as soon as they are no longer reasons.
  bool Keeps(const Lemma& lemma) const { return lemma.rank > 1 && lemma.rank <= max_rank_; }
  bool ReductionIsDue(uint64_t conflicts) const {
    return options_.reduce && conflicts >= next_reduction_;
  }
  // The less active half of the lemmas that have been idle for long, given their glue.
  std::vector<ClauseRef> SelectForDeletion(const ClauseTable& clauses, Kernel& kernel,
                                           uint64_t conflicts);

 private:
  const Options& options_;
  const uint32_t max_rank_;
  uint64_t next_reduction_ = 0;
};

}  // namespace xnfkit::solver::parity
