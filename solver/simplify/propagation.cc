#include "solver/simplify/propagation.h"

#include <algorithm>

#include "formats/linerals.h"
#include "solver/core/interruption.h"
#include "solver/simplify/parities/elimination.h"

namespace xnfkit::solver {
namespace {

// From this length on, a visit resumes at the watched linerals.
constexpr size_t kLongClauseWords = 64;
// A watch list is cleared of repeats only from this length on.
constexpr size_t kLongWatchList = 32;
// For the polls, in words.
constexpr size_t kWorkPerEliminatedUnit = 64;

}  // namespace

void Propagation::Refute(std::span<const ClauseId> hints) {
  context_.proof.Add({}, hints);
  refuted_ = true;
}

void Propagation::Reset() {
  counted_clauses_ = std::min(counted_clauses_, clauses_.size());
  swept_clauses_ = 0;
  watchers_.clear();
  queue_.clear();
  is_queued_.clear();
  watched_offsets_.clear();
}

// Put off until a pivot has to be chosen, and so until recovery has removed its clauses.
void Propagation::CountOccurrences() {
  for (; counted_clauses_ < clauses_.size(); ++counted_clauses_) {
    if (clauses_.is_removed(counted_clauses_)) continue;
    for (LineralView lineral : clauses_[counted_clauses_]) {
      for (Variable variable : lineral.variables) substitution_.CountOccurrence(variable);
    }
  }
}

bool Propagation::Run() {
  Interruption interruption = Interruption::OfResumable(context_);
  while (true) {
    const size_t batch = pending_zeros_.size();
    if (batch > 0) EliminatePending();
    if (refuted_ || !pending_zeros_.empty() || !Propagate() || refuted_) return false;
    if (pending_zeros_.empty()) return true;
    if (interruption.After(kWorkPerEliminatedUnit * batch)) return false;
  }
}

void Propagation::EliminatePending() {
  const auto has_choice = [](const Lineral& zero) { return zero.variables.size() > 1; };
  if (std::ranges::any_of(pending_zeros_, has_choice)) CountOccurrences();
  if (!EliminateSparse(context_, substitution_, pending_zeros_)) Refute({});
}

void Propagation::WakeWatchers() {
  for (; woken_ < substitution_.size(); ++woken_) {
    ++context_.statistics.root_eliminated_variables;
    if (watchers_.empty()) continue;
    for (ClauseIndex index : std::exchange(watchers_[substitution_.eliminated(woken_)], {})) {
      if (!is_queued_[index]) queue_.push_back(index);
      is_queued_[index] = true;
    }
  }
}

std::optional<ClauseIndex> Propagation::NextToVisit() {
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

void Propagation::SizeWatches() {
  watchers_.resize(size_t{problem_.variable_count()} + 1);
  is_queued_.resize(clauses_.size());
}

// False if it was interrupted.
bool Propagation::Propagate() {
  if (!watchers_.empty()) SizeWatches();
  Interruption interruption = Interruption::OfResumable(context_);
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
std::array<ClauseView, 2> Propagation::UnsettledParts(ClauseIndex index) const {
  const ClauseView clause = clauses_[index];
  if (clause.words().size() < kLongClauseWords) return {clause, {}};
  const auto found = watched_offsets_.find(index);
  if (found == watched_offsets_.end()) return {clause, {}};
  const auto [first, second] = found->second;
  const LineralView lineral = *ClauseView(clause.words().subspan(first)).begin();
  return {ClauseView(clause.words().subspan(first, 1 + lineral.variables.size())),
          ClauseView(clause.words().subspan(second))};
}

void Propagation::RememberWatched(ClauseIndex index, LineralView first, LineralView second) {
  const std::span<const uint32_t> words = clauses_[index].words();
  if (words.size() < kLongClauseWords) return;
  watched_offsets_[index] = {first.variables.data() - 1 - words.data(),
                             second.variables.data() - 1 - words.data()};
}

void Propagation::Visit(ClauseIndex index) {
  LineralView first;
  LineralView first_reduced;
  for (ClauseView part : UnsettledParts(index)) {
    for (LineralView lineral : part) {
      const bool has_first = !first_reduced.variables.empty();
      const LineralView reduced =
          substitution_.Reduce(lineral, has_first ? second_storage_ : first_storage_);
      if (reduced.variables.empty()) {
        if (reduced.negated) return clauses_.Settle(index);
      } else if (!has_first) {
        first = lineral;
        first_reduced = reduced;
      } else if (!SameVariables(reduced, first_reduced)) {
        RememberWatched(index, first, lineral);
        Watch(index, first_reduced);
        return Watch(index, reduced);
      } else if (reduced.negated != first_reduced.negated) {
        return clauses_.Settle(index);
      }
    }
  }
  if (!first_reduced.variables.empty()) return DeriveUnit(index, first, first_reduced);
  const ClauseId id = clauses_.id(index);
  Refute({&id, 1});
}

void Propagation::Watch(ClauseIndex index, LineralView reduced) {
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

void Propagation::DeriveUnit(ClauseIndex index, LineralView unit, LineralView reduced) {
  ++context_.statistics.root_propagations;
  clauses_.Settle(index);
  problem_.AddUnit(unit);
  unit_clause_.clear();
  unit_clause_.Add(unit);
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

}  // namespace xnfkit::solver
