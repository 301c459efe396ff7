#include "solver/search/parity/parity_engine.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/search/parity/costs.h"
#include "solver/search/parity/search.h"

namespace xnfkit::solver {
namespace {

using parity::CarriedLemma;
using parity::ClauseInfo;
using parity::Origin;

// Keeps a Search up to date with the problem, and starts a new one over fewer columns when
// enough units have come to be known: that is compaction.
class ParityEngine final : public Searcher {
 public:
  ParityEngine(Context& context, Simplifier& simplifier, std::shared_ptr<MatrixFit> fit,
               DecisionOrder order)
      : context_(context), simplifier_(simplifier), fit_(std::move(fit)), order_(order) {}

  std::string_view name() const override { return "parity"; }

  // Only the scored search keeps to its tree.
  Outlook Assess() override {
    if (!fit_->Review()) {
      EndSearch();
      return {.prior = 0};
    }
    Outlook outlook =
        keeps_to_tree() ? estimate_.Range(progress_.ticks) : estimate_.LowerBound(progress_.ticks);
    outlook.prior = Prior();
    if (keeps_to_tree()) outlook.least = std::max(outlook.least, TicksByGlue());
    outlook.likely = std::max(outlook.likely, 2 * outlook.least);
    if (NeedsNewSearch()) outlook.setup = parity::cost::kBuildSearch(problem_.size());
    return outlook;
  }

  void Assume(std::span<const Lineral> assumptions) override {
    if (!assumptions.empty()) BecomeIncremental();
    assumptions_.assign(assumptions.begin(), assumptions.end());
    assumptions_changed_ = true;
    estimate_.Start(progress_.ticks);
  }

  Outcome Search(Ticks budget) override {
    if (NeedsNewSearch() && !Rebuild()) return Outcome::kUnknown;
    for (const CarriedLemma& waiting : std::exchange(waiting_, {})) AddToSearch(waiting);
    if (std::exchange(assumptions_changed_, false)) PassOnAssumptions();
    const Outcome outcome = search_->Run(budget);
    if (outcome == Outcome::kAssumptionsFail) LogFailure();
    return outcome;
  }

  void AddClause(ClauseId id, ClauseView clause) override {
    BecomeIncremental();
    assumptions_changed_ = true;
    // A new search reads the problem.
    is_stale_ = is_stale_ || problem_.variable_count() != variables_at_start_;
    if (!is_stale_) waiting_.push_back({{.id = id, .origin = Origin::kGiven}, Clause(clause)});
  }

  void Forget(std::span<const ClauseId> /*ids*/) override {
    is_stale_ = true;
    DropWaitingClauses();
  }

  // Units arrive through the problem.
  void Import(const Findings& findings) override {
    if (!search_) return;
    for (const auto* list : {&findings.short_clauses, &findings.long_clauses}) {
      for (const LoggedClause& shared : *list) {
        const auto rank = static_cast<uint32_t>(shared.clause.view().CountLinerals());
        const uint32_t max_rank = order_ == DecisionOrder::kScore ? parity::kMaxScoredRank : 2;
        if (rank > max_rank || waiting_.size() >= kMaxWaiting) continue;
        waiting_.push_back(
            {{shared.id, Origin::kShared, rank, progress_.conflicts, progress_.conflicts},
             shared.clause});
      }
    }
  }

  Findings TakeFindings() override { return std::exchange(findings_, {}); }

  Assignment Model() const override {
    Assignment values(size_t{problem_.variable_count()} + 1);
    search_->WriteModel(values);
    problem_.CompleteModel(values);
    return values;
  }

  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  std::optional<Lineral> SuggestSplit() override {
    // Until its next turn, the trail is that of the last assumptions.
    return is_stale_ || assumptions_changed_ ? std::nullopt : search_->FirstDecision();
  }

  bool SplitsWell() const override { return true; }

  SearchProgress progress() const override {
    SearchProgress progress = progress_;
    if (keeps_to_tree()) progress.forecast = estimate_.forecast(progress_.ticks);
    return progress;
  }

 private:
  // Imports beyond this many in a turn are dropped: each lemma slows every pivot.
  static constexpr size_t kMaxWaiting = 256;
  // The search's own units only narrow the matrix; the others also tell it something new.
  static constexpr size_t kImportedUnitWeight = 4;
  // Fewer columns than this do not repay a new search, however small the old one.
  static constexpr size_t kLeastGain = 8;

  // Sums are all that this engine has over the Boolean one. With fewer of the literals in them than
  // this, its prior falls with the square of their share.
  static constexpr double kAmpleSums = 0.1;

  // Of the two orders that take turns, CSIDS wins only where each lemma builds on the last.
  double Prior() const {
    const bool is_second =
        context_.options.order == DecisionOrder::kAuto && order_ != DecisionOrder::kScore;
    const double sums = std::min(fit_->sum_share() / kAmpleSums, 1.0);
    const double least = Outlook::kLongShot / 2;
    return (is_second ? Outlook::kLongShot : 1) * std::max(sums * sums, least);
  }

  // A tree needs 2^g leaves to rule out what depends on g of its decisions. Unlike the closed
  // share, that is not flattered by the units of other searchers.
  double TicksByGlue() const {
    if (progress_.conflicts == 0) return 0;
    const auto glue =
        static_cast<int>(std::min<uint64_t>(progress_.glue_sum / progress_.conflicts, 64));
    return std::ldexp(
        static_cast<double>(progress_.ticks) / static_cast<double>(progress_.conflicts), glue);
  }

  // Frees the matrix, and keeps the lemmas for the next.
  void EndSearch() {
    if (search_) {
      for (CarriedLemma& lemma : search_->TakeLemmas()) waiting_.push_back(std::move(lemma));
    }
    search_.reset();
    is_stale_ = true;
    DropWaitingClauses();
  }

  bool keeps_to_tree() const {
    return order_ == DecisionOrder::kScore && !context_.options.restarts;
  }
  bool compacts() const { return context_.options.compact; }
  // One search does it for all, since units are shared. Between calls it would cost too much.
  bool probes() const {
    return context_.options.probe_linerals && !context_.options.plain &&
           order_ == DecisionOrder::kScore && (!incremental_ || variables_at_start_ == 0);
  }

  // From now on every free variable needs a column.
  void BecomeIncremental() {
    if (!std::exchange(incremental_, true)) is_stale_ = true;
  }

  void DropWaitingClauses() {
    std::erase_if(waiting_, [](const CarriedLemma& waiting) {
      return waiting.info.origin == Origin::kGiven;
    });
  }

  // A new search forgets the trail, and with it the lemmas that were only reasons, so it has to
  // be worth that unless the formula itself has changed.
  bool NeedsNewSearch() const {
    if (!search_ || is_stale_ || problem_.variable_count() != variables_at_start_) return true;
    const size_t free_now = problem_.free_variable_count();
    if (free_now == free_at_start_) return false;
    if (assumptions_changed_) return true;
    if (!compacts()) return false;
    const size_t learned_here = search_->columns().size() - progress_.free_variables;
    const size_t gained = free_at_start_ - free_now;
    const size_t learned_elsewhere = gained - std::min(gained, learned_here);
    const size_t needed = search_->columns().size() * context_.options.compact_percent / 100;
    return gained + kImportedUnitWeight * learned_elsewhere >= needed + kLeastGain;
  }

  // Valid until the next call.
  ClauseView Reduced(ClauseView clause) {
    if (!compacts()) return clause;
    reduced_.clear();
    for (LineralView lineral : clause) reduced_.Add(problem_.Reduce(lineral, lineral_));
    return reduced_;
  }

  // False if interrupted. The other orders steer by their own lemmas, and gain nothing from the
  // linear forms of gates.
  bool Rebuild() {
    EndSearch();
    const LinearForms no_forms;
    const LinearForms* const forms = order_ == DecisionOrder::kScore
                                         ? simplifier_.UpdateLinearForms(progress_.ticks)
                                         : &no_forms;
    if (forms == nullptr) return false;
    progress_.ticks += parity::cost::kBuildSearch(problem_.size());
    estimate_.Backtrack(0);

    std::vector<LoggedClause> given;
    Interruption interruption(context_);
    const auto reduce = [&](ClauseId id, ClauseView clause) {
      if (!interruption.After(Interruption::kClause))
        given.push_back({id, Clause(Reduced(clause))});
    };
    problem_.ForEachClause([&](ClauseId id, ClauseView clause) {
      if (!forms->subsumed.contains(id)) reduce(id, clause);
    });
    for (const LoggedClause& derived : forms->clauses) reduce(derived.id, derived.clause);
    if (interruption.happened()) return false;

    search_.emplace(context_, order_, ChooseColumns(given), progress_, estimate_, findings_);
    size_t row_count = 0;
    for (const LoggedClause& clause : given) row_count += clause.clause.view().CountLinerals();
    search_->Reserve(row_count);
    for (const LoggedClause& clause : given) {
      if (interruption.After(Interruption::kClause)) {
        search_.reset();
        return false;
      }
      AddReduced({.id = clause.id, .origin = Origin::kGiven}, clause.clause);
    }
    if (!compacts()) {
      problem_.ForEachUnit(
          [this](LineralView unit) { search_->AddUnit(*search_->columns().ToColumns(unit)); });
    }
    PassOnFirstDecisions();
    if (probes()) search_->StartProbing();
    free_at_start_ = problem_.free_variable_count();
    variables_at_start_ = problem_.variable_count();
    is_stale_ = false;
    assumptions_changed_ = true;
    ++context_.statistics.parity_compactions;
    return true;
  }

  parity::Columns ChooseColumns(const std::vector<LoggedClause>& clauses) const {
    std::vector<bool> used(size_t{problem_.variable_count()} + 1);
    const auto mark = [&used](LineralView lineral) {
      for (Variable variable : lineral.variables) used[variable] = true;
    };
    for (const LoggedClause& clause : clauses) {
      for (LineralView lineral : clause.clause) mark(lineral);
    }
    if (!compacts()) problem_.ForEachUnit(mark);
    std::vector<Variable> variables;
    for (Variable variable = 1; variable < used.size(); ++variable) {
      if (used[variable] || (incremental_ && problem_.IsFree(variable)))
        variables.push_back(variable);
    }
    return parity::Columns(std::move(variables));
  }

  void AddToSearch(const CarriedLemma& lemma) {
    if (!AddReduced(lemma.info, Reduced(lemma.clause)) && lemma.info.origin == Origin::kLearned) {
      context_.proof.Delete(lemma.info.id);
    }
  }

  // False if the clause is satisfied, or is a lemma on a variable that no clause needs any more.
  bool AddReduced(const ClauseInfo& info, ClauseView clause) {
    rows_.clear();
    for (LineralView lineral : clause) {
      if (lineral.variables.empty() && !lineral.negated) continue;
      if (lineral.variables.empty() || !search_->columns().ToColumns(lineral, lineral_))
        return false;
      rows_.Add(lineral_);
    }
    search_->AddClause(info, rows_);
    progress_.ticks += parity::cost::kLoadClauseWords(rows_.view().words().size());
    return true;
  }

  void PassOnAssumptions() {
    std::vector<Lineral> rows;
    for (const Lineral& assumption : assumptions_) {
      rows.push_back(
          *search_->columns().ToColumns(compacts() ? problem_.Reduce(assumption) : assumption));
    }
    search_->SetAssumptions(std::move(rows));
  }

  // A variable that no clause needs has no column, and is not worth a decision.
  void PassOnFirstDecisions() {
    std::vector<Lineral> rows;
    for (const Variable variable : context_.first_decisions) {
      const Lineral lineral{.variables = {variable}};
      std::optional<Lineral> row =
          search_->columns().ToColumns(compacts() ? problem_.Reduce(lineral) : lineral);
      if (row) rows.push_back(*std::move(row));
    }
    search_->SetFirstDecisions(std::move(rows));
  }

  void LogFailure() {
    std::vector<ClauseId> hints;
    failed_.indices = search_->ExplainFailure(hints);
    Clause lemma;
    for (size_t index : failed_.indices)
      lemma.Add({assumptions_[index].variables, !assumptions_[index].negated});
    failed_.lemma = context_.proof.Add(lemma, hints);
  }

  Context& context_;
  Simplifier& simplifier_;
  const ProblemModel& problem_ = simplifier_.problem();
  const std::shared_ptr<MatrixFit> fit_;
  bool incremental_ = context_.is_incremental;
  const DecisionOrder order_;

  std::optional<parity::Search> search_;
  size_t free_at_start_ = 0;
  Variable variables_at_start_ = 0;
  // The search lacks a column, or has a clause too many.
  bool is_stale_ = true;
  // Clauses that the next call hands to the search.
  std::vector<CarriedLemma> waiting_;
  std::vector<Lineral> assumptions_;
  // Or the formula has: either way the search goes back to level 0.
  bool assumptions_changed_ = false;

  SearchProgress progress_;
  TreeEstimate estimate_;
  Findings findings_;
  FailedAssumptions failed_;

  Lineral lineral_;
  Clause reduced_;
  Clause rows_;
};

}  // namespace

std::unique_ptr<Searcher> MakeParityEngine(Context& context, Simplifier& simplifier,
                                           std::shared_ptr<MatrixFit> fit, DecisionOrder order) {
  return std::make_unique<ParityEngine>(context, simplifier, std::move(fit), order);
}

}  // namespace xnfkit::solver
