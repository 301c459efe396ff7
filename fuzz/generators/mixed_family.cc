// A medley of the structures that solvers treat specially, overlapping and sometimes incomplete.
#include "fuzz/generators/family_parts.h"

namespace xnfkit::fuzz {
namespace {

class Medley {
 public:
  Medley(Variable variable_count, Random& random)
      : random_(random),
        variable_count_(variable_count),
        max_terms_(random.Pick<uint64_t>({1, 1, 2, 3, variable_count})),
        max_width_(random.Pick<uint64_t>({2, 3, 3, 4, 6})) {}

  // Returns the sixteenths of a bit that the constraint takes from the number of models.
  uint64_t AddConstraint(ClauseList& clauses) {
    switch (random_.Below(24)) {
      case 0:
        clauses.Add(ClauseOf({Atom()}));
        return 16;
      case 1:
        return AddClausalXor(clauses);
      case 2:
        return AddChoice(clauses);
      case 3:
        return AddGate(clauses);
      case 4:
        return AddImplicationCycle(clauses);
      default:
        return AddClause(clauses);
    }
  }

 private:
  // Often one that was used before, or the sum of two, so that clauses depend on one another.
  Lineral Atom() {
    Lineral atom;
    if (max_terms_ == 1 || atoms_.size() < 3 || random_.OneIn(3)) {
      atom = RandomSparseLineral(random_.Between(1, max_terms_), variable_count_, random_);
      atoms_.push_back(atom);
    } else {
      atom = random_.Pick(atoms_);
      if (random_.OneIn(4)) atom = atom ^ random_.Pick(atoms_);
    }
    atom.negated = random_.Coin();
    return atom;
  }

  uint64_t AddClause(ClauseList& clauses) {
    const uint64_t width = random_.OneIn(40) ? random_.Between(7, 20)
                                             : random_.Between(max_width_ / 2 + 1, max_width_);
    Clause clause;
    for (uint64_t index = 0; index < width; ++index) clause.Add(Atom());
    clauses.Add(clause);
    return uint64_t{26} >> std::min<uint64_t>(width, 4);
  }

  uint64_t AddClausalXor(ClauseList& clauses) {
    ClauseList group;
    AddXorAsClauses(RandomSparseLineral(random_.Between(2, 6), variable_count_, random_), group);
    AddPerhapsDamaged(group, clauses);
    return 16;
  }

  uint64_t AddChoice(ClauseList& clauses) {
    ClauseList group;
    AddExactlyOne(RandomVariables(random_.Between(3, 5), variable_count_, random_), group);
    AddPerhapsDamaged(group, clauses);
    return 32;
  }

  uint64_t AddGate(ClauseList& clauses) {
    const Lineral gate = Atom();
    const Lineral left = Atom();
    const Lineral right = Atom();
    AddPerhapsDamaged(Packed({{!gate, left}, {!gate, right}, {gate, !left, !right}}), clauses);
    return 16;
  }

  uint64_t AddImplicationCycle(ClauseList& clauses) {
    const std::vector<Lineral> ring = {Atom(), Atom(), Atom()};
    AddPerhapsDamaged(Packed({{!ring[0], ring[1]}, {!ring[1], ring[2]}, {!ring[2], ring[0]}}),
                      clauses);
    return 32;
  }

  // A group that lacks a clause, repeats another in its place or has one sign wrong must not be
  // taken for the whole constraint.
  void AddPerhapsDamaged(const ClauseList& whole, ClauseList& clauses) {
    EditableClauses group = Editable(whole);
    random_.Shuffle(group);
    switch (random_.Below(10)) {
      case 0:
        group.pop_back();
        break;
      case 1:
        group.back() = group.front();
        break;
      case 2:
        group.back().back() = !group.back().back();
        break;
      case 3:
        if (group.back().size() > 1) group.back().pop_back();
        break;
      default:
        break;
    }
    for (const std::vector<Lineral>& clause : group) clauses.Add(ClauseOf(clause));
  }

  Random& random_;
  Variable variable_count_;
  uint64_t max_terms_;
  uint64_t max_width_;
  std::vector<Lineral> atoms_;
};

absl::StatusOr<Instance> Mixed(const Arguments& arguments, Random& random) {
  Instance instance;
  instance.variable_count = VariableCount(arguments);
  Medley medley(instance.variable_count, random);
  const uint64_t budget = instance.variable_count * random.Between(8, 18);
  for (uint64_t spent = 0; spent < budget;) spent += medley.AddConstraint(instance.clauses);
  ShuffleClauses(instance.clauses, random);
  return instance;
}

}  // namespace

std::vector<Family> MixedFamilies() {
  return {{"mixed",
           "Clauses that share linerals, with gates, XORs and exactly-one groups, some incomplete",
           {{"variables", 12, 1, 2000, "Number of variables"}},
           Mixed}};
}

}  // namespace xnfkit::fuzz
