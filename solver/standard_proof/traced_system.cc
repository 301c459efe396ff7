#include "solver/standard_proof/traced_system.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "solver/core/random.h"

namespace xnfkit::solver {

void TracedSystem::AssumeFalse(LineralView lineral, std::vector<RowSum>& vanished) {
  reduced_.assign(lineral.variables.begin(), lineral.variables.end());
  added_.clear();
  bool negated = lineral.negated;
  while (!reduced_.empty()) {
    const auto [entry, is_new] = row_led_by_.try_emplace(reduced_.back(), rows_.size());
    if (is_new) break;
    const Lineral& zero = rows_[entry->second].zero;
    // The variables below all of the row's stay where they are.
    const auto shared = std::ranges::lower_bound(reduced_, zero.variables.front());
    sum_.clear();
    std::set_symmetric_difference(shared, reduced_.end(), zero.variables.begin(),
                                  zero.variables.end(), std::back_inserter(sum_));
    reduced_.erase(shared, reduced_.end());
    reduced_.insert(reduced_.end(), sum_.begin(), sum_.end());
    negated ^= zero.negated;
    added_.push_back(entry->second);
  }
  if (reduced_.empty() && !negated) {
    vanished.push_back(added_);
  } else {
    rows_.push_back({.zero = {reduced_, negated}, .added = added_, .vanished = {}});
  }
}

void TracedSystem::AssumeFalse(ClauseView clause) {
  std::vector<RowSum> vanished;
  for (LineralView lineral : clause) {
    if (!is_contradictory()) AssumeFalse(lineral, vanished);
  }
}

// The number of rows that the clause's negation adds tells what it does.
TracedSystem::Effect TracedSystem::Propagate(ClauseId id, ClauseView clause) {
  const size_t old_size = size();
  std::vector<RowSum> vanished;
  for (LineralView lineral : clause) {
    if (!is_contradictory()) AssumeFalse(lineral, vanished);
  }
  if (is_contradictory() || size() > old_size + 1) {
    const Effect effect = is_contradictory() ? Effect::kSatisfied : Effect::kOpen;
    ShrinkTo(old_size);
    return effect;
  }
  if (size() == old_size) rows_.emplace_back();
  Row& row = rows_.back();
  row.zero.negated = !row.zero.negated;
  row.reason = id;
  row.vanished = std::move(vanished);
  return is_contradictory() ? Effect::kConflict : Effect::kUnit;
}

void TracedSystem::ShrinkTo(size_t size) {
  for (; rows_.size() > size; rows_.pop_back()) {
    const std::vector<Variable>& variables = rows_.back().zero.variables;
    if (!variables.empty()) row_led_by_.erase(variables.back());
  }
}

// An equation is needed if it occurs an odd number of times in one of the sums that are. All sums
// are unfolded at once, each with a random 64-bit weight, so that a needed equation is missed with
// probability 2^-64; the checker would then refuse the step.
void TracedSystem::Explain(size_t boundary, std::vector<ClauseId>& early,
                           std::vector<ClauseId>& late) const {
  early.clear();
  late.clear();
  Random random(0);
  std::map<RowIndex, uint64_t> weights = {{size() - 1, random.Next()}};
  while (!weights.empty()) {
    const auto [index, weight] = *weights.rbegin();
    weights.erase(std::prev(weights.end()));
    if (weight == 0) continue;
    const Row& row = rows_[index];
    for (RowIndex added : row.added) weights[added] ^= weight;
    for (const RowSum& sum : row.vanished) {
      const uint64_t sum_weight = random.Next();
      for (RowIndex added : sum) {
        if (added != index) weights[added] ^= sum_weight;
      }
      // A lineral equal to the propagated one was reduced by this row, and so by its summands.
      if (std::ranges::find(sum, index) == sum.end()) continue;
      for (RowIndex added : row.added) weights[added] ^= sum_weight;
    }
    if (row.reason != 0) (index < boundary ? early : late).push_back(row.reason);
  }
  std::ranges::reverse(early);
  std::ranges::reverse(late);
}

}  // namespace xnfkit::solver
