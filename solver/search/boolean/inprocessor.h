// Schedules all that interrupts the search at level 0, each within a share of the search's work.
#pragma once

#include <cstdint>

#include "solver/core/random.h"
#include "solver/search/boolean/analyzer.h"
#include "solver/search/boolean/database.h"
#include "solver/search/boolean/decider.h"
#include "solver/search/boolean/eliminator.h"
#include "solver/search/boolean/gauss.h"
#include "solver/search/boolean/propagator.h"
#include "solver/search/boolean/vivifier.h"

namespace xnfkit::solver::boolean {

class Inprocessor {
 public:
  Inprocessor(Database& database, GaussMatrix& matrix, Decider& decider, Propagator& propagator,
              Analyzer& analyzer, bool incremental);

  void NoteConflict() { ++conflicts_; }
  bool IsDue() const { return conflicts_ >= next_due_ && database_.ticks >= earliest_; }
  // At a propagated level 0: does one job that is due, or begins it.
  void RunNext();
  // While a job is unfinished, nothing else may touch the database.
  bool is_busy() const { return eliminator_.is_running(); }
  void Continue(Ticks pause);
  // Call after constraints have been added from outside.
  void NoteGrowth();

  // The work that was not spent here.
  Ticks search_ticks() const { return database_.ticks - spent_; }
  Eliminator& eliminator() { return eliminator_; }

 private:
  struct Job {
    double runs = 0;
    uint64_t due = 0;
    uint64_t last_conflicts = 0;
    Ticks last_search_ticks = 0;
  };
  // What the search did since a job last ran.
  struct Period {
    uint64_t conflicts;
    Ticks ticks;
  };

  // Makes the job due after so many times the option boolean_interval conflicts.
  Period Reschedule(Job& job, double intervals);
  void RunReduction();
  void RunRephasing();
  void BeginElimination();
  void ReviewMatrix();
  bool MatrixPays(Period period) const;
  // A multiple of `cost` that the search must have spent before it is worth paying it.
  Ticks Amortized(Ticks cost) const;

  Database& database_;
  const Options& options_;
  GaussMatrix& matrix_;
  Decider& decider_;
  Vivifier vivifier_;
  Eliminator eliminator_;
  Random random_;

  Job reduction_;
  Job rephasing_;
  Job elimination_;
  Job matrix_review_;
  uint64_t conflicts_ = 0;
  uint64_t next_due_ = 0;
  Ticks earliest_ = 0;
  Ticks spent_ = 0;
  // The search ticks when the current job began.
  Ticks now_ = 0;
  // The matrix is not tried again before this many search ticks.
  Ticks matrix_rests_until_ = 0;
  // The relations that there were when the matrix was built.
  size_t matrix_relations_ = 0;
  // The matrix's counts at its last review.
  Ticks matrix_ticks_ = 0;
  uint64_t matrix_conflicts_ = 0;
};

}  // namespace xnfkit::solver::boolean
