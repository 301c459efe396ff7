#include "solver/driver/bound_keeper.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/interruption.h"

namespace xnfkit::solver {

// A bound on true terms is a limit on the false ones. A term that satisfies it alone is a way out,
// and the only such term is a guard.
void BoundKeeper::AddBound(const Bound& bound, uint64_t number, LoggedClauses& clauses) {
  auto [constant, count] = Normalize(bound.linerals, bound.weights, context_.variables);
  if (constant >= bound.at_least) return;
  const Weight needed = bound.at_least - constant;
  CountLimit limit{
      .count = nullptr,
      .premise = {context_.proof.AddExtended({ExtendedRule::kInput, {}, {}, {&number, 1}})}};
  const auto is_enough = [needed](Weight weight) { return weight >= needed; };
  const auto ways_out = static_cast<size_t>(std::ranges::count_if(count.weights, is_enough));
  if (ways_out == count.terms.size()) {
    Clause clause;
    for (const Lineral& term : count.terms) clause.Add(context_.variables.ToOuter(term));
    return clauses.push_back(ProveFromLimit(context_, &limit, clause));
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

void BoundKeeper::Refute(const CountLimit& limit, LoggedClauses& clauses) {
  clauses.push_back(ProveFromLimit(context_, &limit, {}));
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

void BoundKeeper::AddLimit(CountLimit limit) {
  std::vector<CountLimit>& limits = problem_.limits();
  if (!limit.guard) {
    const auto [known, is_new] = tightest_.try_emplace(limit.count.get(), limit.most);
    if (!is_new && known->second <= limit.most) return context_.proof.Delete(limit.premise.id);
    known->second = limit.most;
    if (!is_new) {
      const auto looser = std::ranges::find_if(limits, [&limit](const CountLimit& old) {
        return old.count == limit.count && !old.guard;
      });
      context_.proof.Delete(looser->premise.id);
      encoded_ -= looser - limits.begin() < static_cast<ptrdiff_t>(encoded_) ? 1 : 0;
      limits.erase(looser);
    }
  }
  limits.push_back(std::move(limit));
}

void BoundKeeper::DropLimitsGuardedBy(const Lineral& guard) {
  std::erase_if(problem_.limits(),
                [&guard](const CountLimit& limit) { return limit.guard == guard; });
  encoded_ = 0;
}

Ticks BoundKeeper::PriceOfCounters() const {
  Ticks price = 0;
  for (const CountLimit& limit : std::span(problem_.limits()).subspan(encoded_)) {
    if (!limit.is_encoded)
      price += counters_.contains(limit.count.get()) ? 1 : PriceOfCounter(limit);
  }
  return price;
}

// The loosest limit comes first, since its counter serves the others.
bool BoundKeeper::Encode(LoggedClauses& clauses) {
  std::vector<CountLimit*> waiting;
  size_t terms = 0;
  for (CountLimit& limit : std::span(problem_.limits()).subspan(encoded_)) {
    if (!limit.is_encoded) terms += waiting.emplace_back(&limit)->count->terms.size();
  }
  std::ranges::stable_sort(waiting, std::greater(), &CountLimit::most);
  Interruption interruption(context_);
  for (CountLimit* limit : waiting) {
    if (interruption.happened()) return false;
    const size_t before = clauses.size();
    Encode(*limit, UnaryBudgetByTerm(terms), clauses);
    limit->is_encoded = true;
    context_.statistics.counter_clauses += clauses.size() - before;
    interruption.After(Interruption::kClause * (clauses.size() - before));
  }
  encoded_ = problem_.limits().size();
  return true;
}

void BoundKeeper::Encode(const CountLimit& limit, size_t budget, LoggedClauses& clauses) {
  const Count* count = limit.count.get();
  if (!counters_.contains(count) || !counters_[count]->Suits(limit, budget)) {
    const bool will_tighten = problem_.goal() && problem_.goal()->count == limit.count;
    if (!will_tighten && EnforceByFalseTerms(context_, limit, budget, clauses)) return;
    counters_[count] = MakeCounter(context_, problem_, limit, budget, clauses);
  }
  counters_[count]->Enforce(limit, clauses);
}

bool BoundKeeper::AreKeptBy(const Assignment& values) const {
  return std::ranges::all_of(
      std::span(problem_.limits()).subspan(encoded_), [&](const CountLimit& limit) {
        if (limit.is_encoded || (limit.guard && !Holds(*limit.guard, values))) return true;
        Weight sum = 0;
        for (size_t index = 0; index < limit.count->terms.size(); ++index)
          sum += Holds(limit.count->terms[index], values) ? limit.count->weights[index] : 0;
        return sum <= limit.most;
      });
}

}  // namespace xnfkit::solver
