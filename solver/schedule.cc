#include "solver/schedule.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "common/log.h"
#include "solver/boolean/boolean_engine.h"
#include "solver/parity/parity_engine.h"

namespace xnfkit::solver {
namespace {

// For a matrix that auto chooses, and for one that the user insists on.
constexpr uint64_t kAutoMatrixBytes = uint64_t{256} << 20;
constexpr uint64_t kMaxMatrixBytes = uint64_t{4} << 30;

// Turns grow with the run, since each change of engine empties the caches.
constexpr Ticks kTurnsPerDoubling = 16;
constexpr Ticks kMaxTurnGrowth = 100;

EngineChoice WantedEngine(const Options& options) {
  return options.plain ? EngineChoice::kParity : options.engine;
}

}  // namespace

Schedule::Schedule(Context& context, const RootFormula& root, bool incremental)
    : context_(context), root_(root), incremental_(incremental) {
  ConsiderParityEngine();
  SetShares();
}

Schedule::Turn Schedule::Next() {
  if (current_ != nullptr) Settle(*current_);
  if (root_.free_variable_count() < free_when_too_large_ - free_when_too_large_ / 10)
    ConsiderParityEngine();
  SetShares();

  const bool parity_is_next =
      boolean_.share == 0 || (parity_.share > 0 && parity_.virtual_time <= boolean_.virtual_time);
  current_ = parity_is_next ? &parity_ : &boolean_;
  if (current_->engine == nullptr) Build(*current_);

  const Ticks first_turn = context_.options.turn_ticks;
  const Ticks total = parity_.progress.ticks + boolean_.progress.ticks;
  const Ticks grown = std::min(total / kTurnsPerDoubling, first_turn * kMaxTurnGrowth);
  return {*current_->engine, std::max(first_turn, static_cast<Ticks>(grown * current_->share))};
}

void Schedule::Settle(Seat& seat) {
  const EngineProgress now = seat.engine->progress();
  // A turn counts for something even if the engine counted nothing, or the other would starve.
  seat.virtual_time += static_cast<double>(now.ticks - seat.progress.ticks + 1) / seat.share;
  seat.progress = now;
}

void Schedule::ConsiderParityEngine() {
  const Options& options = context_.options;
  const EngineChoice wanted = WantedEngine(options);
  if (wanted == EngineChoice::kBoolean) return;
  const MatrixSize size = ParityMatrixSize(options, root_, incremental_);
  parity_fits_ = wanted == EngineChoice::kParity
                     ? size.Bytes() <= kMaxMatrixBytes
                     : size.Bytes() <= kAutoMatrixBytes &&
                           size.columns <= static_cast<uint64_t>(options.parity_columns);
  if (parity_fits_ != (free_when_too_large_ == 0)) {
    LogInfo(absl::StrCat(size.columns, " free variables and ", size.rows, " linerals: ",
                         parity_fits_
                             ? "small enough now for the parity engine"
                             : "too large for the parity engine, using the Boolean engine"));
  }
  free_when_too_large_ = parity_fits_ ? 0 : std::max<size_t>(root_.free_variable_count(), 1);
  parity_.virtual_time = boolean_.virtual_time;
}

void Schedule::SetShares() {
  if (!parity_fits_) {
    parity_.share = 0;
  } else if (WantedEngine(context_.options) == EngineChoice::kParity) {
    parity_.share = 1;
  } else {
    parity_.share = 0.5;
  }
  boolean_.share = 1 - parity_.share;
}

void Schedule::Build(Seat& seat) {
  seat.engine =
      (&seat == &parity_ ? MakeParityEngine : MakeBooleanEngine)(context_, root_, incremental_);
  if (!assumptions_.empty()) seat.engine->Assume(assumptions_);
}

void Schedule::Share(const Findings& findings) {
  const Seat& other = current_ == &parity_ ? boolean_ : parity_;
  if (other.engine == nullptr || other.share == 0) return;
  other.engine->Import(findings);
  context_.statistics.shared_clauses += findings.units.size() + findings.short_clauses.size();
}

void Schedule::Assume(std::span<const Lineral> assumptions) {
  if (std::ranges::equal(assumptions, assumptions_)) return;
  assumptions_.assign(assumptions.begin(), assumptions.end());
  for (const Seat* seat : {&parity_, &boolean_}) {
    if (seat->engine != nullptr) seat->engine->Assume(assumptions);
  }
}

void Schedule::AddClause(ClauseId id, ClauseView clause) {
  for (const Seat* seat : {&parity_, &boolean_}) {
    if (seat->engine != nullptr) seat->engine->AddClause(id, clause);
  }
}

void Schedule::Import(const Findings& findings) {
  for (const Seat* seat : {&parity_, &boolean_}) {
    if (seat->engine != nullptr) seat->engine->Import(findings);
  }
}

EngineChoice Schedule::leading_engine() const {
  return parity_.share >= boolean_.share ? EngineChoice::kParity : EngineChoice::kBoolean;
}

EngineProgress Schedule::progress() const {
  EngineProgress progress = leader() != nullptr ? leader()->progress() : EngineProgress();
  progress.ticks = 0;
  for (const Seat* seat : {&parity_, &boolean_}) {
    if (seat->engine != nullptr) progress.ticks += seat->engine->progress().ticks;
  }
  return progress;
}

}  // namespace xnfkit::solver
