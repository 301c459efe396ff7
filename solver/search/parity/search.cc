#include "solver/search/parity/search.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/audit.h"
#include "solver/core/interruption.h"
#include "solver/core/luby.h"
#include "solver/search/parity/costs.h"

namespace xnfkit::solver::parity {
namespace {

// Exported lemmas stay in the proof for good.
constexpr size_t kMaxSharedPerTurn = 1000;

std::unique_ptr<Kernel> MakeKernel(const Options& options, uint32_t column_count) {
  if (options.word_kernel && column_count <= kMaxWordColumns)
    return MakeWordKernel(options, column_count);
  return MakeMatrixKernel(options, column_count);
}

}  // namespace

Search::Search(Context& context, DecisionOrder order, Columns columns, SearchProgress& progress,
               TreeEstimate& estimate, Findings& findings)
    : context_(context),
      options_(context.options),
      order_(order),
      columns_(std::move(columns)),
      progress_(progress),
      estimate_(estimate),
      findings_(findings),
      kernel_(MakeKernel(options_, columns_.size())),
      random_(options_.seed + progress.conflicts),
      clause_activity_(options_, order, kernel_->blocks()),
      column_activity_(columns_.size()),
      retention_(options_, order, columns_.size()),
      last_restart_(progress.conflicts) {
  progress_.learned_clauses = 0;
}

void Search::AddClause(const ClauseInfo& info, ClauseView clause) {
  kernel_->Add(clauses_.Add(info), clause);
  if (info.origin == Origin::kGiven) {
    retention_.NoteGiven(clause);
  } else {
    ++progress_.learned_clauses;
  }
}

void Search::AddUnit(LineralView unit) {
  assert(level() == 0 && kernel_->Evaluate(unit) != Truth::kFalse);
  if (kernel_->Evaluate(unit) == Truth::kOpen) kernel_->Assume(unit);
  logged_units_ = kernel_->trail().size();
}

void Search::SetAssumptions(std::vector<Lineral> assumptions) {
  Backtrack(0);
  assumptions_ = std::move(assumptions);
}

Outcome Search::Run(Ticks budget) {
  const Ticks start = progress_.ticks;
  Interruption interruption(context_);
  while (!context_.OutOfConflicts()) {
    const uint32_t level_before = level();
    const Ticks ticks_before = progress_.ticks;
    const Outcome outcome = Step();
    CountTicks();
    if (outcome != Outcome::kUnknown) return outcome;
    // A turn ends on a decision, or before a probe, so that there is a lineral to split on.
    const bool decided = level() > std::max<size_t>(level_before, assumptions_.size());
    if (progress_.ticks - start >= budget &&
        (decided || (!prober_.IsProductive() && NextProbe() != nullptr))) {
      break;
    }
    if (interruption.After(progress_.ticks - ticks_before)) break;
  }
  return Outcome::kUnknown;
}

uint32_t Search::TreeLevel() const {
  return level() - std::min(level(), static_cast<uint32_t>(assumptions_.size()));
}

Outcome Search::Step() {
  if (const ClauseRef conflict = Propagate(); conflict != kNoClause) {
    if (!Learn(conflict)) return Outcome::kUnsatisfiable;
  } else if (level() == 0 && prober_.IsDue()) {
    if (!Probe()) return Outcome::kUnsatisfiable;
  } else if (level() < assumptions_.size()) {
    if (!AssumeNext()) return Outcome::kAssumptionsFail;
  } else if (kernel_->trail().size() == columns_.size()) {
    return Outcome::kSatisfiable;
  } else if (RestartIsDue()) {
    Restart();
  } else if (retention_.ReductionIsDue(progress_.conflicts, progress_.learned_clauses)) {
    Reduce();
  } else {
    Decide();
  }
  return Outcome::kUnknown;
}

void Search::CountTicks() {
  progress_.ticks += cost::kTicksPerKernelStep *
                         (kernel_->ticks() - std::exchange(counted_ticks_, kernel_->ticks())) +
                     cost::kSearchStep;
  progress_.free_variables = columns_.size() - logged_units_;
}

ClauseRef Search::Propagate() {
  const uint32_t size_before = kernel_->trail().size();
  const ClauseRef conflict = kernel_->Propagate();
  context_.statistics.propagations += kernel_->trail().size() - size_before;
  if (level() == 0) LogRootUnits();
  return conflict;
}

void Search::LogRootUnits() {
  const Trail& trail = kernel_->trail();
  for (; logged_units_ < trail.size(); ++logged_units_) {
    Lineral unit = columns_.ToVariables(kernel_->EquationAt(logged_units_));
    Clause clause;
    clause.Add(unit);
    const ClauseId reason = clauses_[trail.ReasonOf(logged_units_)].id;
    context_.proof.Add(clause, {&reason, 1});
    findings_.units.push_back(std::move(unit));
  }
}

// False if it refutes the formula.
bool Search::Probe() {
  const Prober::Result result = prober_.ProbeNext(progress_.ticks);
  if (result.conflict != kNoClause) return Learn(result.conflict);
  for (const Lineral& unit : result.units) {
    AddUnit(unit);
    findings_.units.push_back(columns_.ToVariables(unit));
  }
  return true;
}

bool Search::Learn(ClauseRef conflict) {
  const uint64_t conflicts = ++progress_.conflicts;
  ++context_.statistics.conflicts;
  ++context_.statistics.parity_conflicts;
  progress_.level_sum += level();
  progress_.ticks += cost::kConflict;
  estimate_.NoteConflict(TreeLevel(), progress_.ticks);

  kernel_->Analyze(conflict, lemma_);
  progress_.glue_sum += lemma_.glue;
  hints_.clear();
  for (ClauseRef antecedent : lemma_.antecedents) {
    ClauseInfo& info = clauses_[antecedent];
    hints_.push_back(info.id);
    info.last_used = conflicts;
    clause_activity_.OnUsed(antecedent);
  }
  if (lemma_.rank == 0) {
    context_.proof.Add({}, hints_);
    return false;
  }
  context_.statistics.parity_lemma_rows += lemma_.rank;
  context_.statistics.parity_hints += hints_.size();

  const ClauseId id = LogLemma();
  const ClauseRef ref = clauses_.Add({id, Export(id), lemma_.glue, conflicts, conflicts});
  if (order_ == DecisionOrder::kVsids) column_activity_.OnLearned(kernel_->LemmaClause());
  const bool keep = retention_.Keeps(lemma_);
  kernel_->Assert(lemma_, ref, keep);
  first_decisions_.Backtrack(level());
  estimate_.Backtrack(TreeLevel());
  ++context_.statistics.propagations;

  const uint32_t position = kernel_->trail().size() - 1;
  ForgetLemmasFrom(position);
  if (keep) {
    ++progress_.learned_clauses;
    clause_activity_.OnLearned(ref);
  } else {
    reason_only_lemmas_.push_back({ref, position});
  }
  if (lemma_.rank == 1) {
    findings_.units.push_back(columns_.ToVariables(kernel_->EquationAt(position)));
    logged_units_ = position + 1;
  }
  clause_activity_.Decay();
  return true;
}

ClauseId Search::LogLemma() {
  ProofLog& proof = context_.proof;
  if (!proof.enabled()) return proof.TakeIds();
  if (columns_.fit_word()) {
    const std::span<const PackedLineral> rows = kernel_->PackedLemma();
    if (!rows.empty()) return proof.AddPacked(columns_.ToVariables(rows, packed_buffer_), hints_);
  }
  return proof.Add(columns_.ToVariables(kernel_->LemmaClause(), clause_buffer_), hints_);
}

// Offers a binary lemma to the other engines, or a narrow one to other threads, and with that gives
// up the right to delete it. Without the latter, two threads took up to twice the conflicts of one.
Origin Search::Export(ClauseId id) {
  const bool is_for_peers = lemma_.rank > 2 && lemma_.rank <= kMaxScoredRank &&
                            order_ == DecisionOrder::kScore && retention_.Keeps(lemma_) &&
                            context_.MayShareWithPeers(progress_.conflicts);
  std::vector<LoggedClause>& list = is_for_peers ? findings_.long_clauses : findings_.short_clauses;
  if ((lemma_.rank != 2 && !is_for_peers) || !options_.share || list.size() >= kMaxSharedPerTurn)
    return Origin::kLearned;
  context_.statistics.clauses_for_other_threads += is_for_peers ? 1 : 0;
  list.push_back({id, Clause(columns_.ToVariables(kernel_->LemmaClause(), clause_buffer_))});
  return Origin::kShared;
}

void Search::Backtrack(uint32_t level) {
  kernel_->Backtrack(level);
  first_decisions_.Backtrack(level);
  estimate_.Backtrack(TreeLevel());
  ForgetLemmasFrom(kernel_->trail().size());
}

void Search::ForgetLemmasFrom(uint32_t position) {
  for (; !reason_only_lemmas_.empty() && reason_only_lemmas_.back().position >= position;
       reason_only_lemmas_.pop_back()) {
    Forget(reason_only_lemmas_.back().ref);
  }
}

void Search::Forget(ClauseRef ref) {
  if (clauses_[ref].origin == Origin::kLearned) context_.proof.Delete(clauses_[ref].id);
  clauses_.Remove(ref);
}

void Search::Reduce() {
  const std::vector<ClauseRef> refs =
      retention_.SelectForDeletion(clauses_, *kernel_, progress_.conflicts);
  kernel_->Remove(refs);
  for (ClauseRef ref : refs) Forget(ref);
  progress_.learned_clauses -= refs.size();
  progress_.ticks +=
      cost::kScanClausesForDeletion(clauses_.size()) + cost::kDeleteClause * refs.size();
  context_.statistics.parity_deleted += refs.size();
}

bool Search::RestartIsDue() const {
  return options_.restarts &&
         progress_.conflicts - last_restart_ >= options_.restart_interval * Luby(restarts_ + 1);
}

void Search::Restart() {
  ++restarts_;
  ++context_.statistics.restarts;
  last_restart_ = progress_.conflicts;
  Backtrack(static_cast<uint32_t>(assumptions_.size()));
}

bool Search::AssumeNext() {
  const Lineral& assumption = assumptions_[level()];
  const Truth truth = kernel_->Evaluate(assumption);
  if (truth == Truth::kFalse) return false;
  kernel_->OpenLevel();
  if (truth == Truth::kOpen) kernel_->Assume(assumption);
  return true;
}

// With no open clause in sight the columns are still all decided: a hash may have hidden one.
void Search::Decide() {
  ++context_.statistics.decisions;
  assert(!IsAuditDue(context_.statistics.decisions) || kernel_->IsConsistent());
  const Lineral* const first = first_decisions_.Next(level(), [this](const Lineral& lineral) {
    progress_.ticks += cost::kEvaluateColumns(lineral.variables.size());
    return kernel_->Evaluate(lineral) == Truth::kOpen;
  });
  if (first != nullptr) return DecideOn(*first);
  if (order_ != DecisionOrder::kVsids && kernel_->Decide(order_, random_)) return;
  const uint32_t column = column_activity_.MostActiveFree(*kernel_).value();
  progress_.ticks += columns_.size();
  DecideOn({{&column, 1}, false});
}

void Search::DecideOn(LineralView lineral) {
  const bool value =
      options_.phase == Phase::kRandom ? random_.Flip() : options_.phase == Phase::kSatisfy;
  kernel_->OpenLevel();
  kernel_->Assume(value ? lineral : NegationOf(lineral));
}

void Search::WriteModel(Assignment& values) const {
  assert(kernel_->trail().size() == columns_.size());
  for (Column column(1); column < columns_.end(); ++column) {
    const uint32_t number = column.value();
    values[columns_.VariableOf(column)] = kernel_->Evaluate({{&number, 1}, false}) == Truth::kTrue;
  }
}

const Lineral* Search::NextProbe() const {
  return level() == 0 && assumptions_.empty() ? prober_.Peek() : nullptr;
}

std::optional<Lineral> Search::FirstDecision() const {
  if (const Lineral* probe = NextProbe()) return columns_.ToVariables(*probe);
  if (level() <= assumptions_.size()) return std::nullopt;
  const uint32_t position = kernel_->trail().SizeAt(static_cast<uint32_t>(assumptions_.size()));
  return columns_.ToVariables(kernel_->EquationAt(position));
}

std::vector<CarriedLemma> Search::TakeLemmas() {
  Backtrack(0);
  ForgetLemmasFrom(0);
  std::vector<CarriedLemma> lemmas;
  for (ClauseRef ref(0); ref < clauses_.end(); ++ref) {
    const ClauseInfo& info = clauses_[ref];
    if (info.origin != Origin::kLearned && info.origin != Origin::kShared) continue;
    const Clause clause = kernel_->Read(ref);
    lemmas.push_back({info, Clause(columns_.ToVariables(clause, clause_buffer_))});
  }
  return lemmas;
}

// Follows dependencies rather than resolving: an assumption's equation on the trail is reduced by
// earlier units, so the span of the decisions is not the span of the assumptions.
std::vector<size_t> Search::ExplainFailure(std::vector<ClauseId>& hints) {
  assert(kernel_->Evaluate(assumptions_[level()]) == Truth::kFalse);
  const Trail& trail = kernel_->trail();
  std::vector<size_t> failed = {level()};
  std::vector<bool> needed(trail.size());
  kernel_->MarkExpansion(assumptions_[level()], needed);
  for (uint32_t position = trail.size(); position-- > trail.SizeAt(0);) {
    if (!needed[position]) continue;
    if (const ClauseRef reason = trail.ReasonOf(position); reason != kNoClause) {
      hints.push_back(clauses_[reason].id);
      kernel_->MarkReason(position, needed);
    } else {
      failed.push_back(trail.LevelOf(position) - 1);
      kernel_->MarkExpansion(assumptions_[failed.back()], needed);
    }
  }
  std::reverse(hints.begin(), hints.end());
  std::reverse(failed.begin(), failed.end());
  return failed;
}

}  // namespace xnfkit::solver::parity
