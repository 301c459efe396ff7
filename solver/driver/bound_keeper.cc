#include "solver/driver/bound_keeper.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "formats/linerals.h"

namespace xnfkit::solver {
namespace {

bool HoldsUnder(const Assignment& values, const Lineral& lineral) {
  bool value = lineral.negated;
  for (const Variable variable : lineral.variables) value ^= values[variable];
  return value;
}

}  // namespace

NormalSum Normalize(ClauseView linerals, std::span<const Weight> weights, VariableMap& variables) {
  NormalSum sum;
  // For each set of variables, in the order of first use: the weights of its two signs.
  std::vector<std::pair<Lineral, std::array<Weight, 2>>> signs;
  FlatHashMap<std::vector<Variable>, size_t> places;
  const Weight* weight = weights.data();
  for (const LineralView lineral : linerals) {
    Lineral inner = variables.ToInner(LineralView{lineral.variables});
    const auto [place, is_new] = places.try_emplace(inner.variables, signs.size());
    if (is_new) signs.push_back({std::move(inner), {0, 0}});
    signs[place->second].second[lineral.negated ? 1 : 0] += *weight++;
  }
  for (auto& [term, of_sign] : signs) {
    const auto [plain, negated] = of_sign;
    sum.constant += term.variables.empty() ? negated : std::min(plain, negated);
    if (term.variables.empty() || plain == negated) continue;
    term.negated = negated > plain;
    sum.count.terms.push_back(std::move(term));
    sum.count.total +=
        sum.count.weights.emplace_back(std::max(plain, negated) - std::min(plain, negated));
  }
  return sum;
}

// A bound on true terms is a limit on the false ones. A term that satisfies it alone is a way out,
// and the only such term is a guard.
void BoundKeeper::AddBound(const Bound& bound, uint64_t number, LoggedClauses& clauses) {
  auto [constant, count] = Normalize(bound.linerals, bound.weights, context_.variables);
  if (constant >= bound.at_least) return;
  const Weight needed = bound.at_least - constant;
  Limit limit{
      .count = nullptr,
      .premise = {context_.proof.AddExtended({ExtendedRule::kInput, {}, {}, {&number, 1}})}};
  const auto is_enough = [needed](Weight weight) { return weight >= needed; };
  const auto ways_out = static_cast<size_t>(std::ranges::count_if(count.weights, is_enough));
  if (ways_out == count.terms.size()) {
    Clause clause;
    for (const Lineral& term : count.terms) clause.Add(context_.variables.ToOuter(term));
    TreeStep step(clause);
    step.AddProved(limit.premise);
    step.Close();
    clauses.push_back({step.Log(context_.proof), clause});
    return;
  }
  for (Lineral& term : count.terms) term.negated = !term.negated;
  if (ways_out == 1) {
    const auto index = std::ranges::find_if(count.weights, is_enough) - count.weights.begin();
    limit.guard = std::move(count.terms[index]);
    count.total -= count.weights[index];
    count.terms.erase(count.terms.begin() + index);
    count.weights.erase(count.weights.begin() + index);
  }
  if (count.total < needed) return Refute(limit, clauses);
  limit.most = count.total - needed;
  limit.count = Share(std::move(count));
  AddLimit(std::move(limit));
}

void BoundKeeper::Refute(const Limit& limit, LoggedClauses& clauses) {
  const Clause clause = limit.Unless(context_);
  TreeStep step(clause);
  step.AddProved(limit.premise);
  step.Close();
  clauses.push_back({step.Log(context_.proof), clause});
}

std::shared_ptr<const Count> BoundKeeper::Share(Count count) {
  std::vector<size_t> order(count.terms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&count](size_t index) -> const std::vector<Variable>& {
    return count.terms[index].variables;
  });
  std::vector<uint64_t> key;
  for (const size_t index : order) {
    const Lineral& term = count.terms[index];
    key.insert(key.end(),
               {count.weights[index], 2 * term.variables.size() + (term.negated ? 1 : 0)});
    key.insert(key.end(), term.variables.begin(), term.variables.end());
  }
  std::shared_ptr<const Count>& shared = counts_[std::move(key)];
  if (!shared) shared = std::make_shared<Count>(std::move(count));
  return shared;
}

void BoundKeeper::AddLimit(Limit limit) {
  std::vector<Limit>& limits = problem_.limits();
  const auto implies = [](const Limit& one, const Limit& other) {
    return one.count == other.count && !one.guard && one.most <= other.most;
  };
  if (std::ranges::any_of(limits,
                          [&](const Limit& old) { return implies(old, limit) && !limit.guard; }))
    return;
  if (std::erase_if(limits, [&](const Limit& old) { return implies(limit, old) && !old.guard; }) >
      0)
    encoded_ = 0;
  limits.push_back(std::move(limit));
}

void BoundKeeper::DropLimitsGuardedBy(const Lineral& guard) {
  std::erase_if(problem_.limits(), [&guard](const Limit& limit) { return limit.guard == guard; });
  encoded_ = 0;
}

Ticks BoundKeeper::PriceOfCounters() const {
  Ticks price = 0;
  for (const Limit& limit : std::span(problem_.limits()).subspan(encoded_)) {
    if (!limit.is_encoded)
      price += counters_.contains(limit.count.get()) ? 1 : PriceOfCounter(limit);
  }
  return price;
}

// The loosest limit comes first, since its counter serves the others.
void BoundKeeper::Encode(LoggedClauses& clauses) {
  std::vector<Limit*> waiting;
  for (Limit& limit : std::span(problem_.limits()).subspan(encoded_)) {
    if (!std::exchange(limit.is_encoded, true)) waiting.push_back(&limit);
  }
  encoded_ = problem_.limits().size();
  std::ranges::stable_sort(waiting, std::greater(), &Limit::most);
  for (const Limit* limit : waiting) {
    const auto known = counters_.find(limit->count.get());
    Counter* counter = known != counters_.end() ? known->second.get() : nullptr;
    if (counter == nullptr || !counter->Suits(*limit)) {
      const bool will_tighten = problem_.goal() && problem_.goal()->count == limit->count;
      if (!will_tighten && EnforceByFalseTerms(context_, *limit, clauses)) continue;
      counter =
          (counters_[limit->count.get()] = MakeCounter(context_, problem_, *limit, clauses)).get();
    }
    counter->Enforce(*limit, clauses);
  }
  context_.statistics.counter_clauses += clauses.size();
}

bool BoundKeeper::AreKeptBy(const Assignment& values) const {
  return std::ranges::all_of(
      std::span(problem_.limits()).subspan(encoded_), [&](const Limit& limit) {
        if (limit.is_encoded || (limit.guard && !HoldsUnder(values, *limit.guard))) return true;
        Weight sum = 0;
        for (size_t index = 0; index < limit.count->terms.size(); ++index)
          sum += HoldsUnder(values, limit.count->terms[index]) ? limit.count->weights[index] : 0;
        return sum <= limit.most;
      });
}

}  // namespace xnfkit::solver
