#include "solver/solver.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/core/interruption.h"
#include "solver/root/root_formula.h"
#include "solver/schedule.h"

namespace xnfkit::solver {
namespace {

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

class Solver::Impl {
 public:
  Impl(const Options& options, std::shared_ptr<const ClauseList> clauses, ProofWriter* proof)
      : context_(options), input_(std::move(clauses)), root_(context_) {
    context_.variables.KeepFirst(VariablesToKeep(*input_));
    context_.proof.SetWriter(proof);
    context_.proof.TakeIds(input_->size());
    root_.GrowTo(context_.variables.size());
    if (context_.variables.size() > 0) {
      root_.AddInput(*input_);
      loaded_ = input_->size();
    }
  }

  absl::Status AddClause(ClauseView clause) {
    if (context_.proof.enabled()) {
      return absl::FailedPreconditionError("clauses cannot be added while a proof is written");
    }
    added_.Add(clause);
    return absl::OkStatus();
  }

  absl::StatusOr<Outcome> Solve(std::span<const Lineral> assumptions, const Limits& limits) {
    const uint64_t conflicts = context_.statistics.conflicts;
    context_.conflict_limit = conflicts + std::min(limits.conflicts, ~conflicts);
    context_.interrupted = limits.interrupted;
    const Outcome outcome = !refuted_ && Prepare(assumptions) ? Search(limits.ticks) : Unfinished();
    context_.interrupted = nullptr;
    if (outcome == Outcome::kSatisfiable) XNF_RETURN_IF_ERROR(AcceptModel());
    return outcome;
  }

  std::optional<Lineral> SuggestSplit() {
    Engine* leader = schedule_ ? schedule_->leader() : nullptr;
    std::optional<Lineral> split = leader != nullptr ? leader->SuggestSplit() : std::nullopt;
    if (!split && last_engine_ != nullptr && last_engine_ != leader)
      split = last_engine_->SuggestSplit();
    if (!split) return std::nullopt;
    return context_.variables.ToOuter(*split);
  }

  Findings TakeFindings() {
    collects_findings_ = true;
    return std::exchange(findings_, {});
  }

  void Import(const Findings& findings) {
    if (refuted_ || !schedule_) return;
    Findings inner;
    for (const Lineral& unit : findings.units)
      inner.units.push_back(context_.variables.ToInner(unit));
    for (const LoggedClause& shared : findings.short_clauses) {
      inner.short_clauses.push_back({shared.id, context_.variables.ToInner(shared.clause)});
    }
    GrowRoot();
    AddUnitsToRoot(inner.units);
    if (schedule_) schedule_->Import(inner);
  }

  const std::vector<Variable>& model() const { return model_; }
  const FailedAssumptions& failed_assumptions() const {
    assert(last_engine_ != nullptr);
    return last_engine_->failed_assumptions();
  }
  const std::optional<Schedule>& schedule() const { return schedule_; }
  const Statistics& statistics() const { return context_.statistics; }

 private:
  Outcome Unfinished() const { return refuted_ ? Outcome::kUnsatisfiable : Outcome::kUnknown; }

  // Brings the root formula and the engines up to date. False if refuted or interrupted.
  bool Prepare(std::span<const Lineral> assumptions) {
    const bool changed_after_start = schedule_ && loaded_ < input_->size() + added_.size();
    if (!incremental_ && (changed_after_start || !assumptions.empty())) {
      incremental_ = true;
      DropEngines();
    }
    assumptions_.clear();
    for (const Lineral& assumption : assumptions)
      assumptions_.push_back(context_.variables.ToInner(assumption));
    GrowRoot();
    if (!LoadClauses() || !SimplifyRoot()) return false;
    if (!schedule_) {
      ListFirstDecisions();
      schedule_.emplace(context_, root_, incremental_);
    }
    schedule_->Assume(assumptions_);
    return true;
  }

  void ListFirstDecisions() {
    context_.first_decisions.clear();
    if (context_.options.decide_first.empty()) return;
    std::vector<bool> is_listed(size_t{context_.variables.size()} + 1);
    for (const VariableRange& range : context_.options.decide_first) {
      for (const Variable variable : context_.variables.FindInner(range.first, range.last)) {
        if (!is_listed[variable]) context_.first_decisions.push_back(variable);
        is_listed[variable] = true;
      }
    }
  }

  void DropEngines() {
    last_engine_ = nullptr;
    schedule_.reset();
  }

  // Engines are built for a fixed set of variables.
  void GrowRoot() {
    if (context_.variables.size() == root_.variable_count()) return;
    root_.GrowTo(context_.variables.size());
    root_is_simplified_ = false;
    DropEngines();
  }

  ClauseView ClauseAt(size_t index) const {
    return index < input_->size() ? (*input_)[index] : added_[index - input_->size()];
  }

  bool LoadClauses() {
    Interruption interruption(context_);
    for (; loaded_ < input_->size() + added_.size(); ++loaded_) {
      if (interruption.AfterClause()) return false;
      const Clause clause = context_.variables.ToInner(ClauseAt(loaded_));
      GrowRoot();
      const ClauseId id = loaded_ < input_->size() ? loaded_ + 1 : context_.proof.TakeIds();
      root_.AddClause(id, clause);
      root_is_simplified_ = false;
      if (schedule_) schedule_->AddClause(id, clause);
    }
    return true;
  }

  void AddUnitsToRoot(const std::vector<Lineral>& units) {
    for (const Lineral& unit : units) root_.AddUnit(unit);
    root_is_simplified_ = root_is_simplified_ && units.empty();
  }

  bool SimplifyRoot() {
    if (root_is_simplified_) return true;
    // The first interruption counts, whatever the callback says later.
    bool interrupted = false;
    std::function<bool()> ask = std::move(context_.interrupted);
    context_.interrupted = [&] { return interrupted = interrupted || (ask && ask()); };
    refuted_ = root_.Simplify() == Outcome::kUnsatisfiable;
    context_.interrupted = std::move(ask);
    root_is_simplified_ = !interrupted;
    return !refuted_ && !interrupted;
  }

  Outcome Search(Ticks tick_limit) {
    const Ticks start = schedule_->progress().ticks;
    for (Ticks used = 0; used < tick_limit; used = schedule_->progress().ticks - start) {
      const std::optional<Schedule::Turn> turn = schedule_->Next();
      if (!turn) break;
      last_engine_ = &turn->engine;
      const Outcome outcome = turn->engine.Search(std::min(turn->budget, tick_limit - used));
      refuted_ = outcome == Outcome::kUnsatisfiable;
      if (outcome != Outcome::kUnknown) return outcome;
      PassOn(turn->engine.TakeFindings());
      if (!SimplifyRoot() || context_.OutOfConflicts() || context_.Interrupted()) break;
    }
    return Unfinished();
  }

  void PassOn(const Findings& findings) {
    AddUnitsToRoot(findings.units);
    if (context_.options.share) schedule_->Share(findings);
    if (!collects_findings_) return;
    for (const Lineral& unit : findings.units)
      findings_.units.push_back(context_.variables.ToOuter(unit));
    for (const LoggedClause& found : findings.short_clauses) {
      findings_.short_clauses.push_back({found.id, context_.variables.ToOuter(found.clause)});
    }
  }

  // Tests the engine's model against the clauses as they were given, and the assumptions.
  absl::Status AcceptModel() {
    const Assignment values = last_engine_->Model();
    const auto holds = [&values](LineralView lineral) {
      bool value = lineral.negated;
      for (Variable variable : lineral.variables) value = value != values[variable];
      return value;
    };
    for (size_t index = 0; index < loaded_; ++index) {
      ClauseView clause = ClauseAt(index);
      Clause renamed;
      if (!context_.variables.is_identity()) clause = renamed = context_.variables.ToInner(clause);
      bool satisfied = false;
      for (LineralView lineral : clause) satisfied = satisfied || holds(lineral);
      if (!satisfied) {
        return absl::InternalError(
            absl::StrCat("internal error: the model falsifies clause ", index + 1));
      }
    }
    if (!std::ranges::all_of(assumptions_, holds)) {
      return absl::InternalError("internal error: the model falsifies an assumption");
    }
    model_.clear();
    for (Variable variable = 1; variable < values.size(); ++variable) {
      if (values[variable]) model_.push_back(context_.variables.ToOuter(variable));
    }
    std::sort(model_.begin(), model_.end());
    return absl::OkStatus();
  }

  Context context_;
  const std::shared_ptr<const ClauseList> input_;
  ClauseList added_;
  // How many of the input and added clauses the root formula has.
  size_t loaded_ = 0;
  // In inner variables.
  std::vector<Lineral> assumptions_;
  bool incremental_ = false;

  RootFormula root_;
  bool root_is_simplified_ = false;
  bool refuted_ = false;
  std::optional<Schedule> schedule_;
  Engine* last_engine_ = nullptr;

  std::vector<Variable> model_;
  bool collects_findings_ = false;
  Findings findings_;
};

Solver::Solver(const Options& options, std::shared_ptr<const ClauseList> clauses,
               ProofWriter* proof)
    : impl_(std::make_unique<Impl>(options, std::move(clauses), proof)) {}

Solver::~Solver() = default;

absl::Status Solver::AddClause(ClauseView clause) { return impl_->AddClause(clause); }

absl::StatusOr<Outcome> Solver::Solve(std::span<const Lineral> assumptions, const Limits& limits) {
  return impl_->Solve(assumptions, limits);
}

const std::vector<Variable>& Solver::model() const { return impl_->model(); }

const FailedAssumptions& Solver::failed_assumptions() const { return impl_->failed_assumptions(); }

std::optional<Lineral> Solver::SuggestSplit() { return impl_->SuggestSplit(); }

EngineChoice Solver::leading_engine() const {
  return impl_->schedule() ? impl_->schedule()->leading_engine() : EngineChoice::kParity;
}

EngineProgress Solver::progress() const {
  return impl_->schedule() ? impl_->schedule()->progress() : EngineProgress();
}

Findings Solver::TakeFindings() { return impl_->TakeFindings(); }

void Solver::Import(const Findings& findings) { impl_->Import(findings); }

const Statistics& Solver::statistics() const { return impl_->statistics(); }

}  // namespace xnfkit::solver
