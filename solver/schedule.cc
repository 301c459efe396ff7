#include "solver/schedule.h"

#include <algorithm>
#include <cassert>

#include "common/log.h"
#include "solver/boolean/boolean_engine.h"
#include "solver/parity/parity_engine.h"

namespace xnfkit::solver {
namespace {

// For a matrix that auto chooses, and for one that the user insists on.
constexpr uint64_t kAutoMatrixBytes = uint64_t{256} << 20;
constexpr uint64_t kMaxMatrixBytes = uint64_t{4} << 30;

// Turns grow with the run, since each change of engine empties the caches.
constexpr double kTurnsPerDoubling = 16;
constexpr double kMaxTurnGrowth = 100;
// An engine saves up for its own construction, so a short run builds only the likely winner.
// Without that, cubes spent a third of their time building engines that then lost.
constexpr double kTurnsToBuild = 12;
// Measuring the matrix takes a pass over the formula, so it waits until one free variable in this
// many has gone.
constexpr size_t kRemeasureAfterOneIn = 10;

EngineChoice WantedEngine(const Options& options) {
  return options.plain ? EngineChoice::kParity : options.engine;
}

}  // namespace

Schedule::Schedule(Context& context, const RootFormula& root, bool incremental)
    : context_(context), root_(root), incremental_(incremental) {
  const EngineChoice wanted = WantedEngine(context.options);
  if (wanted != EngineChoice::kBoolean) AddParityEngineIfItFits();
  if (wanted != EngineChoice::kParity || entries_.empty())
    entries_.push_back({EngineChoice::kBoolean, DecisionOrder::kAuto});
  SetShares();
}

void Schedule::AddParityEngineIfItFits() {
  const Options& options = context_.options;
  const MatrixSize size = ParityMatrixSize(options, root_, incremental_);
  const bool fits = WantedEngine(options) == EngineChoice::kParity
                        ? size.Bytes() <= kMaxMatrixBytes
                        : size.Bytes() <= kAutoMatrixBytes &&
                              size.columns <= static_cast<uint64_t>(options.parity_columns);
  if (fits != (free_when_too_large_ == 0)) {
    LogInfo("{} free variables and {} linerals: {}", size.columns, size.rows,
            fits ? "small enough now for the parity engine"
                 : "too large for the parity engine, using the Boolean engine");
  }
  free_when_too_large_ = fits ? 0 : std::max<size_t>(root_.free_variable_count(), 1);
  if (!fits) return;
  matrix_size_ = size;
  for (DecisionOrder order : options.order == DecisionOrder::kAuto
                                 ? std::vector{DecisionOrder::kScore, DecisionOrder::kCsids}
                                 : std::vector{options.order}) {
    entries_.push_back({EngineChoice::kParity, order});
  }
}

std::optional<Schedule::Turn> Schedule::Next() {
  SettleLastTurn();
  if (root_.free_variable_count() <
      free_when_too_large_ - free_when_too_large_ / kRemeasureAfterOneIn)
    AddParityEngineIfItFits();
  SetShares();

  // Credit for the coming turn is counted in, so that the largest share starts.
  const auto first_turn = static_cast<double>(context_.options.turn_ticks);
  const auto claim = [first_turn](const Entry& entry) {
    return entry.credit +
           (entry.share - (entry.engine == nullptr ? kTurnsToBuild : 0)) * first_turn;
  };
  current_ = std::ranges::max_element(entries_, {}, claim) - entries_.begin();
  Entry& entry = entries_[current_];
  if (entry.engine == nullptr) Build(entry);
  if (entry.engine == nullptr) return std::nullopt;
  const double grown =
      std::min(static_cast<double>(TotalTicks()) / kTurnsPerDoubling, first_turn * kMaxTurnGrowth);
  return Turn{*entry.engine, static_cast<Ticks>(std::max(first_turn, grown * entry.share))};
}

void Schedule::SettleLastTurn() {
  Entry& last = entries_[current_];
  if (last.engine == nullptr) return;
  // A turn counts for something even if the engine counted nothing, or the others would starve.
  const auto ticks = static_cast<double>(last.recent.Update(last.engine->progress()) + 1);
  for (Entry& entry : entries_) entry.credit += entry.share * ticks;
  last.credit -= ticks;
}

Schedule::Entry* Schedule::Find(EngineChoice kind, size_t index) {
  for (Entry& entry : entries_) {
    if (entry.kind == kind && index-- == 0) return &entry;
  }
  return nullptr;
}

void Schedule::SetShares() {
  Entry* const boolean = Find(EngineChoice::kBoolean);
  Entry* const first = Find(EngineChoice::kParity);
  Entry* const csids = Find(EngineChoice::kParity, 1);
  const double csids_share = csids == nullptr ? 0 : CsidsShare(first->recent, csids->recent);
  double parity_share = first == nullptr ? 0 : 1;
  if (first != nullptr && boolean != nullptr) {
    const Entry& best = csids_share > 0.5 ? *csids : *first;
    parity_share -= BooleanShare(best.recent, best.order, boolean->recent, matrix_size_);
  }
  if (boolean != nullptr) boolean->share = 1 - parity_share;
  if (first != nullptr) first->share = parity_share * (1 - csids_share);
  if (csids != nullptr) csids->share = parity_share * csids_share;
  leader_ = std::ranges::max_element(entries_, {}, &Entry::share) - entries_.begin();
}

void Schedule::Build(Entry& entry) {
  entry.engine = entry.kind == EngineChoice::kParity
                     ? MakeParityEngine(context_, root_, incremental_, entry.order)
                     : MakeBooleanEngine(context_, root_, incremental_);
  if (entry.engine != nullptr && !assumptions_.empty()) entry.engine->Assume(assumptions_);
}

void Schedule::Share(const Findings& findings) {
  for (const Entry& entry : entries_) {
    if (&entry == &entries_[current_] || entry.engine == nullptr) continue;
    entry.engine->Import(findings);
    context_.statistics.shared_clauses += findings.units.size() + findings.short_clauses.size();
  }
}

void Schedule::Assume(std::span<const Lineral> assumptions) {
  if (std::ranges::equal(assumptions, assumptions_)) return;
  assert(incremental_);
  assumptions_.assign(assumptions.begin(), assumptions.end());
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->Assume(assumptions);
  }
}

void Schedule::AddClause(ClauseId id, ClauseView clause) {
  assert(incremental_);
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->AddClause(id, clause);
  }
}

void Schedule::Import(const Findings& findings) {
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->Import(findings);
  }
}

Ticks Schedule::TotalTicks() const {
  Ticks total = 0;
  for (const Entry& entry : entries_)
    total += entry.engine != nullptr ? entry.engine->progress().ticks : 0;
  return total;
}

EngineProgress Schedule::progress() const {
  EngineProgress progress = leader() != nullptr ? leader()->progress() : EngineProgress();
  progress.ticks = TotalTicks();
  return progress;
}

}  // namespace xnfkit::solver
