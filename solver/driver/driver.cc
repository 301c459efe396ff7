#include "solver/driver/driver.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/core/interruption.h"

namespace xnfkit::solver {
namespace {

// Shorter clauses do not repay the attempt to shorten them: this is four literals.
constexpr size_t kWordsWorthShortening = 8;

// The variables keep their numbers unless most of the numbers up to the largest are unused.
Variable VariablesToKeep(const ClauseList& clauses) {
  // Tables of this many entries cost less than renaming would.
  constexpr uint64_t kAlwaysKept = 4096;
  Variable largest = 0;
  uint64_t words = 0;
  for (size_t i = 0; i < clauses.size(); ++i) {
    words += clauses[i].words().size();
    for (LineralView lineral : clauses[i]) {
      if (!lineral.variables.empty()) largest = std::max(largest, lineral.variables.back());
    }
  }
  return largest <= kAlwaysKept + words ? largest : 0;
}

}  // namespace

Driver::Driver(const Options& options, std::shared_ptr<const ClauseList> clauses,
               ProofWriter* proof)
    : context_(options), clauses_{std::move(clauses)} {
  context_.variables.KeepFirst(VariablesToKeep(*clauses_.input));
  context_.proof.SetWriter(proof);
  context_.proof.TakeIds(clauses_.size());
  problem_.GrowTo(context_.variables.size());
  if (context_.variables.size() > 0) {
    problem_.AddInput(*clauses_.input);
    loaded_ = clauses_.size();
  }
}

void Driver::ExpectManyCalls() {
  assert(!team_ && !context_.many_calls);
  context_.many_calls = true;
  context_.proof.TakeIds(kLastLateClause - clauses_.input->size());
  if (context_.variables.size() > 0) return;
  // One high variable, such as those of a cardinality constraint, must not shuffle the others.
  for (const Variable variable : OccurringVariables(*clauses_.input))
    context_.variables.ToInner(variable);
}

// Variables that come in order keep their numbers, unless an assumption gets ahead of them.
void Driver::AddClause(ClauseView clause) {
  clauses_.late.Add(clause);
  for (const LineralView lineral : clause) {
    for (const Variable variable : lineral.variables) context_.variables.ToInner(variable);
  }
}

void Driver::SetFirstDecisions(std::vector<VariableRange> ranges) {
  context_.options.decide_first = std::move(ranges);
  ordered_variables_.reset();
}

std::optional<Outcome> Driver::Simplify(const Limits& limits) {
  context_.interrupted = limits.interrupted;
  GrowProblem();
  const bool is_ready = !refuted_ && LoadClauses() && SimplifyProblem();
  context_.interrupted = nullptr;
  return is_ready ? std::nullopt : std::optional(Unfinished());
}

absl::StatusOr<Outcome> Driver::Solve(std::span<const Lineral> assumptions, const Limits& limits) {
  if (!assumptions.empty()) BecomeIncremental();
  const std::optional<Outcome> early = Simplify(limits);
  is_at_model_ = false;
  if (early) return *early;
  const uint64_t conflicts = context_.statistics.conflicts;
  context_.conflict_limit = conflicts + std::min(limits.conflicts, ~conflicts);
  context_.interrupted = limits.interrupted;
  UpdateSearchers(assumptions);
  const Outcome outcome = Search(limits.ticks);
  context_.interrupted = nullptr;
  if (outcome == Outcome::kSatisfiable) XNF_RETURN_IF_ERROR(TestModel(assumptions));
  return outcome;
}

absl::Status Driver::TestModel(std::span<const Lineral> assumptions) {
  if (const std::optional<size_t> index = model_.FindFalsified()) {
    return absl::InternalError(
        absl::StrCat("internal error: the model falsifies clause ", *index + 1));
  }
  const auto holds = [this](const Lineral& lineral) { return model_.HoldsInner(lineral); };
  return std::ranges::all_of(assumptions, holds)
             ? absl::OkStatus()
             : absl::InternalError("internal error: the model falsifies an assumption");
}

// An engine that was built for a single call cannot take back its eliminations.
void Driver::BecomeIncremental() {
  if (std::exchange(context_.is_incremental, true) || context_.many_calls) return;
  DropSearchers();
  is_simplified_ = is_simplified_ && !problem_.has_gates_taken_out();
  problem_.PutBackGates();
}

void Driver::DropSearchers() {
  last_searcher_ = nullptr;
  is_at_model_ = false;
  team_.reset();
}

void Driver::GrowProblem() {
  if (context_.variables.size() == problem_.variable_count()) return;
  problem_.GrowTo(context_.variables.size());
  is_simplified_ = false;
  if (team_) BecomeIncremental();
}

bool Driver::LoadClauses() {
  Interruption interruption(context_);
  for (; loaded_ < clauses_.size(); ++loaded_) {
    if (interruption.After(Interruption::kClause)) return false;
    const Clause clause = context_.variables.ToInner(clauses_[loaded_]);
    GrowProblem();
    const bool has_own_id = loaded_ < clauses_.input->size() || context_.many_calls;
    AddToProblem(has_own_id ? loaded_ + 1 : context_.proof.TakeIds(), clause);
  }
  return true;
}

ClauseId Driver::AddToProblem(ClauseId id, ClauseView clause) {
  if (team_ || problem_.has_gates_taken_out()) BecomeIncremental();
  // The units that the searchers have found since they last caught up are no news to them.
  if (team_ && !std::exchange(has_late_clauses_, true)) team_->SkipChanges();
  is_simplified_ = false;
  std::optional<LoggedClause> shorter;
  if (std::exchange(is_at_model_, false) && last_searcher_ != nullptr && context_.options.shorten &&
      clause.words().size() >= kWordsWorthShortening) {
    shorter = last_searcher_->Shorten(id, clause);
  }
  problem_.AddClause(shorter ? shorter->id : id, shorter ? shorter->clause.view() : clause);
  return shorter ? shorter->id : id;
}

void Driver::Forget(std::span<const ClauseId> ids) {
  assert(team_ && !has_late_clauses_);
  simplifier_.Forget(ids);
  is_simplified_ = false;
  team_->Forget(ids);
}

void Driver::AddUnitsToProblem(const std::vector<Lineral>& units) {
  for (const Lineral& unit : units) problem_.AddUnit(unit);
  is_simplified_ = is_simplified_ && units.empty();
}

// False if refuted or interrupted.
bool Driver::SimplifyProblem() {
  if (is_simplified_) return true;
  // The first interruption counts, whatever the callback says later.
  bool interrupted = false;
  std::function<bool()> ask = std::move(context_.interrupted);
  context_.interrupted = [&] { return interrupted = interrupted || (ask && ask()); };
  refuted_ = simplifier_.Simplify() == Outcome::kUnsatisfiable;
  context_.interrupted = std::move(ask);
  is_simplified_ = !interrupted;
  return !refuted_ && !interrupted;
}

// The searchers get new clauses as the problem has simplified them.
void Driver::UpdateSearchers(std::span<const Lineral> assumptions) {
  const bool is_reordered = ListFirstDecisions();
  if (!team_) {
    team_.emplace(context_, simplifier_);
  } else if (has_late_clauses_) {
    team_->CatchUp();
  }
  has_late_clauses_ = false;
  if (is_reordered) team_->Reorder();
  team_->Assume(assumptions);
}

// True if the list has changed.
bool Driver::ListFirstDecisions() {
  const Variable count = context_.variables.size();
  if (std::exchange(ordered_variables_, count) == count) return false;
  std::vector<Variable> order;
  FlatHashSet<Variable> listed;
  for (const VariableRange& range : context_.options.decide_first) {
    for (const Variable variable : context_.variables.FindInner(range.first, range.last)) {
      if (listed.insert(variable).second) order.push_back(variable);
    }
  }
  std::swap(order, context_.first_decisions);
  return order != context_.first_decisions;
}

Outcome Driver::Search(Ticks tick_limit) {
  Schedule& schedule = team_->schedule();
  const Ticks start = schedule.ticks();
  for (Ticks used = 0; used < tick_limit; used = schedule.ticks() - start) {
    const auto [searcher, budget] = schedule.Next();
    last_searcher_ = &searcher;
    const Outcome outcome = searcher.Search(std::min(budget, tick_limit - used));
    refuted_ = outcome == Outcome::kUnsatisfiable;
    is_at_model_ = outcome == Outcome::kSatisfiable;
    if (refuted_) break;
    if (is_at_model_) {
      Assignment values = searcher.Model();
      problem_.RestoreModel(values);
      model_.Update(values, problem_);
    }
    if (outcome == Outcome::kUnknown || context_.many_calls) PassOn(searcher.TakeFindings());
    if (outcome != Outcome::kUnknown) {
      schedule.NoteAnswer();
      return outcome;
    }
    if (!SimplifyProblem() || context_.OutOfConflicts() || context_.Interrupted()) break;
  }
  return Unfinished();
}

void Driver::PassOn(const Findings& findings) {
  if (findings.units.empty() && findings.short_clauses.empty() && findings.long_clauses.empty())
    return;
  AddUnitsToProblem(findings.units);
  if (context_.options.share) {
    team_->Import(findings, last_searcher_);
    context_.statistics.shared_clauses += findings.units.size() + findings.short_clauses.size();
  }
  if (!context_.has_peers) return;
  for (const Lineral& unit : findings.units)
    findings_.units.push_back(context_.variables.ToOuter(unit));
  for (const LoggedClause& found : findings.short_clauses) {
    findings_.short_clauses.push_back({found.id, context_.variables.ToOuter(found.clause)});
  }
  for (const LoggedClause& found : findings.long_clauses) {
    findings_.long_clauses.push_back({found.id, context_.variables.ToOuter(found.clause)});
  }
}

std::optional<Lineral> Driver::SuggestSplit() {
  is_at_model_ = false;
  Searcher* leader = team_ ? &team_->schedule().leader() : nullptr;
  std::optional<Lineral> split = leader != nullptr ? leader->SuggestSplit() : std::nullopt;
  if (!split && last_searcher_ != nullptr && last_searcher_ != leader)
    split = last_searcher_->SuggestSplit();
  return split;
}

Findings Driver::TakeFindings() {
  context_.has_peers = true;
  return std::exchange(findings_, {});
}

void Driver::Import(const Findings& findings) {
  if (refuted_ || !team_) return;
  Findings inner;
  for (const Lineral& unit : findings.units)
    inner.units.push_back(context_.variables.ToInner(unit));
  for (const LoggedClause& shared : findings.short_clauses) {
    inner.short_clauses.push_back({shared.id, context_.variables.ToInner(shared.clause)});
  }
  for (const LoggedClause& shared : findings.long_clauses) {
    inner.long_clauses.push_back({shared.id, context_.variables.ToInner(shared.clause)});
  }
  GrowProblem();
  AddUnitsToProblem(inner.units);
  if (team_) team_->Import(inner, nullptr);
}

const FailedAssumptions& Driver::failed_assumptions() const {
  assert(last_searcher_ != nullptr);
  return last_searcher_->failed_assumptions();
}

Progress Driver::progress() const {
  Progress progress{.conflicts = context_.statistics.conflicts};
  if (!team_) return progress;
  const Schedule& schedule = team_->schedule();
  progress.leader = schedule.leader().name();
  progress.search = schedule.leader().progress();
  progress.ticks = schedule.ticks();
  if (progress.search.forecast) progress.search.forecast->ticks_left /= schedule.leading_share();
  return progress;
}

}  // namespace xnfkit::solver
