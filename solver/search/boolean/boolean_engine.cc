#include "solver/search/boolean/boolean_engine.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/audit.h"
#include "solver/core/interruption.h"
#include "solver/search/boolean/analyzer.h"
#include "solver/search/boolean/audit.h"
#include "solver/search/boolean/database.h"
#include "solver/search/boolean/decider.h"
#include "solver/search/boolean/encoder.h"
#include "solver/search/boolean/gauss.h"
#include "solver/search/boolean/inprocessor.h"
#include "solver/search/boolean/propagator.h"
#include "solver/search/boolean/reduce.h"
#include "solver/search/boolean/restarts.h"
#include "solver/search/tree_estimate.h"

namespace xnfkit::solver::boolean {
namespace {

// Bounds what piles up, and stays in the proof, when nobody takes the findings.
constexpr size_t kMaxPendingClauses = 10000;
// How many words of the database may be collected for each word that a caller adds.
constexpr size_t kPassesPerAddedWord = 3;
// The search comes up for air after this much work.
constexpr Ticks kSlice = 100'000;

// A zero cancels every product that it is in. So where most clauses are products among sums, zeros
// lead to the sparse solutions: a differential trail through six rounds of Gimli then takes under a
// second, and with saved phases mostly over five.
bool PrefersZero(const Options& options, const ProblemModel& problem) {
  if (options.boolean_phase != BooleanPhase::kAuto)
    return options.boolean_phase == BooleanPhase::kZero;
  if (problem.structure().gates == nullptr) return false;
  size_t in_products = 0;
  for (const Gate& gate : problem.structure().gates->list) {
    if (gate.kind == Gate::Kind::kProduct)
      gate.ForEachClause([&](ClauseIndex /*index*/) { ++in_products; });
  }
  return 2 * in_products > problem.clause_count() && 2 * problem.SumShare() > 1;
}

class BooleanEngine final : public Searcher {
 public:
  BooleanEngine(Context& context, const ProblemModel& problem, bool incremental,
                Interruption& interruption)
      : context_(context),
        problem_(problem),
        database_(context),
        encoder_(database_, problem, interruption),
        inprocessor_(database_, matrix_, decider_, propagator_, analyzer_, incremental),
        restarts_(context.options) {
    decider_.Grow();
    decider_.SetPrefersZero(PrefersZero(context.options, problem));
    Reorder();
    NoteCollection();
    estimate_.Start(database_.ticks);
  }

  std::string_view name() const override { return "boolean"; }
  Outlook Assess() override { return estimate_.LowerBound(database_.ticks); }

  // The levels of the assumptions that stay as they were are kept.
  void Assume(std::span<const Lineral> assumptions) override {
    const size_t kept =
        std::ranges::mismatch(assumptions, assumed_linerals_).in1 - assumptions.begin();
    if (kept == assumptions.size() && kept == assumed_linerals_.size()) return;
    inprocessor_.eliminator().Finish();
    propagator_.Backtrack(std::min(trail_.level(), static_cast<uint32_t>(kept)));
    estimate_.Start(database_.ticks);
    assumed_linerals_.resize(kept);
    assumptions_.resize(kept);
    for (const Lineral& lineral : assumptions.subspan(kept)) {
      assumed_linerals_.push_back(lineral);
      assumptions_.push_back(EncodeAndKeep(lineral));
    }
  }

  void Reorder() override {
    ReturnToLevelZero();
    std::vector<Atom> atoms;
    for (const Variable variable : context_.first_decisions) {
      atoms.push_back(AtomOf(EncodeAndKeep({{&variable, 1}})));
    }
    decider_.SetFirstDecisions(std::move(atoms));
    std::vector<Literal> preferred;
    for (const Lineral& literal : context_.preferences) preferred.push_back(EncodeAndKeep(literal));
    decider_.SetPreferences(preferred);
  }

  Outcome Search(Ticks budget) override {
    if (IsCollectionDue()) {
      ReturnToLevelZero();
      database_.Collect();
      NoteCollection();
    }
    const Ticks start = database_.ticks;
    Outcome outcome = database_.refuted ? Outcome::kUnsatisfiable : Outcome::kUnknown;
    Interruption interruption(context_);
    while (outcome == Outcome::kUnknown && database_.ticks - start < budget &&
           !context_.OutOfConflicts()) {
      const Ticks before = database_.ticks;
      outcome = SearchUntil(before + std::min(budget - (before - start), kSlice));
      if (interruption.After(database_.ticks - before)) break;
    }
    return outcome;
  }

  void AddClause(ClauseId id, ClauseView clause) override {
    ReturnToLevelZero();
    encoder_.AddClause(id, clause);
    TakeInGrowth();
    added_words_ += Constraint::kHeaderWords + clause.words().size() / 2;
  }

  void Forget(std::span<const ClauseId> ids) override {
    ReturnToLevelZero();
    inprocessor_.eliminator().Forget(ids);
    const uint64_t conflicts = context_.statistics.conflicts;
    boolean::Forget(database_, ids,
                    std::max<uint64_t>(conflicts - std::exchange(last_forgetting_, conflicts),
                                       context_.options.boolean_interval));
    NoteCollection();
  }

  std::optional<LoggedClause> Shorten(ClauseId id, ClauseView clause) override {
    std::vector<Literal> literals;
    for (const LineralView lineral : clause) {
      const std::optional<Literal> literal = encoder_.FindLiteral(lineral);
      if (!literal || !trail_.IsFalse(*literal)) return std::nullopt;
      literals.push_back(*literal);
    }
    const Lemma& lemma = analyzer_.Shorten(literals, id);
    if (lemma.literals.empty() || lemma.literals.size() == literals.size()) return std::nullopt;
    const ClauseId shorter = database_.Log(lemma.literals, lemma.hints);
    return LoggedClause{shorter, Clause(database_.ToLinearClause(lemma.literals))};
  }

  void Import(const Findings& findings) override {
    std::ranges::copy(findings.units, std::back_inserter(imports_.units));
    std::ranges::copy(findings.short_clauses, std::back_inserter(imports_.short_clauses));
    std::ranges::copy(findings.long_clauses, std::back_inserter(imports_.short_clauses));
  }

  Findings TakeFindings() override {
    Findings findings{.units = {},
                      .short_clauses = std::exchange(exports_, {}),
                      .long_clauses = std::exchange(long_exports_, {})};
    for (Literal unit : std::exchange(database_.new_units, {})) {
      findings.units.push_back(CopyOf(database_.LineralOf(unit)));
    }
    return findings;
  }

  Assignment Model() const override { return model_; }
  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  std::optional<Lineral> SuggestSplit() override {
    if (inprocessor_.is_busy()) return std::nullopt;
    propagator_.Backtrack(std::min(trail_.level(), AssumptionLevels()));
    return FindSplit();
  }

  SearchProgress progress() const override {
    SearchProgress progress = progress_;
    progress.ticks = database_.ticks;
    progress.free_variables = database_.active_atom_count();
    progress.learned_clauses = database_.redundant_count;
    return progress;
  }

 private:
  uint32_t AssumptionLevels() const { return static_cast<uint32_t>(assumptions_.size()); }

  uint32_t TreeLevel() const {
    return trail_.level() - std::min(trail_.level(), AssumptionLevels());
  }

  void ReturnToLevelZero() {
    inprocessor_.eliminator().Finish();
    propagator_.Backtrack(0);
  }

  Literal EncodeAndKeep(LineralView lineral) {
    std::optional<Literal> literal = encoder_.FindLiteral(lineral);
    if (!literal) {
      ReturnToLevelZero();
      literal = encoder_.Encode(lineral);
      TakeInGrowth();
    }
    database_.Keep(AtomOf(*literal));
    return *literal;
  }

  // After the encoder has added to the database.
  void TakeInGrowth() {
    decider_.Grow();
    while (!database_.atoms_to_restore.empty()) {
      const Atom atom = database_.atoms_to_restore.back();
      database_.atoms_to_restore.pop_back();
      if (!database_.IsEliminated(atom)) continue;
      inprocessor_.eliminator().Restore(atom);
      decider_.Reinstate(atom);
    }
    inprocessor_.NoteGrowth();
  }

  // Calls without conflicts never reach a reduction, so the clauses that their units satisfy would
  // fill the watch lists.
  bool IsCollectionDue() const {
    return trail_.EndOfLevel(0) > collected_units_ &&
           kPassesPerAddedWord * added_words_ >
               database_.arena.word_count() + database_.atom_count();
  }

  void NoteCollection() {
    added_words_ = 0;
    collected_units_ = trail_.EndOfLevel(0);
  }

  Outcome SearchUntil(Ticks pause) {
    Outcome outcome = Outcome::kUnknown;
    while (outcome == Outcome::kUnknown && database_.ticks < pause && !context_.OutOfConflicts()) {
      if (inprocessor_.is_busy()) {
        inprocessor_.Continue(pause);
      } else {
        outcome = Step();
      }
      if (database_.refuted) return Outcome::kUnsatisfiable;
    }
    return outcome;
  }

  Outcome Step() {
    database_.ticks += cost::kSearchStep;
    if (trail_.level() == 0) {
      if (!propagator_.PropagateUnits()) return Outcome::kUnsatisfiable;
      if (!NeedsLevelZero()) return Decide();
      WorkAtLevelZero();
    } else if (const Reason conflict = propagator_.Propagate(); conflict != kNoReason) {
      Learn(conflict);
    } else if (NeedsLevelZero()) {
      propagator_.Backtrack(0);
    } else if (restarts_.IsDue(trail_.level())) {
      restarts_.NoteRestart();
      ++context_.statistics.restarts;
      propagator_.Backtrack(decider_.RestartLevel(AssumptionLevels()));
    } else {
      return Decide();
    }
    return Outcome::kUnknown;
  }

  bool HasImports() const { return !imports_.units.empty() || !imports_.short_clauses.empty(); }

  bool NeedsLevelZero() const {
    return inprocessor_.IsDue() || restarts_.IsSwitchDue(inprocessor_.search_ticks()) ||
           HasImports();
  }

  void WorkAtLevelZero() {
    if (HasImports()) {
      const Findings findings = std::exchange(imports_, {});
      for (const Lineral& unit : findings.units) encoder_.ImportUnit(unit);
      for (const LoggedClause& clause : findings.short_clauses) encoder_.ImportClause(clause);
      decider_.Grow();
    } else if (inprocessor_.IsDue()) {
      inprocessor_.RunNext();
    } else {
      restarts_.Switch(inprocessor_.search_ticks());
      decider_.SetStable(restarts_.stable());
    }
  }

  // Assumption i has level i + 1, which stays empty if it is true already.
  Outcome Decide() {
    while (trail_.level() < AssumptionLevels() && trail_.IsTrue(assumptions_[trail_.level()])) {
      database_.trail.OpenLevel();
    }
    const std::optional<Literal> decision =
        trail_.level() < AssumptionLevels() ? assumptions_[trail_.level()] : decider_.Next();
    if (!decision) {
      SaveModel();
      return Outcome::kSatisfiable;
    }
    if (trail_.IsFalse(*decision)) {
      ExplainFailedAssumption();
      return Outcome::kAssumptionsFail;
    }
    ++context_.statistics.decisions;
    assert(!IsAuditDue(context_.statistics.decisions) || AreWatchesSound(database_));
    estimate_.Backtrack(TreeLevel());
    propagator_.Decide(*decision);
    return Outcome::kUnknown;
  }

  void Learn(Reason conflict) {
    ++context_.statistics.conflicts;
    ++context_.statistics.boolean_conflicts;
    const Lemma& lemma = analyzer_.Analyze(conflict);
    ++progress_.conflicts;
    progress_.level_sum += trail_.level();
    progress_.glue_sum += lemma.glue + 1;
    estimate_.NoteConflict(TreeLevel(), database_.ticks);
    restarts_.NoteConflict(lemma.glue);
    inprocessor_.NoteConflict();
    decider_.NoteConflict(analyzer_.involved());

    propagator_.Backtrack(JumpLevel(lemma.literals));
    if (lemma.literals.size() == 1) {
      database_.LogUnit(lemma.literals[0], lemma.hints);
      propagator_.AssignUnit(lemma.literals[0]);
    } else {
      database_.trail.Assign(lemma.literals[0], AddLearned(lemma));
    }
  }

  // A long jump would undo work that has nothing to do with the conflict, so then only one level
  // goes. The literal is asserted later than it could be, which costs at worst another conflict.
  uint32_t JumpLevel(Literals learned) const {
    const uint32_t level = learned.size() == 1 ? 0 : trail_.LevelOf(AtomOf(learned[1]));
    const bool is_far = trail_.level() - level > context_.options.boolean_jump_limit;
    return is_far ? trail_.level() - 1 : level;
  }

  ConstraintRef AddLearned(const Lemma& lemma) {
    const ClauseId id = database_.Log(lemma.literals, lemma.hints);
    const ConstraintRef ref = database_.arena.Add(lemma.literals, id, Constraint::kRedundant);
    const Constraint clause = database_.arena[ref];
    clause.set_glue(lemma.glue);
    clause.set_last_used(context_.statistics.conflicts);
    database_.Attach(ref);
    if (clause.size() == 2 && context_.options.share && exports_.size() < kMaxPendingClauses) {
      exports_.push_back({id, Clause(database_.ToLinearClause(lemma.literals))});
    } else if (id != 0 && IsForPeers(lemma)) {
      ++context_.statistics.clauses_for_other_threads;
      long_exports_.push_back({id, Clause(database_.ToLinearClause(lemma.literals))});
    } else {
      clause.Set(Constraint::kOwned);
    }
    return ref;
  }

  // On the toric codes, these save two threads about a third of their conflicts.
  bool IsForPeers(const Lemma& lemma) const {
    constexpr size_t kLongest = 40;
    return context_.MayShareWithPeers(progress_.conflicts) &&
           lemma.glue <= context_.options.share_glue && lemma.literals.size() <= kLongest;
  }

  void SaveModel() {
    atom_values_.resize(database_.atom_count());
    for (size_t position = saved_units_; position < trail_.size(); ++position) {
      atom_values_[AtomOf(trail_[position])] = !IsNegated(trail_[position]);
    }
    database_.ticks += cost::kSaveValue * (trail_.size() - saved_units_);
    saved_units_ = trail_.EndOfLevel(0);
    inprocessor_.eliminator().CompleteModel(atom_values_);
    model_.resize(std::max(model_.size(), size_t{problem_.variable_count()} + 1));
    encoder_.Decode(atom_values_, model_);
  }

  void ExplainFailedAssumption() {
    const Literal refuting = Not(assumptions_[trail_.level()]);
    const Lemma& lemma = analyzer_.BlameLiteral(refuting);
    failed_.indices = {trail_.level()};
    for (Literal literal : Literals(lemma.literals).subspan(1)) {
      failed_.indices.push_back(trail_.LevelOf(AtomOf(literal)) - 1);
    }
    std::ranges::sort(failed_.indices);
    Clause negations;
    for (size_t index : failed_.indices) {
      negations.Add({assumed_linerals_[index].variables, !assumed_linerals_[index].negated});
    }
    std::vector<ClauseId> hints = lemma.hints;
    std::erase(hints, 0);
    failed_.lemma = context_.proof.Add(negations, hints);
  }

  bool IsDefined(Literal literal) const {
    return context_.variables.HasDefinedInner(database_.LineralOf(literal));
  }

  // The most active atom that is open, no assumption, and known to other solvers.
  std::optional<Lineral> FindSplit() {
    const uint32_t level = trail_.level();
    database_.trail.OpenLevel();
    for (Literal assumption : assumptions_) {
      if (trail_.IsOpen(assumption)) database_.trail.Assign(assumption, kNoReason);
    }
    std::optional<Literal> literal = decider_.Next();
    for (; literal && IsDefined(*literal); literal = decider_.Next())
      database_.trail.Assign(*literal, kNoReason);
    propagator_.Backtrack(level, /*save_phases=*/false);
    if (!literal) return std::nullopt;
    return CopyOf(database_.LineralOf(*literal));
  }

  Context& context_;
  const ProblemModel& problem_;
  Database database_;
  const Trail& trail_ = database_.trail;
  Encoder encoder_;
  GaussMatrix matrix_{database_};
  Decider decider_{database_};
  Propagator propagator_{database_, matrix_, decider_};
  Analyzer analyzer_{database_, propagator_};
  Inprocessor inprocessor_;
  Restarts restarts_;
  TreeEstimate estimate_;

  std::vector<Lineral> assumed_linerals_;
  std::vector<Literal> assumptions_;
  // Held back until the search is at level 0.
  Findings imports_;
  std::vector<LoggedClause> exports_;
  std::vector<LoggedClause> long_exports_;
  // Since the last collection that this class began, and the size of level 0 then.
  size_t added_words_ = 0;
  size_t collected_units_ = 0;
  // The conflicts before the last Forget.
  uint64_t last_forgetting_ = 0;

  // The last model, and how many literals of level 0 it has, which need no second look.
  std::vector<bool> atom_values_;
  size_t saved_units_ = 0;
  Assignment model_;
  FailedAssumptions failed_;
  SearchProgress progress_;
};

}  // namespace
}  // namespace xnfkit::solver::boolean

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeBooleanEngine(Context& context, const ProblemModel& problem,
                                            bool incremental) {
  Interruption interruption(context);
  auto engine =
      std::make_unique<boolean::BooleanEngine>(context, problem, incremental, interruption);
  if (interruption.happened()) return nullptr;
  return engine;
}

}  // namespace xnfkit::solver
