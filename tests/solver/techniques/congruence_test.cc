#include <array>
#include <vector>

#include "formats/linerals.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

// Two copies of a random circuit on the same inputs, with other signs in the second.
struct Twins {
  Twins(Variable inputs, int gates, Random& random) : last(inputs) {
    for (Variable variable = 1; variable <= inputs; ++variable) {
      for (std::vector<Lineral>& copy : wires) copy.push_back({{variable}});
    }
    for (int count = 0; count < gates; ++count) {
      const uint32_t kind = random.Below(3);
      const size_t recent = wires[0].size() - 1;
      const size_t middle = 1 + random.Below(recent - 1);
      const std::array<size_t, 3> places = {recent, middle, random.Below(middle)};
      const uint32_t signs = random.Below(8);
      for (std::vector<Lineral>& copy : wires) {
        std::array<Lineral, 3> in;
        for (size_t index = 0; index < 3; ++index) {
          in[index] = copy[places[index]];
          in[index].negated ^= (signs >> index & 1) != 0;
        }
        copy.push_back({{++last}, random.Flip()});
        AddGate(kind, in, copy.back());
      }
    }
  }

  void AddGate(uint32_t kind, const std::array<Lineral, 3>& in, const Lineral& out) {
    const auto no = [](const Lineral& wire) { return NegationOf(wire); };
    if (kind == 0) {
      for (const Lineral& input : in) clauses.push_back(ClauseOf({no(out), input}));
      clauses.push_back(ClauseOf({no(in[0]), no(in[1]), no(in[2]), out}));
    } else if (kind == 1) {
      AddXorAsClauses(std::array{in[0], in[1], out}, clauses);
    } else {
      clauses.push_back(ClauseOf({no(in[0]), no(in[1]), out}));
      clauses.push_back(ClauseOf({no(in[0]), in[1], no(out)}));
      clauses.push_back(ClauseOf({in[0], no(in[2]), out}));
      clauses.push_back(ClauseOf({in[0], in[2], no(out)}));
    }
  }

  // Asserts that the last outputs differ, or agree.
  ClauseList Compared(bool differ, Random& random) {
    Lineral second = wires[1].back();
    second.negated ^= !differ;
    std::vector<Clause> all = clauses;
    AddXorAsClauses(std::array{wires[0].back(), second}, all);
    return Shuffled(random, all);
  }

  Variable last;
  std::array<std::vector<Lineral>, 2> wires;
  std::vector<Clause> clauses;
};

TEST(Congruence, RefutesAMiterOfTwoCopiesWithoutSearchAndCanBeSwitchedOff) {
  Random random(1);
  for (int round = 0; round < 20; ++round) {
    Twins twins(20, 100, random);
    const ClauseList miter = twins.Compared(true, random);
    const Solved solved = SolveAndCheck(miter, twins.last);
    EXPECT_EQ(solved.outcome, Outcome::kUnsatisfiable);
    EXPECT_EQ(solved.statistics.conflicts, 0);
    EXPECT_GT(solved.statistics.merged_gates, 30);
    if (round > 0) continue;
    const Solved off = SolveAndCheck(miter, twins.last, {.merge_gates = false}, 10);
    EXPECT_EQ(off.statistics.merged_gates, 0);
  }
}

TEST(Congruence, KeepsTheModelsOfTinyCircuitsWhoseGatesCoincide) {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    Twins twins(3, 5, random);
    if (random.Flip()) twins.clauses.erase(twins.clauses.begin() + random.Below(40));
    const ClauseList formula = twins.Compared(random.Flip(), random);
    EXPECT_EQ(SolveAndCheck(formula, twins.last).outcome == Outcome::kSatisfiable,
              testing::SatisfiableByBruteForce(formula, twins.last));
  }
}

}  // namespace
}  // namespace xnfkit::solver
