// Probing at level 0: propagates a lineral, then its negation, and learns each equation that holds
// in both branches. These need not be on either trail: from x + y and y + z in one branch, and x
// and z in the other, it learns x + z.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/context.h"
#include "solver/search/parity/clause_table.h"
#include "solver/search/parity/columns.h"
#include "solver/search/parity/kernel.h"

namespace xnfkit::solver::parity {

class Prober {
 public:
  struct Result {
    // A branch failed, and the kernel is still in it. Otherwise the kernel is back on level 0.
    ClauseRef conflict = kNoClause;
    // Logged, independent, over columns, and not yet assumed.
    std::vector<Lineral> units;
  };

  Prober(Context& context, Kernel& kernel, const ClauseTable& clauses, const Columns& columns)
      : context_(context), kernel_(kernel), clauses_(clauses), columns_(columns) {}

  // Lists the linerals of the narrow clauses, and allows a few probes. Each success earns more.
  void Start();
  bool IsDue() const { return failures_left_ > 0; }
  // Whether it finds so much that it should go on past the end of a turn.
  bool IsProductive() const;
  // The next lineral, if it is due and open.
  const Lineral* Peek() const;
  // The kernel is on level 0, with nothing to propagate. Adds its work outside the kernel to
  // `ticks`.
  Result ProbeNext(Ticks& ticks);

 private:
  // The trail above level 0.
  struct Branch {
    std::vector<Lineral> equations;
    std::vector<ClauseRef> reasons;
  };

  Result Probe(LineralView lineral, Ticks& ticks);
  ClauseRef Enter(LineralView lineral);
  Branch CurrentBranch() const;
  std::vector<ClauseId> LogImplications(LineralView decision, const Branch& branch,
                                        const std::vector<Lineral>& units);

  Context& context_;
  Kernel& kernel_;
  const ClauseTable& clauses_;
  const Columns& columns_;
  // Tried in a cycle.
  std::vector<Lineral> candidates_;
  size_t next_ = 0;
  size_t failures_left_ = 0;
};

}  // namespace xnfkit::solver::parity
