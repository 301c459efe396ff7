#include "solver/problem/problem_model.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "solver/core/interruption.h"
#include "solver/core/linerals.h"
#include "solver/problem/clause_store.h"
#include "solver/problem/open_clauses.h"
#include "solver/problem/substitution.h"
#include "solver/simplify/elimination.h"
#include "solver/simplify/recovery.h"

namespace xnfkit::solver {

// Simplify alternates two steps until neither has work:
//   - Units wait, negated, in pending_zeros_. Eliminating them makes each one's pivot a sum of
//     other variables in substitution_. Clauses are never rewritten; a lineral is reduced when it
//     is read.
//   - Visit reduces a clause's linerals. With the unit x1 + x2, so that x1 = x2 + 1:
//         x1 ∨ x2            has opposite linerals, and is removed
//         x1 ∨ ¬x2           has only equal ones, and gives the unit x1
//         x1 + x2 + 1        has only false ones, and refutes the formula
//         x1 ∨ x3 + x4       has two with different variables, and stays open
//
// Nothing changes for an open clause until a variable of those two reduced linerals (here x2, x3
// and x4) is eliminated, so it watches them all. Watches cost as much as many sweeps over all
// clauses, so the first few rounds are sweeps. All progress is kept in members, and an interrupted
// call goes on where it stopped.
class ProblemModel::Impl {
 public:
  explicit Impl(Context& context) : context_(context) {}

  void GrowTo(Variable variable_count);
  void AddInput(const ClauseList& input);
  void AddClause(ClauseId id, ClauseView clause);
  void AddUnit(LineralView unit);
  void Forget(std::span<const ClauseId> ids);
  Outcome Simplify();

  const std::vector<ClauseIndex>& open_clauses() { return open_clauses_.List(); }
  Variable variable_count() const { return variable_count_; }
  const ClauseStore& clauses() const { return clauses_; }
  const ClauseList& units() const { return units_; }
  Substitution& substitution() { return substitution_; }

 private:
  // From this length on, a visit resumes at the watched linerals.
  static constexpr size_t kLongClauseWords = 64;
  // A watch list is cleared of repeats only from this length on.
  static constexpr size_t kLongWatchList = 32;
  // For the polls, in words.
  static constexpr size_t kWorkPerEliminatedUnit = 64;
  static constexpr int kMaxAttempts = 4;
  // See AreWorthKeeping. Judged on Latin squares, matchings and pigeonhole formulas.
  static constexpr size_t kFewEntries = 10000;
  static constexpr size_t kTrialWorkPerEntry = 40;

  void Cover(LineralView lineral);
  bool AddIfUnit(ClauseView clause);
  void CountOccurrences();
  bool RecoverParities();
  bool RecoverFrom(ClauseStore& clauses, bool is_thorough);
  bool RecoverFromLateClauses();
  bool AreWorthKeeping(const std::vector<Lineral>& sums);
  void Refute(std::span<const ClauseId> hints);
  std::optional<ClauseIndex> NextToVisit();
  void EliminatePending();
  void SizeWatches();
  void WakeWatchers();
  bool Propagate();
  std::array<ClauseView, 2> UnsettledParts(ClauseIndex index) const;
  void RememberWatched(ClauseIndex index, LineralView first, LineralView second);
  void Visit(ClauseIndex index);
  void Watch(ClauseIndex index, LineralView reduced);
  void DeriveUnit(ClauseIndex index, LineralView unit, LineralView reduced);

  Context& context_;
  Variable variable_count_ = 0;
  bool refuted_ = false;
  // Recovery has seen the clauses before this one.
  ClauseIndex recovered_clauses_ = 0;
  int exactly_one_attempts_ = 0;
  int merging_attempts_ = 0;

  // One lineral each.
  ClauseList units_;
  // Negations of the units that await elimination.
  std::vector<Lineral> pending_zeros_;
  Substitution substitution_;

  ClauseStore clauses_;
  // The clauses that the substitution's weights include.
  ClauseIndex counted_clauses_ = 0;
  // The next clause of the current sweep, and the number of eliminations before that began.
  ClauseIndex swept_clauses_ = 0;
  size_t swept_eliminations_ = 0;
  int64_t sweep_count_ = 0;
  // Empty until the last sweep.
  std::vector<std::vector<ClauseIndex>> watchers_;
  std::vector<ClauseIndex> queue_;
  std::vector<bool> is_queued_;
  // The eliminated variables whose watchers have been queued.
  size_t woken_ = 0;
  // Where the two watched linerals of a long clause start.
  FlatHashMap<ClauseIndex, std::pair<size_t, size_t>> watched_offsets_;

  OpenClauses open_clauses_{clauses_, substitution_};

  Lineral first_storage_;
  Lineral second_storage_;
  Clause unit_clause_;
};

void ProblemModel::Impl::GrowTo(Variable variable_count) {
  if (variable_count <= variable_count_) return;
  variable_count_ = variable_count;
  substitution_.GrowTo(variable_count);
}

void ProblemModel::Impl::Cover(LineralView lineral) {
  if (!lineral.variables.empty()) GrowTo(lineral.variables.back());
}

// Takes a clause of one lineral as a unit. Makes room for the variables of any other.
bool ProblemModel::Impl::AddIfUnit(ClauseView clause) {
  for (LineralView lineral : clause) {
    if (!lineral.variables.empty() && lineral.variables.size() + 1 == clause.words().size()) {
      AddUnit(lineral);
      return true;
    }
    Cover(lineral);
  }
  return false;
}

void ProblemModel::Impl::AddInput(const ClauseList& input) {
  assert(clauses_.size() == 0 && units_.size() == 0);
  clauses_.Borrow(input);
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (AddIfUnit(input[index])) clauses_.Remove(index);
  }
}

void ProblemModel::Impl::AddClause(ClauseId id, ClauseView clause) {
  if (!AddIfUnit(clause)) clauses_.Add(id, clause);
}

void ProblemModel::Impl::AddUnit(LineralView unit) {
  if (unit.variables.empty() && unit.negated) return;
  Cover(unit);
  unit_clause_.clear();
  unit_clause_.Add(unit);
  units_.Add(unit_clause_);
  pending_zeros_.push_back(CopyOf(NegationOf(unit)));
}

void ProblemModel::Impl::Refute(std::span<const ClauseId> hints) {
  context_.proof.Add({}, hints);
  refuted_ = true;
}

void ProblemModel::Impl::Forget(std::span<const ClauseId> ids) {
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (std::ranges::binary_search(ids, clauses_.id(index))) clauses_.Remove(index);
  }
  clauses_.Compact();
  counted_clauses_ = std::min(counted_clauses_, clauses_.size());
  recovered_clauses_ = clauses_.size();
  swept_clauses_ = 0;
  watchers_.clear();
  queue_.clear();
  is_queued_.clear();
  watched_offsets_.clear();
  open_clauses_.Reset();
}

// These three return false if they were interrupted.
bool ProblemModel::Impl::RecoverParities() {
  if (!context_.options.plain && clauses_.size() > recovered_clauses_ + 1 &&
      !(recovered_clauses_ == 0 ? RecoverFrom(clauses_, true) : RecoverFromLateClauses())) {
    return false;
  }
  recovered_clauses_ = clauses_.size();
  exactly_one_attempts_ = merging_attempts_ = 0;
  return true;
}

// Looks at the new clauses alone, so that it costs what they do.
bool ProblemModel::Impl::RecoverFromLateClauses() {
  ClauseStore late;
  std::vector<ClauseIndex> indices;
  for (ClauseIndex index = recovered_clauses_; index < clauses_.size(); ++index) {
    if (clauses_.is_removed(index)) continue;
    late.Add(clauses_.id(index), clauses_[index]);
    indices.push_back(index);
  }
  // Merging gates and the trial of exactly-one constraints take time for every variable.
  const bool is_finished = RecoverFrom(late, late.size() >= recovered_clauses_);
  for (ClauseIndex index = 0; index < indices.size(); ++index) {
    if (late.is_removed(index)) clauses_.Remove(indices[index]);
  }
  return is_finished;
}

bool ProblemModel::Impl::RecoverFrom(ClauseStore& clauses, bool is_thorough) {
  const Options& options = context_.options;
  std::vector<LoggedClause> parities;
  const auto adopt_parities = [&](bool is_finished) {
    for (const LoggedClause& parity : std::exchange(parities, {}))
      AddClause(parity.id, parity.clause);
    return is_finished;
  };
  if (options.recover_xors && !adopt_parities(RecoverXors(context_, clauses, parities)))
    return false;
  // These two start afresh, so under frequent interruptions we have to give up at some point.
  if (options.merge_gates && is_thorough && merging_attempts_++ < kMaxAttempts &&
      !adopt_parities(MergeGates(context_, clauses, units_, variable_count_, parities)))
    return false;
  if (options.recover_exactly_one && is_thorough && exactly_one_attempts_++ < kMaxAttempts) {
    const auto is_worthwhile = [this](const std::vector<Lineral>& sums) {
      return AreWorthKeeping(sums);
    };
    if (!adopt_parities(RecoverExactlyOnes(context_, clauses, is_worthwhile, parities)))
      return false;
  }
  return true;
}

// Implied equations can save a search exponential work, but a large system of them fills in and
// slows every step: a Latin square of order 22 took 2.6 times as long. That has to refute at once.
bool ProblemModel::Impl::AreWorthKeeping(const std::vector<Lineral>& sums) {
  size_t entries = 0;
  for (const Lineral& sum : sums) entries += sum.variables.size();
  if (entries <= kFewEntries) return true;
  std::vector<Lineral> zeros = pending_zeros_;
  for (const Lineral& zero : zeros) entries += zero.variables.size();
  for (const Lineral& sum : sums) zeros.push_back(CopyOf(NegationOf(sum)));
  return IsQuicklyRefuted(context_, variable_count_, zeros, kTrialWorkPerEntry * entries);
}

// Put off until a pivot has to be chosen, and so until recovery has removed its clauses.
void ProblemModel::Impl::CountOccurrences() {
  for (; counted_clauses_ < clauses_.size(); ++counted_clauses_) {
    if (clauses_.is_removed(counted_clauses_)) continue;
    for (LineralView lineral : clauses_[counted_clauses_]) {
      for (Variable variable : lineral.variables) substitution_.CountOccurrence(variable);
    }
  }
}

Outcome ProblemModel::Impl::Simplify() {
  if (refuted_) return Outcome::kUnsatisfiable;
  if (!RecoverParities()) return Outcome::kUnknown;
  Interruption interruption(context_);
  while (true) {
    const size_t batch = pending_zeros_.size();
    if (batch > 0) EliminatePending();
    if (refuted_ || !pending_zeros_.empty() || !Propagate()) break;
    if (refuted_ || pending_zeros_.empty() || interruption.After(kWorkPerEliminatedUnit * batch))
      break;
  }
  return refuted_ ? Outcome::kUnsatisfiable : Outcome::kUnknown;
}

void ProblemModel::Impl::EliminatePending() {
  const auto has_choice = [](const Lineral& zero) { return zero.variables.size() > 1; };
  if (std::ranges::any_of(pending_zeros_, has_choice)) CountOccurrences();
  if (!EliminateSparse(context_, substitution_, pending_zeros_)) Refute({});
}

void ProblemModel::Impl::WakeWatchers() {
  for (; woken_ < substitution_.size(); ++woken_) {
    ++context_.statistics.root_eliminated_variables;
    if (watchers_.empty()) continue;
    for (ClauseIndex index : std::exchange(watchers_[substitution_.eliminated(woken_)], {})) {
      if (!is_queued_[index]) queue_.push_back(index);
      is_queued_[index] = true;
    }
  }
}

std::optional<ClauseIndex> ProblemModel::Impl::NextToVisit() {
  WakeWatchers();
  if (swept_clauses_ == 0) swept_eliminations_ = substitution_.size();
  while (swept_clauses_ < clauses_.size() && clauses_.is_removed(swept_clauses_)) ++swept_clauses_;
  if (swept_clauses_ < clauses_.size()) return swept_clauses_++;
  if (!queue_.empty()) {
    const ClauseIndex index = queue_.back();
    queue_.pop_back();
    is_queued_[index] = false;
    return index;
  }
  if (!watchers_.empty() || swept_eliminations_ == substitution_.size()) return std::nullopt;
  if (++sweep_count_ >= context_.options.root_sweeps) SizeWatches();
  swept_eliminations_ = substitution_.size();
  swept_clauses_ = 1;
  return 0;
}

void ProblemModel::Impl::SizeWatches() {
  watchers_.resize(size_t{variable_count_} + 1);
  is_queued_.resize(clauses_.size());
}

// False if it was interrupted.
bool ProblemModel::Impl::Propagate() {
  if (!watchers_.empty()) SizeWatches();
  Interruption interruption(context_);
  while (!refuted_) {
    const std::optional<ClauseIndex> index = NextToVisit();
    if (!index) break;
    if (clauses_.is_removed(*index)) continue;
    Visit(*index);
    const size_t words = std::min(clauses_[*index].words().size(), kLongClauseWords);
    if (interruption.After(words + first_storage_.variables.size())) return false;
  }
  return true;
}

// The linerals that can still matter, in two runs. Those before the second watched one are false
// or equal to the first for good, and skipping them keeps a long clause from quadratic cost.
std::array<ClauseView, 2> ProblemModel::Impl::UnsettledParts(ClauseIndex index) const {
  const ClauseView clause = clauses_[index];
  if (clause.words().size() < kLongClauseWords) return {clause, {}};
  const auto found = watched_offsets_.find(index);
  if (found == watched_offsets_.end()) return {clause, {}};
  const auto [first, second] = found->second;
  const LineralView lineral = *ClauseView(clause.words().subspan(first)).begin();
  return {ClauseView(clause.words().subspan(first, 1 + lineral.variables.size())),
          ClauseView(clause.words().subspan(second))};
}

void ProblemModel::Impl::RememberWatched(ClauseIndex index, LineralView first, LineralView second) {
  const std::span<const uint32_t> words = clauses_[index].words();
  if (words.size() < kLongClauseWords) return;
  watched_offsets_[index] = {first.variables.data() - 1 - words.data(),
                             second.variables.data() - 1 - words.data()};
}

void ProblemModel::Impl::Visit(ClauseIndex index) {
  LineralView first;
  LineralView first_reduced;
  for (ClauseView part : UnsettledParts(index)) {
    for (LineralView lineral : part) {
      const bool has_first = !first_reduced.variables.empty();
      const LineralView reduced =
          substitution_.Reduce(lineral, has_first ? second_storage_ : first_storage_);
      if (reduced.variables.empty()) {
        if (reduced.negated) return clauses_.Remove(index);
      } else if (!has_first) {
        first = lineral;
        first_reduced = reduced;
      } else if (!SameVariables(reduced, first_reduced)) {
        RememberWatched(index, first, lineral);
        Watch(index, first_reduced);
        return Watch(index, reduced);
      } else if (reduced.negated != first_reduced.negated) {
        return clauses_.Remove(index);
      }
    }
  }
  if (!first_reduced.variables.empty()) return DeriveUnit(index, first, first_reduced);
  const ClauseId id = clauses_.id(index);
  Refute({&id, 1});
}

void ProblemModel::Impl::Watch(ClauseIndex index, LineralView reduced) {
  if (watchers_.empty()) return;
  for (Variable variable : reduced.variables) {
    std::vector<ClauseIndex>& list = watchers_[variable];
    if (!list.empty() && list.back() == index) continue;
    // Old watches are never withdrawn, so repeats are dropped before a long list grows.
    if (list.size() == list.capacity() && list.size() >= kLongWatchList) {
      std::ranges::sort(list);
      list.erase(std::unique(list.begin(), list.end()), list.end());
      list.reserve(2 * list.size());
    }
    list.push_back(index);
  }
}

void ProblemModel::Impl::DeriveUnit(ClauseIndex index, LineralView unit, LineralView reduced) {
  ++context_.statistics.root_propagations;
  clauses_.Remove(index);
  AddUnit(unit);
  const ClauseId id = clauses_.id(index);
  context_.proof.Add(unit_clause_, {&id, 1});
  // Values and equivalences cause no fill-in, so they need not wait for a batch.
  if (reduced.variables.size() > 2) return;
  if (reduced.variables.size() == 2) CountOccurrences();
  pending_zeros_.pop_back();
  const Variable pivot = std::ranges::min(
      reduced.variables, {}, [this](Variable variable) { return substitution_.weight(variable); });
  substitution_.Eliminate(pivot, CopyOf(NegationOf(reduced)));
}

ProblemModel::ProblemModel(Context& context) : impl_(std::make_unique<Impl>(context)) {}
ProblemModel::~ProblemModel() = default;

void ProblemModel::GrowTo(Variable variable_count) { impl_->GrowTo(variable_count); }
Variable ProblemModel::variable_count() const { return impl_->variable_count(); }
void ProblemModel::AddInput(const ClauseList& input) { impl_->AddInput(input); }
void ProblemModel::AddClause(ClauseId id, ClauseView clause) { impl_->AddClause(id, clause); }
void ProblemModel::AddUnit(LineralView unit) { impl_->AddUnit(unit); }
void ProblemModel::Forget(std::span<const ClauseId> ids) { impl_->Forget(ids); }
Outcome ProblemModel::Simplify() { return impl_->Simplify(); }
size_t ProblemModel::clause_count() const { return impl_->open_clauses().size(); }

void ProblemModel::ForEachClause(const std::function<void(ClauseId, ClauseView)>& visit) const {
  const ClauseStore& clauses = impl_->clauses();
  for (ClauseIndex index : impl_->open_clauses()) visit(clauses.id(index), clauses[index]);
}

void ProblemModel::ForEachUnit(const std::function<void(LineralView)>& visit) const {
  const ClauseList& units = impl_->units();
  for (size_t index = 0; index < units.size(); ++index) visit(*units[index].begin());
}

ProblemModel::Mark ProblemModel::mark() const {
  return {.clauses = impl_->clauses().size(), .units = impl_->units().size()};
}

void ProblemModel::ForEachSince(Mark mark,
                                const std::function<void(ClauseId, ClauseView)>& visit) const {
  const ClauseList& units = impl_->units();
  for (size_t index = mark.units; index < units.size(); ++index) visit(0, units[index]);
  const ClauseStore& clauses = impl_->clauses();
  for (auto index = static_cast<ClauseIndex>(mark.clauses); index < clauses.size(); ++index) {
    if (!clauses.is_removed(index)) visit(clauses.id(index), clauses[index]);
  }
}

bool ProblemModel::IsFixed(Variable variable) const {
  return impl_->substitution().IsFixed(variable);
}

bool ProblemModel::IsFixed(LineralView lineral) const {
  return std::ranges::all_of(lineral.variables,
                             [this](Variable variable) { return IsFixed(variable); });
}

bool ProblemModel::IsFree(Variable variable) const {
  return impl_->substitution().IsFree(variable);
}

size_t ProblemModel::free_variable_count() const {
  return variable_count() - impl_->substitution().size();
}

LineralView ProblemModel::Reduce(LineralView lineral, Lineral& storage) const {
  return impl_->substitution().Reduce(lineral, storage);
}

Lineral ProblemModel::Reduce(LineralView lineral) const {
  Lineral storage;
  const LineralView reduced = Reduce(lineral, storage);
  if (reduced.variables.data() == storage.variables.data() && !reduced.variables.empty()) {
    return storage;
  }
  return CopyOf(reduced);
}

void ProblemModel::CompleteModel(Assignment& values) const {
  impl_->substitution().CompleteModel(values);
}

}  // namespace xnfkit::solver
