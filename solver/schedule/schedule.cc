#include "solver/schedule/schedule.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/log.h"
#include "solver/search/boolean/boolean_engine.h"
#include "solver/search/decoder/decoder.h"
#include "solver/search/enumerator/enumerator.h"
#include "solver/search/parity/parity_engine.h"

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

EngineChoice WantedEngine(const Options& options) {
  return options.plain ? EngineChoice::kParity : options.engine;
}

}  // namespace

Schedule::Schedule(Context& context, const ProblemModel& problem, bool incremental)
    : context_(context), problem_(problem), incremental_(incremental) {
  const EngineChoice wanted = WantedEngine(context.options);
  if (wanted == EngineChoice::kAuto && !incremental) {
    if (context.options.enumerate_inputs) specialists_.push_back(MakeEnumerator(context, problem));
    if (context.options.decode) specialists_.push_back(MakeDecoder(context, problem));
  }
  if (wanted != EngineChoice::kBoolean) AddParityEngineIfItFits();
  if (wanted != EngineChoice::kParity || contenders_.empty())
    contenders_.push_back({EngineChoice::kBoolean, DecisionOrder::kAuto});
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
  const MatrixSize size = ParityMatrixSize(options, problem_, incremental_);
  const bool fits = Fits(size);
  measured_size_ = problem_.size();
  if (fits != (free_when_too_large_ == 0)) {
    LogInfo("{} free variables and {} linerals: {}", size.columns, size.rows,
            fits ? "small enough now for the parity engine"
                 : "too large for the parity engine, using the Boolean engine");
  }
  free_when_too_large_ = fits ? 0 : std::max<size_t>(problem_.free_variable_count(), 1);
  if (!fits) return;
  matrix_size_ = size;
  for (DecisionOrder order : options.order == DecisionOrder::kAuto
                                 ? std::vector{DecisionOrder::kScore, DecisionOrder::kCsids}
                                 : std::vector{options.order}) {
    contenders_.push_back({EngineChoice::kParity, order});
  }
}

// Takes the parity engine in when the formula has shrunk, and drops it when it has grown.
void Schedule::ReviewParityEngine() {
  if (problem_.free_variable_count() <
      free_when_too_large_ - free_when_too_large_ / kRemeasureAfterOneIn)
    AddParityEngineIfItFits();
  if (!incremental_ || Find(EngineChoice::kParity) == nullptr ||
      problem_.size() <= measured_size_ + measured_size_ / kRemeasureAfterGrowthOf) {
    return;
  }
  measured_size_ = problem_.size();
  matrix_size_ = ParityMatrixSize(context_.options, problem_, incremental_);
  if (Fits(matrix_size_)) return;
  free_when_too_large_ = std::max<size_t>(problem_.free_variable_count(), 1);
  const Ticks ticks = TotalTicks();
  std::erase_if(contenders_,
                [](const Contender& contender) { return contender.kind == EngineChoice::kParity; });
  dropped_ticks_ += ticks - TotalTicks();
  if (contenders_.empty()) contenders_.push_back({EngineChoice::kBoolean, DecisionOrder::kAuto});
  current_ = leader_ = 0;
}

// Credit for the coming turn is counted in, so that the largest share starts.
size_t Schedule::ChooseByCredit() const {
  const auto claim = [this](const Contender& contender) {
    return contender.credit +
           (contender.share - (contender.engine == nullptr ? kTurnsToBuild : 0)) *
               static_cast<double>(context_.options.turn_ticks);
  };
  return std::ranges::max_element(contenders_, {}, claim) - contenders_.begin();
}

std::optional<Schedule::Turn> Schedule::Next() {
  SettleLastTurn(/*answered=*/false);
  if (incremental_) specialists_.clear();
  for (const std::unique_ptr<Specialist>& specialist : specialists_) {
    if (const Ticks claim = specialist->Claim(TotalTicks()); claim > 0)
      return Turn{*specialist, nullptr, claim};
  }
  ReviewParityEngine();
  const auto first_turn = static_cast<Ticks>(context_.options.turn_ticks);
  const bool by_price =
      pricing_.Applies(TotalTicks() - ticks_at_answer_, matrix_size_, incremental_);
  if (!by_price) SetShares();
  current_ = by_price ? pricing_.Choose(contenders_, matrix_size_, incremental_) : ChooseByCredit();
  if (by_price) leader_ = current_;
  Contender& contender = contenders_[current_];
  surcharge_ = contender.engine != nullptr ? pricing_.RebuildCost(contender) : 0;
  contender.seen_variables = {problem_.variable_count(), problem_.free_variable_count()};
  if (contender.engine == nullptr) Build(contender);
  if (contender.engine == nullptr) return std::nullopt;
  last_turn_ = by_price ? Basis::kPrice : Basis::kCredit;
  if (by_price) return Turn{*contender.engine, contender.engine.get(), first_turn};
  const double grown =
      std::min(static_cast<double>(TotalTicks() - ticks_at_answer_) / kTurnsPerDoubling,
               static_cast<double>(first_turn) * kMaxTurnGrowth);
  return Turn{*contender.engine, contender.engine.get(),
              std::max(first_turn, static_cast<Ticks>(grown * contender.share))};
}

void Schedule::NoteAnswer() {
  SettleLastTurn(/*answered=*/true);
  if (!context_.many_calls) return;
  ticks_at_answer_ = TotalTicks();
  pricing_.NoteAnswer(contenders_);
}

void Schedule::SettleLastTurn(bool answered) {
  const Basis basis = std::exchange(last_turn_, Basis::kSettled);
  if (basis == Basis::kSettled) return;
  Contender& last = contenders_[current_];
  // A turn counts for something even if the engine counted nothing, or the others would starve.
  const auto ticks = static_cast<double>(last.recent.Update(last.engine->progress()) + 1);
  last.price.NoteTurn(ticks + surcharge_, answered);
  if (basis == Basis::kPrice) return;
  for (Contender& contender : contenders_) contender.credit += contender.share * ticks;
  last.credit -= ticks;
}

Contender* Schedule::Find(EngineChoice kind, size_t index) {
  for (Contender& contender : contenders_) {
    if (contender.kind == kind && index-- == 0) return &contender;
  }
  return nullptr;
}

void Schedule::SetShares() {
  Contender* const boolean = Find(EngineChoice::kBoolean);
  Contender* const first = Find(EngineChoice::kParity);
  Contender* const csids = Find(EngineChoice::kParity, 1);
  const double csids_share = csids == nullptr ? 0 : CsidsShare(first->recent, csids->recent);
  double parity_share = first == nullptr ? 0 : 1;
  if (first != nullptr && boolean != nullptr) {
    const Contender& best = csids_share > 0.5 ? *csids : *first;
    parity_share -= std::max(BooleanShare(best.recent, best.order, boolean->recent, matrix_size_),
                             pricing_.LeastBooleanShare(matrix_size_, incremental_));
  }
  if (boolean != nullptr) boolean->share = 1 - parity_share;
  if (first != nullptr) first->share = parity_share * (1 - csids_share);
  if (csids != nullptr) csids->share = parity_share * csids_share;
  leader_ = std::ranges::max_element(contenders_, {}, &Contender::share) - contenders_.begin();
}

void Schedule::Build(Contender& contender) {
  contender.engine =
      contender.kind == EngineChoice::kParity
          ? MakeParityEngine(context_, problem_, incremental_, contender.order)
          : MakeBooleanEngine(context_, problem_, incremental_ || context_.many_calls);
  if (contender.engine != nullptr && !assumptions_.empty()) contender.engine->Assume(assumptions_);
}

void Schedule::Share(const Findings& findings) {
  for (const Contender& contender : contenders_) {
    if (&contender == &contenders_[current_] || contender.engine == nullptr) continue;
    contender.engine->Import(findings);
    context_.statistics.shared_clauses += findings.units.size() + findings.short_clauses.size();
  }
}

void Schedule::Assume(std::span<const Lineral> assumptions) {
  if (std::ranges::equal(assumptions, assumptions_)) return;
  assert(incremental_);
  assumptions_.assign(assumptions.begin(), assumptions.end());
  for (const Contender& contender : contenders_) {
    if (contender.engine != nullptr) contender.engine->Assume(assumptions);
  }
}

void Schedule::AddClause(ClauseId id, ClauseView clause) {
  assert(incremental_);
  pricing_.NoteClause(clause);
  for (const Contender& contender : contenders_) {
    if (contender.engine != nullptr) contender.engine->AddClause(id, clause);
  }
}

void Schedule::Forget(std::span<const ClauseId> ids) {
  for (Contender& contender : contenders_) {
    if (contender.engine != nullptr) contender.engine->Forget(ids);
    contender.seen_variables = {};
  }
}

void Schedule::Reorder() {
  for (const Contender& contender : contenders_) {
    if (contender.engine != nullptr) contender.engine->Reorder();
  }
}

void Schedule::Import(const Findings& findings) {
  for (const Contender& contender : contenders_) {
    if (contender.engine != nullptr) contender.engine->Import(findings);
  }
}

Ticks Schedule::TotalTicks() const {
  Ticks total = dropped_ticks_;
  for (const Contender& contender : contenders_)
    total += contender.engine != nullptr ? contender.engine->progress().ticks : 0;
  return total;
}

bool Schedule::IsBestLeftWhole() const {
  return std::ranges::any_of(specialists_, &Specialist::IsNearAnAnswer);
}

EngineProgress Schedule::progress() const {
  EngineProgress progress = leader() != nullptr ? leader()->progress() : EngineProgress();
  progress.ticks = TotalTicks();
  return progress;
}

}  // namespace xnfkit::solver
