#include "fuzz/generators/transforms.h"

#include <algorithm>
#include <cassert>
#include <functional>

namespace xnfkit::fuzz {
namespace {

void EditClauses(Instance& instance, const std::function<void(std::vector<Lineral>&)>& edit) {
  EditableClauses clauses = Editable(instance.clauses);
  for (std::vector<Lineral>& clause : clauses) edit(clause);
  instance.clauses = Packed(clauses);
}

// Indexed by variable.
using Substitution = std::vector<Lineral>;

Substitution Identity(Variable variable_count) {
  Substitution images(1);
  for (Variable variable = 1; variable <= variable_count; ++variable) {
    images.push_back(Literal(variable));
  }
  return images;
}

void Substitute(Instance& instance, const Substitution& images) {
  ClauseList changed;
  Clause clause;
  Lineral sum;
  for (size_t index = 0; index < instance.clauses.size(); ++index) {
    clause.clear();
    for (const LineralView lineral : instance.clauses[index]) {
      sum.variables.clear();
      sum.negated = lineral.negated;
      for (const Variable variable : lineral.variables) {
        const Lineral& image = images[variable];
        sum.variables.insert(sum.variables.end(), image.variables.begin(), image.variables.end());
        sum.negated = sum.negated != image.negated;
      }
      NormalizeVariables(sum.variables);
      clause.Add(sum);
    }
    changed.Add(clause);
  }
  instance.clauses = std::move(changed);
  EditOutsideClauses(instance, [&](Lineral& lineral) {
    Lineral image = Constant(lineral.negated);
    for (const Variable variable : lineral.variables) image = image ^ images[variable];
    lineral = std::move(image);
  });
}

Lineral SumOfSome(const std::vector<Lineral>& linerals, Random& random) {
  Lineral sum;
  for (const Lineral& lineral : linerals) {
    if (random.Coin()) sum = sum ^ lineral;
  }
  return sum;
}

// A clause that `clause` implies, or a tautology.
std::vector<Lineral> Consequence(std::vector<Lineral> clause, Variable variable_count,
                                 Random& random) {
  const Lineral unrelated = RandomSparseLineral(random.Between(1, 3), variable_count, random);
  switch (random.Below(5)) {
    case 0:
      return clause;
    case 1:
      return {unrelated, !unrelated};
    case 2:
      return {Constant(true)};
    case 3:
      clause.push_back(!SumOfSome(clause, random));
      return clause;
    default:
      clause.push_back(unrelated);
      return clause;
  }
}

}  // namespace

void Shuffle(Instance& instance, Random& random) {
  EditClauses(instance, [&](std::vector<Lineral>& clause) { random.Shuffle(clause); });
  ShuffleClauses(instance.clauses, random);
}

void Rename(Instance& instance, Variable variable_count, Random& random) {
  assert(variable_count >= instance.variable_count);
  std::vector<Variable> names = RandomVariables(instance.variable_count, variable_count, random);
  random.Shuffle(names);
  Substitution images(1);
  for (const Variable name : names) images.push_back(Literal(name, random.Coin()));
  Substitute(instance, images);
  instance.variable_count = variable_count;
}

void ChangeClauseBases(Instance& instance, Random& random) {
  const auto rarity = random.Pick<uint64_t>({1, 3, 10});
  EditClauses(instance, [&](std::vector<Lineral>& clause) {
    if (!random.OneIn(rarity)) return;
    for (size_t target = 0; target < clause.size(); ++target) {
      const size_t source = random.Below(clause.size());
      if (source != target) clause[target] = clause[target] ^ clause[source];
    }
  });
}

void ChangeVariables(Instance& instance, uint64_t steps, Random& random) {
  if (instance.variable_count < 2) return;
  Substitution images = Identity(instance.variable_count);
  for (uint64_t step = 0; step < steps; ++step) {
    const uint64_t target = random.Between(1, instance.variable_count);
    const uint64_t source = random.Between(1, instance.variable_count);
    if (source != target) images[target] = images[target] ^ images[source];
  }
  Substitute(instance, images);
}

void Pad(Instance& instance, Variable variable_count, Random& random) {
  const std::vector<Variable> occurring = OccurringVariables(instance.clauses);
  if (occurring.empty()) return;
  Substitution images = Identity(std::max(variable_count, instance.variable_count));
  // One way for most variables, since simplification removes some kinds and leaves others.
  const uint64_t usual_way = random.Below(4);
  while (instance.variable_count < variable_count) {
    const Lineral left = RandomSparseLineral(1, instance.variable_count, random);
    const Lineral right = RandomSparseLineral(2, instance.variable_count, random);
    const Lineral fresh = Literal(++instance.variable_count);
    switch (random.OneIn(8) ? random.Below(4) : usual_way) {
      case 0:
        instance.clauses.Add(ClauseOf({fresh ^ right}));
        break;
      case 1:
        instance.clauses.Add(ClauseOf({left, !fresh}));
        instance.clauses.Add(ClauseOf({!left, fresh ^ right}));
        break;
      default:
        Lineral& image = images[random.Pick(occurring)];
        image = image ^ fresh;
    }
  }
  Substitute(instance, images);
}

void AddRedundancy(Instance& instance, Random& random) {
  if (instance.variable_count == 0) return;
  const auto rarity = random.Pick<uint64_t>({2, 5, 20});
  EditableClauses consequences;
  EditClauses(instance, [&](std::vector<Lineral>& clause) {
    if (random.OneIn(rarity)) {
      consequences.push_back(Consequence(clause, instance.variable_count, random));
    }
    if (random.OneIn(rarity)) clause.push_back(SumOfSome(clause, random));
  });
  for (const std::vector<Lineral>& clause : consequences) instance.clauses.Add(ClauseOf(clause));
  Shuffle(instance, random);
}

Instance Scramble(Instance instance, Random& random) {
  Shuffle(instance, random);
  Rename(instance, instance.variable_count, random);
  if (random.Coin()) ChangeClauseBases(instance, random);
  if (random.Coin()) ChangeVariables(instance, random.Between(1, 4), random);
  return instance;
}

}  // namespace xnfkit::fuzz
