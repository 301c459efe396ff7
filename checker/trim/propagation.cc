#include "checker/trim/propagation.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "common/stop.h"

namespace xnfkit::trim {

void Propagation::Clear() {
  ++step_;
  facts_.clear();
  partial_sums_.clear();
  hints_.clear();
}

void Propagation::Assign(Fact fact) {
  if (Raw(fact.node) >= stamps_.size()) stamps_.resize(2 * size_t{Raw(fact.node)} + 1);
  stamps_[fact.node] = 2 * step_ + (fact.value ? 1 : 0);
}

void Propagation::AddFact(Fact fact) {
  Assign(fact);
  if (facts_.size() < 64) partial_sums_.push_back({uint64_t{1} << facts_.size(), fact});
  facts_.push_back(fact);
}

void Propagation::Reach(Fact target, FactSet facts) {
  if (IsAssigned(target.node)) return;
  if (Evaluate(target.node)) return;
  ChooseTerms(facts);
  SumByPlace(terms_);
  assert(StopRequested() || (IsAssigned(target.node) && ValueOf(target.node) == target.value));
}

bool Propagation::Evaluate(Node node) {
  if (IsAssigned(node)) return true;
  const Node low = gates_[node].low;
  const Node high = gates_[node].high;
  if (low == kNoNode || !Evaluate(low) || !Evaluate(high)) return false;
  Add({0, {low, ValueOf(low)}}, {0, {high, ValueOf(high)}});
  return true;
}

void Propagation::ChooseTerms(FactSet facts) {
  assert(!facts.empty());
  terms_.clear();
  if (facts.back().index > 0) {
    ForEachFact(facts, [&](uint32_t fact) { terms_.push_back({0, facts_[fact]}); });
    return;
  }
  for (uint64_t rest = facts[0].bits; rest != 0; rest ^= terms_.back().facts) {
    terms_.push_back(*std::ranges::min_element(
        partial_sums_, {},
        [rest](const PartialSum& partial) { return std::popcount(partial.facts ^ rest); }));
  }
}

Propagation::PartialSum Propagation::SumByPlace(std::span<PartialSum> terms) {
  if (terms.size() <= 2) return SumBySize(terms);
  uint32_t level = 0;
  for (const PartialSum& term : terms) {
    level = std::max(level, gates_.CommonLevel(term.sum.node, terms[0].sum.node));
  }
  // Terms may repeat, and one variable cannot be split.
  if (level == 0) return SumBySize(terms);
  const auto parts = [&](const PartialSum& term) { return gates_.Split(term.sum.node, level); };
  const auto highs = std::partition(terms.begin(), terms.end(), [&](const PartialSum& term) {
    return parts(term).high == kNoNode;
  });
  const auto both = std::partition(
      highs, terms.end(), [&](const PartialSum& term) { return parts(term).low == kNoNode; });
  if (both == terms.begin()) return SumBySize(terms);
  const PartialSum low = SumByPlace({terms.begin(), highs});
  const PartialSum high = SumByPlace({highs, both});
  *(both - 1) = Add(low, high);
  return SumBySize({both - 1, terms.end()});
}

Propagation::PartialSum Propagation::SumBySize(std::span<PartialSum> terms) {
  if (terms.empty()) return {};
  const auto larger = [this](const PartialSum& a, const PartialSum& b) {
    return gates_[a.sum.node].size > gates_[b.sum.node].size;
  };
  std::ranges::make_heap(terms, larger);
  while (terms.size() > 1 && !StopRequested()) {
    std::ranges::pop_heap(terms, larger);
    const PartialSum smallest = terms.back();
    terms = terms.first(terms.size() - 1);
    std::ranges::pop_heap(terms, larger);
    terms.back() = Add(smallest, terms.back());
    std::ranges::push_heap(terms, larger);
  }
  return terms[0];
}

Propagation::PartialSum Propagation::Add(const PartialSum& a, const PartialSum& b) {
  if (a.sum.node == kNoNode) return b;
  if (b.sum.node == kNoNode) return a;
  const PartialSum result = {a.facts == 0 || b.facts == 0 ? 0 : a.facts ^ b.facts,
                             {gates_.Sum(a.sum.node, b.sum.node), a.sum.value != b.sum.value}};
  if (result.sum.node == kNoNode || IsAssigned(result.sum.node)) return result;
  hints_.push_back(sums_.Against(a.sum, b.sum, result.sum.Negation()));
  Assign(result.sum);
  if (result.facts != 0) partial_sums_.push_back(result);
  return result;
}

}  // namespace xnfkit::trim
