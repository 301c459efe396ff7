// Draws small formulas with bounds and objectives, and proves what is true of them.
#include <algorithm>
#include <bit>
#include <cassert>
#include <set>
#include <utility>

#include "tests/checker/check/extended_specimens.h"

namespace xnfkit::testing {
namespace {

constexpr Weight kLargeScale = Weight{1} << 50;

// Draws from a few sums only, so that trees stay small and unknowns meet again.
class Drawer {
 public:
  Drawer(Variable variables, bool plain, Random& random)
      : variables_(variables), scale_(random() % 6 == 0 ? kLargeScale : 1), random_(random) {
    for (Variable i = 1; i <= variables; ++i) Offer(PackedLineral{1} << i);
    for (int i = 0; !plain && i < 2; ++i) Offer(RandomLineral(variables, false, random));
  }

  void Offer(PackedLineral lineral) { pool_.push_back(lineral); }
  PackedLineral DrawLineral() { return pool_[random_() % pool_.size()] ^ (random_() % 2); }
  Words DrawClause(size_t length) {
    Words clause(length);
    for (PackedLineral& lineral : clause) lineral = DrawLineral();
    return clause;
  }
  Words DrawParity() { return {RandomLineral(variables_, false, random_)}; }
  Weight DrawWeight() { return (random_() % 2 == 0 ? 1 : random_() % 5) * scale_; }
  WordBound DrawBound() {
    WordBound bound = {DrawClause(random_() % 6), {}};
    Weight total = 0;
    while (bound.weights.size() < bound.linerals.size()) {
      total += static_cast<Weight>(bound.weights.emplace_back(DrawWeight()));
    }
    bound.at_least = random_() % (total + (random_() % 8 == 0 ? 3 : 1));
    return bound;
  }
  Weight scale() const { return scale_; }

 private:
  const Variable variables_;
  const Weight scale_;
  Random& random_;
  Words pool_;
};

// Cites all that is live, and splits until a sum that it hits upon is contradictory.
class TreeGrower {
 public:
  TreeGrower(const ExtendedReference& reference, const Words& lemma, ClauseId truth, Weight scale,
             Random& random)
      : scale_(scale), random_(random), step_{.rule = 't', .linerals = lemma} {
    for (const auto& [id, sides] : reference.bounds()) {
      for (size_t side = 0; side < sides.size(); ++side)
        cited_.push_back({id, {side}, {sides[side]}});
    }
    for (const auto& [id, clause] : reference.clauses().clauses) {
      if (clause.size() == 1) CiteParity(id, clause[0], clause[0]);
      if (clause.size() == 1 && random() % 2 == 0) continue;
      cited_.push_back({id, {0}, {{clause, std::vector<Exact>(clause.size(), 1), 1}}});
    }
    std::set<PackedLineral> unknowns;
    for (const PackedLineral lineral : lemma) unknowns.insert(lineral & ~PackedLineral{1});
    for (const Citation& citation : cited_) {
      for (const PackedLineral lineral : citation.premise.bound.linerals) {
        unknowns.insert(lineral & ~PackedLineral{1});
      }
    }
    // Only a parity ties a sum to its variables.
    for (const PackedLineral unknown : unknowns) {
      LiteralOf(unknown);
      if (std::popcount(unknown) > 1) CiteParity(truth, 1, unknown, {unknown});
    }
    std::ranges::shuffle(cited_, random);
    step_.numbers = {lemma.size()};
    for (const Citation& citation : cited_) {
      step_.ids.push_back(citation.id);
      step_.numbers.insert(step_.numbers.end(), citation.reading.begin(), citation.reading.end());
      premises_.push_back(citation.premise);
    }
  }

  RuleStep Grow() && {
    TreeValues values;
    for (size_t i = 0; i < step_.numbers[0]; ++i) {
      if (ValueOf(step_.linerals[i], values) == true) return std::move(step_);
      values.push_back(step_.linerals[i] ^ 1);
    }
    CloseLevel(values);
    return std::move(step_);
  }

 private:
  struct Citation {
    ClauseId id;
    std::vector<uint64_t> reading;
    TreePremise premise;
  };

  // The table now and then gets an unknown twice.
  uint64_t LiteralOf(PackedLineral lineral) {
    Words& table = step_.linerals;
    size_t index = 0;
    while (index < table.size() && (table[index] / 2 != lineral / 2 || random_() % 40 == 0))
      ++index;
    if (index == table.size()) table.push_back(lineral ^ (random_() % 2));
    return 2 * index + (table[index] ^ lineral);
  }

  // Reads `unit` as the sum of `literals` and the variables of `spelled`, with any signs.
  void CiteParity(ClauseId id, PackedLineral unit, PackedLineral spelled, Words literals = {}) {
    for (PackedLineral variable = 2; variable <= spelled; variable *= 2) {
      if ((spelled & variable) != 0) literals.push_back(variable);
    }
    if (random_() % 8 == 0) literals.insert(literals.end(), 2, PackedLineral{2} * (random_() % 3));
    std::vector<uint64_t> reading = {2 + literals.size()};
    PackedLineral sum = 0;
    for (PackedLineral& lineral : literals) {
      lineral ^= random_() % 2;
      sum ^= lineral;
      reading.push_back(LiteralOf(lineral));
    }
    const WordBound clause = {literals, std::vector<Exact>(literals.size(), 1), 1};
    cited_.push_back({id, reading, {clause, sum == unit}});
  }

  std::optional<TreeSum> FindSum(const TreeValues& values) {
    std::vector<uint64_t> useful;
    for (uint64_t index = 0; index < premises_.size(); ++index) {
      if (IsContradictory({{index, 1}}, premises_, values)) return TreeSum{{index, 1}};
      const auto is_true = [&](PackedLineral lineral) { return ValueOf(lineral, values) == true; };
      const auto true_count = std::ranges::count_if(premises_[index].bound.linerals, is_true);
      const std::optional<bool> odd = premises_[index].odd;
      if (odd.has_value() ? (true_count % 2 == 1) != odd : true_count < 2) useful.push_back(index);
    }
    for (int tries = 0; tries < 40 && !useful.empty(); ++tries) {
      TreeSum sum(2 + random_() % 3);
      for (auto& [index, multiplier] : sum) {
        index = tries % 2 == 0 && &index == &sum[0].first ? 0 : useful[random_() % useful.size()];
        multiplier = random_() % 2 == 0 ? 1 : random_() % 4;
        if (premises_[index].bound.at_least <= 1) multiplier *= scale_;
      }
      if (IsContradictory(sum, premises_, values)) return sum;
    }
    return std::nullopt;
  }

  void CloseLevel(TreeValues values) {
    std::optional<TreeSum> sum;
    while (!(sum = FindSum(values))) {
      Words open = step_.linerals;
      std::erase_if(open,
                    [&](PackedLineral lineral) { return ValueOf(lineral, values).has_value(); });
      // With all values given, some premise is violated, or else the lemma does not follow.
      values.push_back(open.at(random_() % std::max<size_t>(open.size(), 1)) ^ (random_() % 2));
      step_.numbers.push_back(2 * LiteralOf(values.back()) + 1);
      CloseLevel(values);
      values.back() ^= 1;
    }
    step_.numbers.push_back(2 * sum->size());
    for (const auto& [index, multiplier] : *sum) {
      step_.numbers.insert(step_.numbers.end(), {index, multiplier});
    }
  }

  const Weight scale_;
  Random& random_;
  RuleStep step_;
  std::vector<Citation> cited_;
  std::vector<TreePremise> premises_;
};

class ExtendedProver {
 public:
  ExtendedProver(ExtendedSpecimen& specimen, Variable variables, Drawer& drawer, Random& random)
      : specimen_(specimen),
        reference_(specimen, /*strict=*/true),
        drawer_(drawer),
        random_(random),
        last_id_(specimen.clauses.size()) {
    for (Variable i = variables + 1; i <= kReferenceVariables; ++i) {
      fresh_.push_back(PackedLineral{1} << i);
    }
    std::ranges::shuffle(fresh_, random);
  }

  void Prove() {
    if (random_() % 3 == 0) TryLemma();
    for (uint64_t i = 1; i <= specimen_.bounds.size(); ++i) Add({.rule = 'k', .numbers = {i}});
    const std::vector<ClauseId> relaxations = Relax();
    for (int i = 0; i < 2 && !fresh_.empty() && random_() % 3 != 0; ++i) Define();
    TryLemma();
    if (specimen_.objective) Limit(relaxations);
    for (int i = 0; i < 2; ++i) {
      TryLemma();
      TryDeletion();
    }
    if (random_() % 2 == 0) {
      const PackedLineral split = drawer_.DrawLineral();
      Derive({split});
      Derive({split ^ 1});
    }
    Derive({});
    // A limit after the empty clause counts for nothing.
    if (specimen_.objective && random_() % 4 == 0) {
      specimen_.proof.push_back({.rule = 'l', .id = last_id_ + 1, .numbers = {0}});
    }
  }

 private:
  ClauseId Add(RuleStep step) {
    if (step.rule != 'd') step.id = last_id_ += random_() % 8 == 0 ? 2 : 1;
    specimen_.proof.push_back(step);
    [[maybe_unused]] const bool is_valid = reference_.Apply(step);
    assert(is_valid);
    return step.id;
  }

  PackedLineral TakeFresh() {
    const PackedLineral variable = fresh_.back();
    fresh_.pop_back();
    drawer_.Offer(variable);
    return variable;
  }

  void Define() {
    const WordBound bound = drawer_.DrawBound();
    RuleStep step = {.rule = 'f', .linerals = bound.linerals};
    step.linerals.insert(step.linerals.begin(), TakeFresh());
    step.numbers.push_back(static_cast<uint64_t>(bound.at_least));
    for (const Exact weight : bound.weights) step.numbers.push_back(static_cast<uint64_t>(weight));
    Add(step);
  }

  std::vector<ClauseId> Relax() {
    std::vector<ClauseId> ids;
    for (uint64_t i = 0; specimen_.objective && i < specimen_.objective->size(); ++i) {
      SoftClause soft = (*specimen_.objective)[i];
      if (!fresh_.empty() && (random_() % 6 == 0) == (soft.clause.size() == 1)) {
        ids.push_back(Add({.rule = 'r', .linerals = {TakeFresh()}, .numbers = {i + 1}}));
      } else if (soft.clause.size() != 1) {
        continue;
      }
      priced_.push_back(std::move(soft));
    }
    return ids;
  }

  // One limit leaves no model, and the others are looser.
  void Limit(const std::vector<ClauseId>& relaxations) {
    const std::optional<Optimum> optimum =
        FindOptimum({specimen_.format, specimen_.clauses, specimen_.bounds, priced_});
    if (!optimum && random_() % 2 == 0) return;
    Weight cost = optimum ? optimum->cost : drawer_.DrawWeight();
    if (cost > 0 && random_() % 5 == 0) --cost;
    std::vector<Weight> costs = {cost};
    if (random_() % 2 == 0) costs.push_back(cost + drawer_.DrawWeight());
    std::ranges::shuffle(costs, random_);
    for (const Weight limit : costs) Add({.rule = 'l', .ids = relaxations, .numbers = {limit}});
  }

  // Of all that is live.
  Points Models(ClauseId except = 0) const {
    Points points = ~Points();
    for (const auto& [id, clause] : reference_.clauses().clauses) {
      if (id != except) points &= ~Falsifying(clause);
    }
    for (const auto& [id, sides] : reference_.bounds()) {
      for (const WordBound& side : sides) points &= id == except ? points : Satisfying(side);
    }
    return points;
  }

  void TryLemma() {
    const Points models = Models();
    for (int tries = 0; tries < 5; ++tries) {
      const Words lemma = drawer_.DrawClause(1 + random_() % 3);
      if ((models & Falsifying(lemma)).none() && !Falsifying(lemma).all()) return Derive(lemma);
    }
  }

  void TryDeletion() {
    const ClauseId id = 1 + random_() % std::max<ClauseId>(last_id_, 1);
    const bool is_live =
        reference_.clauses().clauses.contains(id) || reference_.bounds().contains(id);
    if (is_live && id != truth_ && Models(id).none()) Add({.rule = 'd', .ids = {id}});
  }

  void Derive(const Words& lemma) {
    if (reference_.has_empty_lemma()) return;
    std::vector<int64_t> hints;
    if (random_() % 3 != 0 && FindHints(reference_.clauses(), lemma, hints).none()) {
      Add({.rule = 'a', .linerals = lemma, .ids = {hints.begin(), hints.end()}});
      return;
    }
    RuleStep tree = TreeGrower(reference_, lemma, truth_, drawer_.scale(), random_).Grow();
    if (std::ranges::count(tree.ids, 0) > 0) {
      truth_ = Add({.rule = 't', .linerals = {1}, .numbers = {1}});
      std::ranges::replace(tree.ids, ClauseId{0}, truth_);
    }
    Add(tree);
  }

  ExtendedSpecimen& specimen_;
  ExtendedReference reference_;
  Drawer& drawer_;
  Random& random_;
  ClauseId last_id_;
  Words fresh_;
  // The soft clauses that a limit does not leave out.
  std::vector<SoftClause> priced_;
  // The clause of the constant true, or 0 until a tree needs it.
  ClauseId truth_ = 0;
};

}  // namespace

ExtendedSpecimen RandomExtendedSpecimen(ProofFormat format, Random& random) {
  ExtendedSpecimen specimen = {format};
  const auto variables = static_cast<Variable>(3 + random() % 3);
  const bool has_objective = random() % 5 < 2;
  const bool has_bounds = random() % 4 != 0;
  const bool plain = random() % 4 == 0;
  Drawer drawer(variables, plain, random);
  const auto add_constraint = [&] {
    if (has_bounds && random() % 3 == 0) return specimen.bounds.push_back(drawer.DrawBound());
    specimen.clauses.push_back(!plain && random() % 3 == 0 ? drawer.DrawParity()
                                                           : drawer.DrawClause(2 + random() % 2));
  };
  if (has_objective) {
    for (size_t count = 1 + random() % 4; count > 0; --count) add_constraint();
    for (SoftClause& soft : specimen.objective.emplace(random() % 8)) {
      soft = {drawer.DrawClause(random() % 3 == 0 ? random() % 4 : 1), drawer.DrawWeight()};
    }
  }
  while (!has_objective && FindOptimum(specimen)) add_constraint();
  ExtendedProver(specimen, variables, drawer, random).Prove();
  return specimen;
}

}  // namespace xnfkit::testing
