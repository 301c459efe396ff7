#include "solver/simplify/simplifier.h"

#include <memory>
#include <utility>

#include "common/log.h"
#include "formats/linerals.h"
#include "solver/simplify/bounds/bound_finder.h"
#include "solver/simplify/counters/user_bound.h"
#include "solver/simplify/gates/gate_finder.h"
#include "solver/simplify/gates/gate_passes.h"
#include "solver/simplify/parities/elimination.h"
#include "solver/simplify/parities/recovery.h"

namespace xnfkit::solver {
namespace {

constexpr int kMaxAttempts = 4;
// See AreWorthKeeping. Judged on Latin squares, matchings and pigeonhole formulas.
constexpr size_t kFewEntries = 10000;
constexpr size_t kTrialWorkPerEntry = 40;
// What the passes take as a rule, by the problem's clauses.
constexpr Ticks kScanClause = 5;
constexpr Ticks kFindGatesByClause = 150;
constexpr Ticks kFindBoundByClause = 250;
constexpr Ticks kFindCounterByClause = 100;
constexpr Ticks kProveCounterByStep = 400;
constexpr Cost kCounterBudget{.fixed = 10'000'000, .per_item = 10 * kFindCounterByClause};
constexpr Cost kBoundBudget{.fixed = 10'000'000, .per_item = 20 * kFindBoundByClause};

}  // namespace

Outcome Simplifier::Simplify() {
  if (!propagation_.is_refuted() && RecoverParities() && propagation_.Run()) SimplifyGates();
  return propagation_.is_refuted() ? Outcome::kUnsatisfiable : Outcome::kUnknown;
}

void Simplifier::Forget(std::span<const ClauseId> ids) {
  problem_.Forget(ids);
  propagation_.Reset();
  recovered_clauses_ = problem_.clauses().size();
  gates_mark_.reset();
}

// This and the two that follow return false if they are interrupted.
bool Simplifier::RecoverParities() {
  ClauseStore& clauses = problem_.clauses();
  if (!context_.options.plain && clauses.size() > recovered_clauses_ + 1 &&
      !(recovered_clauses_ == 0 ? RecoverFrom(clauses, true) : RecoverFromLateClauses())) {
    return false;
  }
  recovered_clauses_ = clauses.size();
  exactly_one_attempts_ = 0;
  return true;
}

// Looks at the new clauses alone, so that it costs what they do.
bool Simplifier::RecoverFromLateClauses() {
  ClauseStore& clauses = problem_.clauses();
  ClauseStore late;
  std::vector<ClauseIndex> indices;
  for (ClauseIndex index = recovered_clauses_; index < clauses.size(); ++index) {
    if (clauses.is_removed(index)) continue;
    late.Add(clauses.id(index), clauses[index]);
    indices.push_back(index);
  }
  // Gates and the trial of exactly-one constraints take time for the whole problem.
  const bool is_finished = RecoverFrom(late, late.size() >= recovered_clauses_);
  for (ClauseIndex index = 0; index < indices.size(); ++index) {
    if (late.is_removed(index)) clauses.Remove(indices[index]);
  }
  return is_finished;
}

bool Simplifier::RecoverFrom(ClauseStore& clauses, bool is_thorough) {
  const Options& options = context_.options;
  if (is_thorough) gate_attempts_left_ = kMaxAttempts;
  std::vector<LoggedClause> parities;
  const auto adopt_parities = [&](bool is_finished) {
    for (const LoggedClause& parity : std::exchange(parities, {}))
      problem_.AddClause(parity.id, parity.clause);
    return is_finished;
  };
  if (options.recover_xors && !adopt_parities(RecoverXors(context_, clauses, parities)))
    return false;
  if (!options.recover_exactly_one || !is_thorough || exactly_one_attempts_++ >= kMaxAttempts)
    return true;
  const auto is_worthwhile = [this](const std::vector<Lineral>& sums) {
    return AreWorthKeeping(sums);
  };
  return adopt_parities(RecoverExactlyOnes(context_, clauses, is_worthwhile, parities));
}

// Implied equations can save a search exponential work, but a large system of them fills in and
// slows every step: a Latin square of order 22 took 2.6 times as long. That has to refute at once.
bool Simplifier::AreWorthKeeping(const std::vector<Lineral>& sums) {
  size_t entries = 0;
  for (const Lineral& sum : sums) entries += sum.variables.size();
  if (entries <= kFewEntries) return true;
  std::vector<Lineral> zeros = problem_.pending_zeros();
  for (const Lineral& zero : zeros) entries += zero.variables.size();
  for (const Lineral& sum : sums) zeros.push_back(CopyOf(NegationOf(sum)));
  return IsQuicklyRefuted(context_, problem_.variable_count(), zeros, kTrialWorkPerEntry * entries);
}

// Later clauses and assumptions may read any gate, so none is taken out where those are expected.
void Simplifier::SimplifyGates() {
  const Options& options = context_.options;
  const bool takes_out =
      options.drop_unread_gates && !context_.is_incremental && !context_.many_calls;
  if (gate_attempts_left_ == 0 || (!options.merge_gates && !takes_out)) return;
  --gate_attempts_left_;
  Ticks ticks = 0;
  if (UpdateGates(ticks) == nullptr) return;
  if (options.merge_gates && !(MergeGates(context_, problem_) && propagation_.Run())) return;
  if (takes_out) TakeOutUnreadGates(context_, problem_);
  gate_attempts_left_ = 0;
}

const Gates* Simplifier::UpdateGates(Ticks& ticks) {
  std::shared_ptr<const Gates>& known = problem_.structure().gates;
  if (gates_mark_ == problem_.mark() && known->atoms.named_variables() == problem_.variable_count())
    return known.get();
  std::optional<Gates> gates = FindGates(context_, problem_, ticks);
  if (!gates) return nullptr;
  known = std::make_shared<Gates>(*std::move(gates));
  gates_mark_ = problem_.mark();
  context_.statistics.gates = known->list.size();
  return known.get();
}

const LinearForms* Simplifier::UpdateLinearForms(Ticks& ticks) {
  const Options& options = context_.options;
  std::optional<LinearForms>& forms = problem_.structure().linear_forms;
  if (forms) return &*forms;
  if (options.plain || (!options.lift_gates && !options.complete_gates)) return &forms.emplace();
  if (UpdateGates(ticks) == nullptr) return nullptr;
  forms.emplace();
  if (options.lift_gates) ticks += LiftGates(context_, problem_, *forms);
  if (options.complete_gates) ticks += CompleteGates(context_, problem_, *forms);
  return &*forms;
}

// A look takes a pass over all clauses, so the next waits until they have doubled.
void Simplifier::RecoverCounter(Ticks& ticks) {
  if (PriceOfLimit() == 0) return;
  Interruption interruption(context_, kCounterBudget(problem_.mark().clauses));
  const std::optional<UserBound> found = FindUserBound(problem_, interruption);
  ticks += interruption.spent();
  if (interruption.happened()) return;
  counter_clauses_ = problem_.mark().clauses;
  if (!found) return;
  if (!context_.is_incremental) {
    LogInfo("a counter allows at most {} of {} literals{}", found->most, found->total,
            context_.fresh_variable ? "" : "; with --extended the search can use that");
  }
  if (!context_.fresh_variable) return;
  const uint64_t steps = context_.statistics.lemmas;
  problem_.limits().push_back(found->prove(context_));
  ticks += kProveCounterByStep * (context_.statistics.lemmas - steps);
  ++context_.statistics.recovered_counters;
}

const CountLimit* Simplifier::UpdateLimit(std::span<const Lineral> assumptions, Ticks& ticks) {
  if (const CountLimit* limit = problem_.MainLimit(assumptions)) return limit;
  RecoverCounter(ticks);
  return problem_.MainLimit(assumptions);
}

const WeightBound* Simplifier::UpdateBound(std::span<const Lineral> assumptions, Ticks& ticks) {
  std::optional<WeightBound>& bound = problem_.structure().bound;
  bound.reset();
  if (problem_.goal() && problem_.goal()->is_probe) return nullptr;
  if (const CountLimit* limit = UpdateLimit(assumptions, ticks))
    return &bound.emplace(WeightBoundOf(problem_, *limit));
  if (problem_.goal()) return nullptr;
  ticks += kScanClause * problem_.mark().clauses;
  if (problem_.SumShare() == 0) return nullptr;
  Interruption interruption(context_, kBoundBudget(problem_.size()));
  bound = FindWeightBound(problem_, assumptions, random_, interruption);
  ticks += interruption.spent();
  return bound ? &*bound : nullptr;
}

Ticks Simplifier::PriceOfGates() const {
  return gates_mark_ == problem_.mark() ? 0 : kFindGatesByClause * problem_.mark().clauses;
}

Ticks Simplifier::PriceOfLimit() const {
  const size_t clauses = problem_.mark().clauses;
  const bool looks = context_.options.recover_counters && problem_.limits().empty() &&
                     !problem_.goal() && clauses > 2 * counter_clauses_;
  return looks ? kFindCounterByClause * clauses : 0;
}

Ticks Simplifier::PriceOfBound() const {
  const bool is_told = !problem_.limits().empty() || problem_.goal();
  return (is_told ? kScanClause : kFindBoundByClause) * problem_.mark().clauses;
}

}  // namespace xnfkit::solver
