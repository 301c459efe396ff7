// Random bounds and soft clauses, with the awkward terms and weights that the formats allow.
#include <algorithm>
#include <numeric>

#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

// They add up to at most kMaxTotalWeight.
std::vector<Weight> DrawWeights(size_t count, Random& random) {
  const Weight share = kMaxTotalWeight / std::max<size_t>(count, 1);
  const auto largest =
      std::min(share, random.Pick<Weight>({1, 1, 1, 3, 3, 10, 1000, 1ULL << 33, kMaxTotalWeight}));
  // Weights that differ only in their last bits go wrong in floating point.
  const Weight least = random.OneIn(4) ? largest - std::min<Weight>(largest - 1, 3) : 1;
  std::vector<Weight> weights(count);
  for (Weight& weight : weights) weight = random.Between(least, largest);
  if (count > 0 && random.OneIn(8)) weights[random.Below(count)] = 0;
  if (count > 0 && random.OneIn(12)) {
    Weight& heavy = weights[random.Below(count)];
    heavy += kMaxTotalWeight - std::accumulate(weights.begin(), weights.end(), Weight{0});
  }
  return weights;
}

// Half of all formulas have only literals here, and half are free of repeats and constants.
class TermSource {
 public:
  TermSource(Variable variable_count, Random& random)
      : random_(random), variable_count_(variable_count) {
    longest_ = random.Pick<uint64_t>({1, 1, 2, 4});
    is_awkward_ = random.Coin();
  }

  std::vector<Lineral> Draw(uint64_t count) {
    std::vector<Lineral> terms;
    for (const Variable variable : RandomVariables(count, variable_count_, random_)) {
      const Lineral rest = RandomSparseLineral(random_.Below(longest_), variable_count_, random_);
      terms.push_back(Literal(variable) ^ rest);
      if (!is_awkward_ || !random_.OneIn(4)) continue;
      const Lineral sign = Constant(random_.Coin());
      terms.push_back(random_.OneIn(3) ? sign : sign ^ random_.Pick(terms));
    }
    random_.Shuffle(terms);
    return terms;
  }

  Bound DrawBound() {
    const uint64_t length = random_.Coin() ? variable_count_ : random_.Between(0, variable_count_);
    const std::vector<Lineral> terms = Draw(length);
    Bound bound = {ClauseOf(terms), DrawWeights(terms.size(), random_), 0};
    const Weight total = std::accumulate(bound.weights.begin(), bound.weights.end(), Weight{0});
    // Some assignment just meets it, or just misses it.
    for (const Weight weight : bound.weights) bound.at_least += random_.OneIn(3) ? 0 : weight;
    if (random_.OneIn(3)) ++bound.at_least;
    if (random_.OneIn(12)) {
      bound.at_least = random_.Pick<Weight>({0, 1, total, total + 1, kMaxTotalWeight});
    }
    bound.at_least = std::min(bound.at_least, kMaxTotalWeight);
    if (!terms.empty() && random_.OneIn(6) && bound.at_least <= (kMaxTotalWeight - total) / 2) {
      // This term meets the bound alone.
      const Weight heavy = bound.at_least * random_.Between(1, 2);
      bound.weights[random_.Below(terms.size())] = heavy;
    }
    return bound;
  }

  void AddHardClauses(Instance& instance) {
    const uint64_t xors = random_.Coin() ? random_.Between(0, variable_count_ * 2 / 3) : 0;
    for (uint64_t left = xors; left > 0; --left) {
      const uint64_t length = random_.Between(2, 5);
      instance.clauses.Add(ClauseOf({RandomSparseLineral(length, variable_count_, random_)}));
    }
    const uint64_t clauses = random_.OneIn(3) ? 0 : random_.Below(2 * (variable_count_ - xors) + 1);
    for (uint64_t left = clauses; left > 0; --left) {
      instance.clauses.Add(ClauseOf(Draw(random_.Between(2, 4))));
    }
    ShuffleClauses(instance.clauses, random_);
    instance.x_lines = random_.Coin();
  }

 private:
  Random& random_;
  Variable variable_count_;
  uint64_t longest_ = 1;
  bool is_awkward_ = false;
};

Instance HardPart(const Arguments& arguments, TermSource& terms) {
  Instance instance;
  instance.variable_count = VariableCount(arguments);
  terms.AddHardClauses(instance);
  for (uint64_t left = arguments.at("bounds"); left > 0; --left) {
    instance.bounds.push_back(terms.DrawBound());
  }
  return instance;
}

absl::StatusOr<Instance> RandomKnf(const Arguments& arguments, Random& random) {
  TermSource terms(VariableCount(arguments), random);
  return HardPart(arguments, terms);
}

absl::StatusOr<Instance> RandomWcnf(const Arguments& arguments, Random& random) {
  TermSource terms(VariableCount(arguments), random);
  Instance instance = HardPart(arguments, terms);
  instance.dialect = DrawDialect(random);
  if (instance.dialect == WcnfDialect::kAllSoft) instance.clauses = {};
  Objective& objective = instance.objective.emplace();
  const auto longest = random.Pick<uint64_t>({1, 1, 2, 3, 6});
  for (uint64_t left = arguments.at("soft"); left > 0; --left) {
    if (random.OneIn(10)) {
      const uint64_t length = random.Between(2, 6);
      objective.clauses.Add(
          ClauseOf({RandomSparseLineral(length, instance.variable_count, random)}));
    } else {
      objective.clauses.Add(
          ClauseOf(terms.Draw(random.OneIn(40) ? 0 : random.Between(1, longest))));
    }
  }
  objective.weights = DrawWeights(objective.clauses.size(), random);
  return instance;
}

}  // namespace

WcnfDialect DrawDialect(Random& random) {
  return random.Pick({WcnfDialect::kTop, WcnfDialect::kTop, WcnfDialect::kLargestTop,
                      WcnfDialect::kAllSoft, WcnfDialect::kNoHeader, WcnfDialect::kNoHeader});
}

std::vector<Family> WeightedFamilies() {
  const Parameter variables = {"variables", 12, 1, 2000, "Number of variables"};
  return {{"knf",
           "Random bounds over linerals, with clauses and XORs",
           {variables, {"bounds", 2, 1, 2000, "Number of k lines"}},
           RandomKnf},
          {"wcnf",
           "Random soft clauses over linerals, with hard clauses, XORs and bounds",
           {variables,
            {"soft", 24, 0, 100'000, "Number of soft clauses"},
            {"bounds", 0, 0, 2000, "Number of k lines"}},
           RandomWcnf}};
}

}  // namespace xnfkit::fuzz
