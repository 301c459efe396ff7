#include "solver/driver/driver.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/core/interruption.h"
#include "solver/driver/evaluation.h"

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

// Its counter will come as late clauses.
void Driver::AddBound(Bound bound) {
  assert(context_.fresh_variable);
  BecomeIncremental();
  clauses_.bounds.push_back(std::move(bound));
}

void Driver::AddLemmas(LoggedClauses lemmas) {
  std::ranges::move(lemmas, std::back_inserter(lemmas_));
}

void Driver::Prefer(const Lineral& literal) {
  assert(literal.variables.size() == 1);
  BecomeIncremental();
  const auto [place, is_new] =
      preference_places_.try_emplace(literal.variables[0], user_preferences_.size());
  (is_new ? user_preferences_.emplace_back() : user_preferences_[place->second]) = literal;
  has_new_preferences_ = true;
}

void Driver::SetCostPreferences(std::vector<Lineral> linerals) {
  cost_preferences_ = std::move(linerals);
  has_new_preferences_ = true;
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
  for (size_t index = 0; index < clauses_.bounds.size(); ++index) {
    if (!Satisfies(model_, clauses_.bounds[index]))
      return absl::InternalError(
          absl::StrCat("internal error: the model breaks bound ", index + 1));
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
  for (; loaded_bounds_ < clauses_.bounds.size(); ++loaded_bounds_) {
    if (interruption.After(Interruption::kClause)) return false;
    bounds_.AddBound(clauses_.bounds[loaded_bounds_], loaded_bounds_ + 1, lemmas_);
  }
  GrowProblem();
  if (encodes_at_once_ && !bounds_.Encode(lemmas_)) return false;
  LoadLemmas();
  return true;
}

void Driver::LoadLemmas() {
  for (const LoggedClause& lemma : std::exchange(lemmas_, {})) {
    const Clause clause = context_.variables.ToInner(lemma.clause);
    GrowProblem();
    is_at_model_ = false;
    AddToProblem(lemma.id, clause);
  }
}

// In the middle of a call. False if the problem is refuted, or that is interrupted.
bool Driver::EncodeLimits() {
  if (!bounds_.Encode(lemmas_)) return false;
  LoadLemmas();
  if (!SimplifyProblem()) return false;
  if (std::exchange(has_late_clauses_, false)) team_->CatchUp();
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
  bool is_reordered = ListFirstDecisions();
  is_reordered = ListPreferences() || is_reordered;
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

bool Driver::ListPreferences() {
  if (!std::exchange(has_new_preferences_, false)) return false;
  context_.preferences = cost_preferences_;
  std::ranges::copy(user_preferences_, std::back_inserter(context_.preferences));
  return true;
}

// False if it breaks a limit that the searcher does not know.
bool Driver::TakeModel(const Searcher& searcher) {
  Assignment values = searcher.Model();
  problem_.RestoreModel(values);
  if (!bounds_.AreKeptBy(values)) return false;
  model_.Update(values, problem_);
  return true;
}

Outcome Driver::Search(Ticks tick_limit) {
  Schedule& schedule = team_->schedule();
  const Ticks start = schedule.ticks();
  // An easy call ends in its first turn, and then with the values that are preferred.
  const bool has_preferences =
      !user_preferences_.empty() || (problem_.goal() && problem_.limits().empty());
  const Searcher* favourite = has_preferences ? team_->FindBooleanEngine() : nullptr;
  for (Ticks used = 0; used < tick_limit; used = schedule.ticks() - start) {
    const Ticks counters = bounds_.PriceOfCounters();
    const auto [searcher, budget, knows_limits] = schedule.Next(counters, favourite);
    if (counters > 0 && !knows_limits) {
      if (!EncodeLimits()) break;
      // What the searcher said of the smaller problem may no longer hold.
      continue;
    }
    favourite = nullptr;
    last_searcher_ = &searcher;
    Outcome outcome = searcher.Search(std::min(budget, tick_limit - used));
    refuted_ = outcome == Outcome::kUnsatisfiable;
    is_at_model_ = outcome == Outcome::kSatisfiable;
    if (refuted_) break;
    if (is_at_model_ && !TakeModel(searcher)) {
      outcome = Outcome::kUnknown;
      if (!EncodeLimits()) break;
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
  if (findings.floor) problem_.goal()->floor = *findings.floor;
  if (findings.units.empty() && findings.short_clauses.empty() && findings.long_clauses.empty())
    return;
  AddUnitsToProblem(findings.units);
  if (context_.options.share) {
    team_->Import(findings, last_searcher_);
    context_.statistics.shared_clauses += findings.units.size() + findings.short_clauses.size();
  }
  if (!context_.has_peers) return;
  const VariableMap& variables = context_.variables;
  for (const Lineral& unit : findings.units) {
    if (!variables.HasDefinedInner(unit)) findings_.units.push_back(variables.ToOuter(unit));
  }
  for (const auto list : {&Findings::short_clauses, &Findings::long_clauses}) {
    for (const LoggedClause& found : findings.*list) {
      Clause outer = variables.ToOuter(found.clause);
      if (!variables.HasDefined(outer)) (findings_.*list).push_back({found.id, std::move(outer)});
    }
  }
}

// A defined variable means nothing to whoever takes the other half. The Boolean engine, which never
// proposes one, then stands in.
std::optional<Lineral> Driver::SuggestSplit() {
  is_at_model_ = false;
  if (!team_) return std::nullopt;
  Searcher* leader = &team_->schedule().leader();
  std::optional<Lineral> split = leader->SuggestSplit();
  if (!split && last_searcher_ != nullptr && last_searcher_ != leader)
    split = last_searcher_->SuggestSplit();
  const bool is_defined = split && context_.variables.HasDefinedInner(*split);
  return is_defined ? team_->FindBooleanEngine()->SuggestSplit() : split;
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
