#include "tests/checker/check/extended_reference.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace xnfkit::testing {
namespace {

Exact TotalOf(const WordBound& bound) {
  return std::accumulate(bound.weights.begin(), bound.weights.end(), Exact{0});
}

WordBound BoundOfClause(const Words& clause) {
  return {clause, std::vector<Exact>(clause.size(), 1), 1};
}

bool IsTrueAt(PackedLineral lineral, size_t point) {
  return std::popcount(lineral & (2 * point + 1)) % 2 == 1;
}

std::optional<PackedLineral> TableLiteral(const RuleStep& step, uint64_t literal) {
  if (literal / 2 >= step.linerals.size()) return std::nullopt;
  return step.linerals[literal / 2] ^ (literal % 2);
}

// The clause of its open literals, if it is violated.
std::optional<WordBound> ViolatedParity(const TreePremise& parity, const TreeValues& values) {
  Words open;
  size_t true_count = 0;
  for (const PackedLineral lineral : parity.bound.linerals) {
    if (!ValueOf(lineral, values).has_value()) open.push_back(lineral);
    if (ValueOf(lineral, values) == true) ++true_count;
  }
  if ((true_count % 2 == 1) == parity.odd) return std::nullopt;
  return BoundOfClause(open);
}

bool HoldsForSomeValues(const WordBound& bound, TreeValues values) {
  Exact weight = 0;
  for (size_t i = 0; i < bound.linerals.size(); ++i) {
    if (const std::optional<bool> value = ValueOf(bound.linerals[i], values)) {
      weight += *value ? bound.weights[i] : 0;
      continue;
    }
    values.push_back(bound.linerals[i]);
    if (HoldsForSomeValues(bound, values)) return true;
    values.back() ^= 1;
    return HoldsForSomeValues(bound, values);
  }
  return weight >= bound.at_least;
}

// Takes nodes from `next` on, up to the sum that closes the present level.
bool ClosesLevel(const RuleStep& step, const std::vector<TreePremise>& premises, TreeValues values,
                 size_t& next) {
  while (next < step.numbers.size() && step.numbers[next] % 2 == 1) {
    const std::optional<PackedLineral> lineral = TableLiteral(step, step.numbers[next++] / 2);
    if (!lineral || ValueOf(*lineral, values).has_value()) return false;
    values.push_back(*lineral);
    if (!ClosesLevel(step, premises, values, next)) return false;
    values.back() ^= 1;
  }
  if (next == step.numbers.size()) return false;
  TreeSum sum;
  for (uint64_t count = step.numbers[next++] / 2; count > 0; --count, next += 2) {
    if (next + 2 > step.numbers.size()) return false;
    sum.emplace_back(step.numbers[next], step.numbers[next + 1]);
  }
  return IsContradictory(sum, premises, values);
}

}  // namespace

Points Satisfying(const WordBound& bound) {
  Points points;
  for (size_t point = 0; point < points.size(); ++point) {
    Exact weight = 0;
    for (size_t i = 0; i < bound.linerals.size(); ++i) {
      if (IsTrueAt(bound.linerals[i], point)) weight += bound.weights[i];
    }
    points[point] = weight >= bound.at_least;
  }
  return points;
}

std::optional<Optimum> FindOptimum(const ExtendedSpecimen& specimen) {
  Points models = ~Points();
  for (const Words& clause : specimen.clauses) models &= ~Falsifying(clause);
  for (const WordBound& bound : specimen.bounds) models &= Satisfying(bound);
  std::vector<Weight> costs(models.size());
  for (const SoftClause& soft : specimen.objective.value_or(std::vector<SoftClause>())) {
    const Points falsifying = Falsifying(soft.clause);
    for (size_t point = 0; point < costs.size(); ++point) {
      if (falsifying[point]) costs[point] += soft.weight;
    }
  }
  std::optional<Optimum> best;
  for (size_t point = 0; point < models.size(); ++point) {
    if (models[point] && (!best || costs[point] < best->cost)) best = {2 * point, costs[point]};
  }
  return best;
}

std::optional<bool> ValueOf(PackedLineral lineral, const TreeValues& values) {
  if (lineral < 2) return lineral == 1;
  for (const PackedLineral true_one : values) {
    if (true_one / 2 == lineral / 2) return true_one == lineral;
  }
  return std::nullopt;
}

bool IsContradictory(const TreeSum& sum, const std::vector<TreePremise>& premises,
                     const TreeValues& values) {
  WordBound total;
  for (const auto& [index, multiplier] : sum) {
    if (index >= premises.size()) return false;
    const TreePremise& premise = premises[index];
    const std::optional<WordBound> bound =
        premise.odd.has_value() ? ViolatedParity(premise, values) : premise.bound;
    if (!bound) return false;
    total.linerals.insert(total.linerals.end(), bound->linerals.begin(), bound->linerals.end());
    for (const Exact weight : bound->weights) total.weights.push_back(weight * multiplier);
    total.at_least += bound->at_least * multiplier;
  }
  return !HoldsForSomeValues(total, values);
}

ExtendedReference::ExtendedReference(const ExtendedSpecimen& specimen, bool strict)
    : specimen_(specimen),
      strict_(strict),
      state_({specimen.format, specimen.clauses, {}}),
      last_id_(specimen.clauses.size()) {
  PackedLineral occurring = 0;
  const auto note = [&](const Words& linerals) {
    for (const PackedLineral lineral : linerals) occurring |= lineral;
  };
  for (const Words& clause : specimen.clauses) note(clause);
  for (const WordBound& bound : specimen.bounds) note(bound.linerals);
  for (const SoftClause& soft : specimen.objective.value_or(std::vector<SoftClause>())) {
    note(soft.clause);
  }
  stale_ = (PackedLineral{1} << std::bit_width(occurring)) - 1;
}

bool ExtendedReference::Apply(const RuleStep& step) {
  if (step.rule == 'd') return Delete(step);
  if (strict_ ? step.id <= last_id_ : IsLive(step.id)) return false;
  last_id_ = step.id;
  if (step.rule == 'a') {
    const PlainStep plain = {step.id, step.linerals, {step.ids.begin(), step.ids.end()}};
    return ReferenceImplies(state_, plain, strict_) && AddClause(step.id, step.linerals);
  }
  if (!std::ranges::all_of(step.ids, [this](ClauseId id) { return IsLive(id); })) return false;
  if (step.rule == 'k') return TakeInput(step);
  if (step.rule == 'f') return Define(step);
  if (step.rule == 'r') return Relax(step);
  return step.rule == 'l' ? Limit(step) : ProveByTree(step);
}

bool ExtendedReference::AddClause(ClauseId id, const Words& clause) {
  state_.Add(id, clause);
  has_empty_lemma_ = has_empty_lemma_ || Falsifying(clause).all();
  return true;
}

bool ExtendedReference::TakeFresh(const Words& linerals) {
  if (linerals.empty() || linerals[0] % 2 == 1 || !std::has_single_bit(linerals[0])) return false;
  for (size_t i = 1; i < linerals.size(); ++i) stale_ |= linerals[i];
  return (std::exchange(stale_, stale_ | linerals[0]) & linerals[0]) == 0;
}

bool ExtendedReference::Delete(const RuleStep& step) {
  for (const ClauseId id : step.ids) {
    if (strict_ && !IsLive(id)) return false;
    state_.clauses.erase(id);
    bounds_.erase(id);
    relaxations_.erase(id);
  }
  return true;
}

bool ExtendedReference::TakeInput(const RuleStep& step) {
  if (!step.linerals.empty() || !step.ids.empty() || step.numbers.size() != 1) return false;
  if (step.numbers[0] < 1 || step.numbers[0] > specimen_.bounds.size()) return false;
  bounds_[step.id] = {specimen_.bounds[step.numbers[0] - 1]};
  return true;
}

bool ExtendedReference::Define(const RuleStep& step) {
  if (!step.ids.empty() || step.numbers.size() != step.linerals.size()) return false;
  if (!TakeFresh(step.linerals)) return false;
  const Exact k = step.numbers[0];
  WordBound side0 = {step.linerals, {step.numbers.begin(), step.numbers.end()}, k};
  const Exact j = std::max<Exact>(0, TotalOf(side0) - k - k + 1);
  side0.linerals[0] ^= 1;
  WordBound side1 = side0;
  for (PackedLineral& lineral : side1.linerals) lineral ^= 1;
  side1.weights[0] = side1.at_least = j;
  bounds_[step.id] = {side0, side1};
  return true;
}

bool ExtendedReference::Relax(const RuleStep& step) {
  if (step.linerals.size() != 1 || !step.ids.empty() || step.numbers.size() != 1) return false;
  if (!specimen_.objective || !TakeFresh(step.linerals)) return false;
  if (step.numbers[0] < 1 || step.numbers[0] > specimen_.objective->size()) return false;
  Words clause = (*specimen_.objective)[step.numbers[0] - 1].clause;
  clause.push_back(step.linerals[0]);
  relaxations_[step.id] = step;
  return AddClause(step.id, clause);
}

bool ExtendedReference::Limit(const RuleStep& step) {
  if (!step.linerals.empty() || step.numbers.size() != 1 || !specimen_.objective) return false;
  std::map<uint64_t, PackedLineral> prices;
  for (const ClauseId id : step.ids) {
    if (!relaxations_.contains(id)) return false;
    const RuleStep& relaxation = relaxations_.at(id);
    if (!prices.emplace(relaxation.numbers[0] - 1, relaxation.linerals[0]).second) return false;
  }
  WordBound bound;
  for (size_t i = 0; i < specimen_.objective->size(); ++i) {
    const SoftClause& soft = (*specimen_.objective)[i];
    if (soft.clause.size() == 1) prices.emplace(i, soft.clause[0] ^ 1);
    if (!prices.contains(i)) continue;
    bound.linerals.push_back(prices[i] ^ 1);
    bound.weights.push_back(soft.weight);
  }
  bound.at_least = std::max<Exact>(0, TotalOf(bound) - step.numbers[0] + 1);
  bounds_[step.id] = {bound};
  least_limit_ = std::min(least_limit_.value_or(UINT64_MAX), step.numbers[0]);
  return true;
}

bool ExtendedReference::ProveByTree(const RuleStep& step) {
  if (step.numbers.empty() || step.numbers[0] > step.linerals.size()) return false;
  Words lemma = step.linerals;
  lemma.resize(step.numbers[0]);
  TreeValues values;
  for (const PackedLineral lineral : lemma) {
    if (ValueOf(lineral, values) == true) return AddClause(step.id, lemma);
    values.push_back(lineral ^ 1);
  }
  size_t next = 1;
  std::vector<TreePremise> premises;
  for (const ClauseId id : step.ids) {
    std::optional<TreePremise> premise = ReadPremise(step, id, next);
    if (!premise) return false;
    premises.push_back(*std::move(premise));
  }
  return ClosesLevel(step, premises, values, next) && next == step.numbers.size() &&
         AddClause(step.id, lemma);
}

std::optional<TreePremise> ExtendedReference::ReadPremise(const RuleStep& step, ClauseId id,
                                                          size_t& next) const {
  if (next == step.numbers.size()) return std::nullopt;
  const uint64_t reading = step.numbers[next++];
  if (bounds_.contains(id)) {
    if (reading >= bounds_.at(id).size()) return std::nullopt;
    return TreePremise{bounds_.at(id)[reading]};
  }
  const Words& clause = state_.clauses.at(id);
  if (reading == 0) return TreePremise{BoundOfClause(clause)};
  if (reading == 1 || clause.size() != 1) return std::nullopt;
  Words literals;
  Points odd_where;
  for (uint64_t count = reading - 2; count > 0; --count) {
    if (next == step.numbers.size()) return std::nullopt;
    const std::optional<PackedLineral> lineral = TableLiteral(step, step.numbers[next++]);
    if (!lineral) return std::nullopt;
    literals.push_back(*lineral);
    odd_where ^= ~Falsifying({*lineral});
  }
  const Points unit_false = Falsifying(clause);
  if (odd_where != unit_false && odd_where != ~unit_false) return std::nullopt;
  return TreePremise{BoundOfClause(literals), odd_where != unit_false};
}

ReferenceVerdict JudgeExtended(const ExtendedSpecimen& specimen, bool strict) {
  ExtendedReference reference(specimen, strict);
  for (const RuleStep& step : specimen.proof) {
    if (!reference.Apply(step)) return {};
    if (reference.has_empty_lemma()) return {true, reference.least_limit()};
  }
  const auto is_empty = [](const Words& clause) { return Falsifying(clause).all(); };
  return {!strict && std::ranges::any_of(specimen.clauses, is_empty), reference.least_limit()};
}

}  // namespace xnfkit::testing
