// CDCL(⊕) on a fixed set of columns: the schedule around the kernel, and the proof.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/first_decisions.h"
#include "solver/core/random.h"
#include "solver/search/parity/activity.h"
#include "solver/search/parity/clause_table.h"
#include "solver/search/parity/columns.h"
#include "solver/search/parity/kernel.h"
#include "solver/search/parity/prober.h"
#include "solver/search/parity/retention.h"
#include "solver/search/searcher.h"
#include "solver/search/tree_estimate.h"

namespace xnfkit::solver::parity {

// A lemma over variables, on its way from one search to the next.
struct CarriedLemma {
  ClauseInfo info;
  Clause clause;
};

class Search {
 public:
  // Counts into `progress` and `estimate`, and appends to `findings`.
  Search(Context& context, DecisionOrder order, Columns columns, SearchProgress& progress,
         TreeEstimate& estimate, Findings& findings);

  const Columns& columns() const { return columns_; }
  uint32_t level() const { return kernel_->trail().level(); }

  void Reserve(size_t row_count) { kernel_->Reserve(row_count); }
  // These take linerals over columns. Units are added before the first Run.
  void AddClause(const ClauseInfo& info, ClauseView clause);
  void AddUnit(LineralView unit);
  void SetAssumptions(std::vector<Lineral> assumptions);
  void SetFirstDecisions(std::vector<Lineral> linerals) {
    first_decisions_.Set(std::move(linerals));
  }
  // Has the next Run begin with probing.
  void StartProbing() { prober_.Start(); }

  Outcome Run(Ticks budget);

  // These give linerals over variables.
  void WriteModel(Assignment& values) const;
  std::optional<Lineral> FirstDecision() const;
  // Ends the search.
  std::vector<CarriedLemma> TakeLemmas();

  // After kAssumptionsFail: which assumptions, and the hints that refute them.
  std::vector<size_t> ExplainFailure(std::vector<ClauseId>& hints);

 private:
  uint32_t TreeLevel() const;
  Outcome Step();
  ClauseRef Propagate();
  void LogRootUnits();
  bool Probe();
  const Lineral* NextProbe() const;
  // False if the lemma is the empty clause.
  bool Learn(ClauseRef conflict);
  ClauseId LogLemma();
  Origin Export(ClauseId id);
  void Backtrack(uint32_t level);
  void ForgetLemmasFrom(uint32_t position);
  void Forget(ClauseRef ref);
  void Reduce();
  bool RestartIsDue() const;
  void Restart();
  bool AssumeNext();
  void Decide();
  void DecideOn(LineralView lineral);
  void CountTicks();

  Context& context_;
  const Options& options_;
  const DecisionOrder order_;
  const Columns columns_;
  SearchProgress& progress_;
  TreeEstimate& estimate_;
  Findings& findings_;
  const std::unique_ptr<Kernel> kernel_;
  Random random_;

  ClauseTable clauses_;
  ClauseActivity clause_activity_;
  ColumnActivity column_activity_;
  Retention retention_;
  Prober prober_{context_, *kernel_, clauses_, columns_};
  // The lemmas that have no slot, by rising trail position.
  struct ReasonOnlyLemma {
    ClauseRef ref;
    uint32_t position;
  };
  std::vector<ReasonOnlyLemma> reason_only_lemmas_;

  // Assumption i has level i + 1, which stays empty if it already holds.
  std::vector<Lineral> assumptions_;
  FirstDecisions<Lineral> first_decisions_;
  // The level-0 positions before this one are known to the proof.
  uint32_t logged_units_ = 0;
  Ticks counted_ticks_ = 0;
  uint64_t restarts_ = 0;
  uint64_t last_restart_ = 0;

  Lemma lemma_;
  std::vector<ClauseId> hints_;
  std::vector<PackedLineral> packed_buffer_;
  Clause clause_buffer_;
};

}  // namespace xnfkit::solver::parity
