#include "solver/boolean/inprocessor.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/boolean/reduce.h"
#include "solver/boolean/walker.h"

namespace xnfkit::solver::boolean {
namespace {

constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();

}  // namespace

Inprocessor::Inprocessor(Database& database, GaussMatrix& matrix, Decider& decider,
                         Propagator& propagator, Analyzer& analyzer, bool may_eliminate)
    : database_(database),
      options_(database.context.options),
      matrix_(matrix),
      decider_(decider),
      vivifier_(database, propagator, analyzer),
      eliminator_(database),
      random_(options_.seed) {
  const auto interval = static_cast<uint64_t>(options_.boolean_interval);
  reduction_.due = interval;
  rephasing_.due = options_.boolean_rephase ? interval : kNever;
  elimination_.due = may_eliminate && options_.boolean_eliminate ? interval * 0.25 : kNever;
  matrix_review_.due = options_.boolean_gauss ? 0 : kNever;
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
  if (next_due_ > conflicts_)
    earliest_ = database_.ticks + Ticks{database_.arena.end()} * options_.boolean_interval / 50;
}

void Inprocessor::Continue(Ticks pause) {
  const Ticks start = database_.ticks;
  eliminator_.Continue(pause);
  spent_ += database_.ticks - start;
}

void Inprocessor::RunReduction() {
  const Period period = Reschedule(reduction_, 1 * std::pow(1.0 + reduction_.runs, 0.5));
  if (options_.boolean_vivify) vivifier_.Run(database_.ticks + period.ticks * 0.15);
  Reduce(database_, period.conflicts);
}

void Inprocessor::RunRephasing() {
  const Period period = Reschedule(rephasing_, 1 * (2.0 + rephasing_.runs));
  if (decider_.Rephase() && options_.boolean_walk && database_.relations.size() == 0) {
    Walk(database_, random_, period.ticks * 0.1, decider_.phases());
  }
}

void Inprocessor::BeginElimination() {
  const Period period =
      Reschedule(elimination_, 2.0 * (1 + elimination_.runs) * (1 + elimination_.runs));
  // The matrix must not assign an atom that is gone.
  if (!matrix_.empty()) matrix_review_.due = 0;
  matrix_.Clear();
  eliminator_.Begin(period.ticks / 10 + 300 * Ticks{database_.arena.end()});
}

void Inprocessor::ReviewMatrix() {
  Reschedule(matrix_review_, 1e6);
  if (matrix_.BuildCost() < 10000) matrix_.Build();
}

}  // namespace xnfkit::solver::boolean
