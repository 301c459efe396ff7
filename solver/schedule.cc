#include "solver/schedule.h"

#include <algorithm>
#include <cassert>
#include <utility>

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
// Likewise until the formula has grown by one part in this many.
constexpr size_t kRemeasureAfterGrowthOf = 2;

// With many calls, each begins with the engine whose answers have been cheapest: for so many turns,
// or so many times that price. The others get a small share, so that their prices stay known.
constexpr double kTurnsByPrice = 4;
constexpr double kPatienceInPrices = 8;
constexpr double kTrialShare = 0.02;
// Until prices are known, the parity engine starts if this share of the literals stands in sums.
constexpr double kSumsForParity = 0.09;
// What the parity engine does not count of starting a search, by clauses and variables; and what an
// engine's first turn takes, with the search for gates.
constexpr Cost kRebuild{.fixed = 20'000, .per_item = 300};
constexpr Cost kFirstTurn{.fixed = 100'000, .per_item = 5000};

// On plain clauses under a counter's long XORs, glue gave nearly all the work to the parity engine,
// which was ten times slower. There the Boolean engine starts, and a call goes by price for about
// the time of a thousand conflicts of the other. With many columns it keeps half of the work after
// that.
constexpr size_t kPlainClausesPerSum = 10;
constexpr uint64_t kWideColumns = 512;
constexpr double kHeadStartPerSquaredColumn = 300;
constexpr double kLeastWideShare = 0.5;

EngineChoice WantedEngine(const Options& options) {
  return options.plain ? EngineChoice::kParity : options.engine;
}

}  // namespace

Schedule::Schedule(Context& context, const RootFormula& root, bool incremental)
    : context_(context), root_(root), incremental_(incremental) {
  if (context.many_calls)
    root.ForEachSince({}, [this](ClauseId /*id*/, ClauseView clause) { NoteShape(clause); });
  const EngineChoice wanted = WantedEngine(context.options);
  if (wanted != EngineChoice::kBoolean) AddParityEngineIfItFits();
  if (wanted != EngineChoice::kParity || entries_.empty())
    entries_.push_back({EngineChoice::kBoolean, DecisionOrder::kAuto});
  SetShares();
}

bool Schedule::Fits(const MatrixSize& size) const {
  const Options& options = context_.options;
  if (WantedEngine(options) == EngineChoice::kParity) return size.Bytes() <= kMaxMatrixBytes;
  return size.Bytes() <= kAutoMatrixBytes &&
         size.columns <= static_cast<uint64_t>(options.parity_columns);
}

void Schedule::AddParityEngineIfItFits() {
  const Options& options = context_.options;
  const MatrixSize size = ParityMatrixSize(options, root_, incremental_);
  const bool fits = Fits(size);
  measured_size_ = FormulaSize();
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

size_t Schedule::FormulaSize() const { return root_.mark().clauses + root_.variable_count(); }

// Takes the parity engine in when the formula has shrunk, and drops it when it has grown.
void Schedule::ReviewParityEngine() {
  if (root_.free_variable_count() <
      free_when_too_large_ - free_when_too_large_ / kRemeasureAfterOneIn)
    AddParityEngineIfItFits();
  if (!incremental_ || Find(EngineChoice::kParity) == nullptr ||
      FormulaSize() <= measured_size_ + measured_size_ / kRemeasureAfterGrowthOf) {
    return;
  }
  measured_size_ = FormulaSize();
  matrix_size_ = ParityMatrixSize(context_.options, root_, incremental_);
  if (Fits(matrix_size_)) return;
  free_when_too_large_ = std::max<size_t>(root_.free_variable_count(), 1);
  const Ticks ticks = TotalTicks();
  std::erase_if(entries_, [](const Entry& entry) { return entry.kind == EngineChoice::kParity; });
  dropped_ticks_ += ticks - TotalTicks();
  if (entries_.empty()) entries_.push_back({EngineChoice::kBoolean, DecisionOrder::kAuto});
  current_ = leader_ = 0;
}

double Schedule::RebuildCost(const Entry& entry) const {
  if (entry.engine == nullptr) return static_cast<double>(kFirstTurn(FormulaSize()));
  const std::pair<size_t, size_t> variables(root_.variable_count(), root_.free_variable_count());
  if (entry.kind == EngineChoice::kBoolean || entry.seen_variables == variables) return 0;
  return static_cast<double>(kRebuild(FormulaSize()));
}

void Schedule::NoteShape(ClauseView clause) {
  size_t longest = 0;
  for (const LineralView lineral : clause) longest = std::max(longest, lineral.variables.size());
  has_long_sum_ |= std::cmp_greater_equal(longest, context_.options.boolean_whole);
  if (longest + 1 == clause.words().size()) return;
  ++clause_count_;
  clauses_with_sums_ += longest > 1 ? 1 : 0;
}

bool Schedule::IsHashedCircuit() const {
  return context_.many_calls && incremental_ && has_long_sum_ &&
         kPlainClausesPerSum * clauses_with_sums_ < clause_count_;
}

const Schedule::Entry* Schedule::Cheapest() const {
  const Entry* best = nullptr;
  for (const Entry& entry : entries_) {
    if (entry.price.is_known() &&
        (best == nullptr || entry.price.TicksPerAnswer() < best->price.TicksPerAnswer())) {
      best = &entry;
    }
  }
  return best;
}

bool Schedule::GoesByPrice() const {
  if (!context_.many_calls) return false;
  const auto ticks = static_cast<double>(TotalTicks() - ticks_at_answer_);
  const auto columns = static_cast<double>(matrix_size_.columns);
  return ticks < kTurnsByPrice * static_cast<double>(context_.options.turn_ticks) ||
         ticks < patience_ ||
         (IsHashedCircuit() && ticks < kHeadStartPerSquaredColumn * columns * columns);
}

size_t Schedule::ChooseByPrice() {
  const Entry* best = Cheapest();
  double total = 0;
  for (const Entry& entry : entries_) total += entry.price.total_ticks();
  for (const Entry& entry : entries_) {
    if (entry.price.total_ticks() + RebuildCost(entry) < kTrialShare * total) best = &entry;
  }
  if (best == nullptr) {
    const bool has_sums = matrix_size_.sum_share >= kSumsForParity && !IsHashedCircuit();
    best = Find(has_sums ? EngineChoice::kParity : EngineChoice::kBoolean);
  }
  return best == nullptr ? 0 : best - entries_.data();
}

// Credit for the coming turn is counted in, so that the largest share starts.
size_t Schedule::ChooseByCredit() const {
  const auto claim = [this](const Entry& entry) {
    return entry.credit + (entry.share - (entry.engine == nullptr ? kTurnsToBuild : 0)) *
                              static_cast<double>(context_.options.turn_ticks);
  };
  return std::ranges::max_element(entries_, {}, claim) - entries_.begin();
}

std::optional<Schedule::Turn> Schedule::Next() {
  SettleLastTurn(/*answered=*/false);
  if (const Ticks claim = incremental_ ? 0 : decoder_.Claim(TotalTicks()); claim > 0)
    return Turn{decoder_, claim};
  ReviewParityEngine();
  const auto first_turn = static_cast<Ticks>(context_.options.turn_ticks);
  const bool by_price = GoesByPrice();
  if (!by_price) SetShares();
  current_ = by_price ? ChooseByPrice() : ChooseByCredit();
  if (by_price) leader_ = current_;
  Entry& entry = entries_[current_];
  surcharge_ = entry.engine != nullptr ? RebuildCost(entry) : 0;
  entry.seen_variables = {root_.variable_count(), root_.free_variable_count()};
  if (entry.engine == nullptr) Build(entry);
  if (entry.engine == nullptr) return std::nullopt;
  last_turn_ = by_price ? Basis::kPrice : Basis::kCredit;
  if (by_price) return Turn{*entry.engine, first_turn};
  const double grown =
      std::min(static_cast<double>(TotalTicks() - ticks_at_answer_) / kTurnsPerDoubling,
               static_cast<double>(first_turn) * kMaxTurnGrowth);
  return Turn{*entry.engine, std::max(first_turn, static_cast<Ticks>(grown * entry.share))};
}

void Schedule::NoteAnswer() {
  SettleLastTurn(/*answered=*/true);
  if (!context_.many_calls) return;
  ticks_at_answer_ = TotalTicks();
  if (const Entry* best = Cheapest()) patience_ = kPatienceInPrices * best->price.TicksPerAnswer();
}

void Schedule::SettleLastTurn(bool answered) {
  const Basis basis = std::exchange(last_turn_, Basis::kSettled);
  if (basis == Basis::kSettled) return;
  Entry& last = entries_[current_];
  // A turn counts for something even if the engine counted nothing, or the others would starve.
  const auto ticks = static_cast<double>(last.recent.Update(last.engine->progress()) + 1);
  last.price.NoteTurn(ticks + surcharge_, answered);
  if (basis == Basis::kPrice) return;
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
    if (IsHashedCircuit() && matrix_size_.columns > kWideColumns)
      parity_share = std::min(parity_share, 1 - kLeastWideShare);
  }
  if (boolean != nullptr) boolean->share = 1 - parity_share;
  if (first != nullptr) first->share = parity_share * (1 - csids_share);
  if (csids != nullptr) csids->share = parity_share * csids_share;
  leader_ = std::ranges::max_element(entries_, {}, &Entry::share) - entries_.begin();
}

void Schedule::Build(Entry& entry) {
  entry.engine = entry.kind == EngineChoice::kParity
                     ? MakeParityEngine(context_, root_, incremental_, entry.order)
                     : MakeBooleanEngine(context_, root_, incremental_ || context_.many_calls);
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
  NoteShape(clause);
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->AddClause(id, clause);
  }
}

void Schedule::Forget(std::span<const ClauseId> ids) {
  for (Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->Forget(ids);
    entry.seen_variables = {};
  }
}

void Schedule::Reorder() {
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->Reorder();
  }
}

void Schedule::Import(const Findings& findings) {
  for (const Entry& entry : entries_) {
    if (entry.engine != nullptr) entry.engine->Import(findings);
  }
}

Ticks Schedule::TotalTicks() const {
  Ticks total = dropped_ticks_;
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
