#include "checker/check/refutation/goals.h"

#include <algorithm>
#include <numeric>

#include "formats/linerals.h"

namespace xnfkit::check {
namespace {

ClauseList GoalOf(std::span<const Lineral> assumptions) {
  Clause goal;
  for (const Lineral& lineral : assumptions) goal.Add(NegationOf(lineral));
  ClauseList goals;
  goals.Add(goal);
  return goals;
}

bool IsConstantFalse(LineralView lineral) { return lineral.variables.empty() && !lineral.negated; }

}  // namespace

Goals::Goals(std::span<const Lineral> assumptions) : Goals(GoalOf(assumptions)) {}

Goals::Goals(ClauseList goals)
    : goals_(std::move(goals)), reached_(goals_.size()), open_count_(goals_.size()) {
  for (size_t index = 0; index < goals_.size(); ++index) {
    for (const LineralView lineral : goals_[index]) {
      holders_[KeyOf(lineral)].push_back(index);
      variables_.insert(lineral.variables.begin(), lineral.variables.end());
      if (!lineral.variables.empty() && lineral.variables.back() > kMaxPackedVariable) continue;
      PackedLineral word = lineral.negated ? 1 : 0;
      for (const Variable variable : lineral.variables) word |= PackedLineral{1} << variable;
      packed_.insert(word);
    }
  }
}

Variable Goals::max_variable() const {
  return variables_.empty() ? 0 : *std::max_element(variables_.begin(), variables_.end());
}

void Goals::NoteRat(ClauseView lemma) {
  spoiled_ = spoiled_ || variables_.contains((*lemma.begin()).variables.front());
}

bool Goals::MayReach(std::span<const PackedLineral> lemma) const {
  return std::ranges::all_of(
      lemma, [&](PackedLineral lineral) { return lineral == 0 || packed_.contains(lineral); });
}

std::vector<size_t> Goals::Reach(ClauseView lemma) {
  std::vector<const std::vector<size_t>*> lists;
  for (const LineralView lineral : lemma) {
    if (IsConstantFalse(lineral)) continue;
    const auto found = holders_.find(KeyOf(lineral));
    if (spoiled_ || found == holders_.end()) return {};
    lists.push_back(&found->second);
  }
  std::vector<size_t> candidates;
  if (lists.empty()) {
    candidates.resize(goals_.size());
    std::iota(candidates.begin(), candidates.end(), 0);
  } else {
    candidates = *std::ranges::min(lists, {}, [](const auto* list) { return list->size(); });
  }
  std::vector<size_t> reached;
  for (const size_t index : candidates) {
    const auto holds = [&](const auto* list) { return std::ranges::binary_search(*list, index); };
    if (reached_[index] || !std::ranges::all_of(lists, holds)) continue;
    reached_[index] = true;
    --open_count_;
    reached.push_back(index);
  }
  return reached;
}

}  // namespace xnfkit::check
