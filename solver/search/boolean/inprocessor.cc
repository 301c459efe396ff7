#include "solver/search/boolean/inprocessor.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "solver/search/boolean/reduce.h"
#include "solver/search/boolean/walker.h"

namespace xnfkit::solver::boolean {
namespace {

constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();
// The constants here were tuned on random formulas, sparse XNF, ciphers and miters.
// Of the search's work since the job last ran.
constexpr Ticks kVivifyPercent = 12;
constexpr Ticks kWalkPercent = 10;
constexpr Ticks kEliminatePercent = 10;
// On top of that share: enough to finish a first round on most formulas.
constexpr Ticks kEliminateTicksPerWord = 300;
// Fewer conflicts than this cannot show whether the matrix pays.
constexpr uint64_t kMinMatrixSample = 100;
// The length of the matrix's trial, in units of boolean_interval.
constexpr double kMatrixTrial = 0.2;
// A matrix that adds only this much work stays, whatever it has found: its use may come late. On a
// circuit under 30 random XORs, dropping it took 80,000 conflicts instead of 3,000.
constexpr double kToleratedMatrixWork = 0.1;
// With the default boolean_interval, a job waits for about 30 times its own cost.
constexpr Ticks kIntervalPerAmortization = 32;
// Local search makes no headway against parities, unless there are this many atoms to each.
constexpr size_t kAtomsPerRelationForWalk = 20;

}  // namespace

Inprocessor::Inprocessor(Database& database, GaussMatrix& matrix, Decider& decider,
                         Propagator& propagator, Analyzer& analyzer, bool incremental)
    : database_(database),
      options_(database.context.options),
      matrix_(matrix),
      decider_(decider),
      vivifier_(database, propagator, analyzer),
      eliminator_(database, incremental),
      random_(options_.seed) {
  const auto interval = static_cast<uint64_t>(options_.boolean_interval);
  reduction_.due = interval;
  rephasing_.due = options_.boolean_rephase ? interval : kNever;
  elimination_.due = options_.boolean_eliminate ? 1 : kNever;
  matrix_review_.due = options_.boolean_gauss ? 1 : kNever;
  earliest_ = database_.ticks + Amortized(database_.arena.word_count());
}

Ticks Inprocessor::Amortized(Ticks cost) const {
  return cost * static_cast<Ticks>(options_.boolean_interval) / kIntervalPerAmortization;
}

Inprocessor::Period Inprocessor::Reschedule(Job& job, double intervals) {
  const Period period = {conflicts_ - job.last_conflicts, now_ - job.last_search_ticks};
  const double distance = intervals * static_cast<double>(options_.boolean_interval);
  job = {.runs = job.runs + 1,
         .due = conflicts_ + 1 + static_cast<uint64_t>(distance),
         .last_conflicts = conflicts_,
         .last_search_ticks = now_};
  return period;
}

void Inprocessor::RunNext() {
  assert(database_.trail.level() == 0 && !is_busy());
  now_ = search_ticks();
  if (conflicts_ >= elimination_.due) {
    BeginElimination();
  } else if (conflicts_ >= reduction_.due) {
    RunReduction();
  } else if (conflicts_ >= rephasing_.due) {
    RunRephasing();
  } else if (conflicts_ >= matrix_review_.due) {
    ReviewMatrix();
  }
  spent_ = database_.ticks - now_;
  next_due_ = std::min({reduction_.due, rephasing_.due, elimination_.due, matrix_review_.due});
  // Every job passes over the whole formula, and costs the trail.
  if (next_due_ > conflicts_) {
    earliest_ = database_.ticks + Amortized(database_.arena.word_count());
  }
}

void Inprocessor::Continue(Ticks pause) {
  const Ticks start = database_.ticks;
  eliminator_.Continue(pause);
  spent_ += database_.ticks - start;
}

void Inprocessor::NoteGrowth() {
  if (matrix_.empty() || matrix_relations_ == database_.relations.size()) return;
  matrix_.Clear();
  matrix_review_.due = std::min(matrix_review_.due, conflicts_ + 1);
  next_due_ = std::min(next_due_, matrix_review_.due);
}

void Inprocessor::RunReduction() {
  const Period period = Reschedule(reduction_, std::sqrt(1 + reduction_.runs));
  if (options_.boolean_vivify) vivifier_.Run(database_.ticks + period.ticks * kVivifyPercent / 100);
  Reduce(database_, period.conflicts);
}

void Inprocessor::RunRephasing() {
  const Period period = Reschedule(rephasing_, 2 + rephasing_.runs);
  const bool has_few_relations =
      kAtomsPerRelationForWalk * database_.relations.size() < database_.atom_count();
  if (decider_.Rephase() && options_.boolean_walk && has_few_relations) {
    Walk(database_, random_, period.ticks * kWalkPercent / 100, decider_.phases());
  }
}

void Inprocessor::BeginElimination() {
  const Period period =
      Reschedule(elimination_, 2 * (1 + elimination_.runs) * (1 + elimination_.runs));
  // The matrix must not assign an atom that is gone.
  if (!matrix_.empty()) matrix_review_.due = 0;
  matrix_.Clear();
  eliminator_.Begin(period.ticks * kEliminatePercent / 100 +
                    kEliminateTicksPerWord * database_.arena.word_count());
}

// A conflict that only the matrix sees would have taken several to find. The exponent is fitted to
// runs with and without the matrix on ciphers and random formulas.
bool Inprocessor::MatrixPays(Period period) const {
  const double share = static_cast<double>(matrix_.conflicts() - matrix_conflicts_) /
                       static_cast<double>(period.conflicts + 1);
  const double conflicts_left = (1 - share) * (1 - share) * (1 - share) * (1 - share) * (1 - share);
  const Ticks other_ticks = period.ticks - (matrix_.ticks() - matrix_ticks_);
  return conflicts_left * static_cast<double>(period.ticks) <
         (1 + kToleratedMatrixWork) * static_cast<double>(other_ticks);
}

// A trial is short, and one that fails is repeated ever more rarely.
void Inprocessor::ReviewMatrix() {
  const size_t rows = database_.relations.size();
  const Period period = Reschedule(matrix_review_, matrix_.empty() ? kMatrixTrial : 1);
  if (!matrix_.empty()) {
    if (!MatrixPays(period)) {
      matrix_.Clear();
      matrix_rests_until_ = 2 * now_ + Amortized(period.ticks);
    }
  } else if (rows > 1 && rows <= GaussMatrix::kMaxRows &&
             now_ >= matrix_rests_until_ + Amortized(matrix_.BuildCost())) {
    matrix_.Build();
    matrix_relations_ = rows;
  }
  if (!matrix_.empty()) {
    matrix_review_.due = std::max(matrix_review_.due, conflicts_ + kMinMatrixSample);
  }
  matrix_ticks_ = matrix_.ticks();
  matrix_conflicts_ = matrix_.conflicts();
}

}  // namespace xnfkit::solver::boolean
