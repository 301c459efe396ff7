#include <vector>

#include "formats/linerals.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

// Random parities on `length` literals that a word of the weight `planted` satisfies, and a
// sequential counter that lets at most `bound` of them hold. Odd variables stand negated.
struct Decoding {
  Decoding(Variable length, Variable planted, Variable bound, Random& random, Variable parities = 0)
      : last(length) {
    if (parities == 0) parities = length * 3 / 5;
    const auto bit = [](Variable variable) { return Lineral{{variable}, variable % 2 != 0}; };
    std::vector<Clause> list;
    for (Variable row = 0; row < parities; ++row) {
      Lineral parity{.variables = {}, .negated = true};
      for (Variable variable = 1; variable <= length; ++variable) {
        if (random.Flip()) continue;
        parity.variables.push_back(variable);
        parity.negated ^= (variable <= planted) != bit(variable).negated;
      }
      list.push_back(ClauseOf({parity}));
    }
    std::vector<Lineral> above(bound + 1, Lineral());
    for (Variable variable = 1; variable <= length; ++variable) {
      const Lineral one = bit(variable);
      for (Variable count = bound + 1; count-- > 0;) {
        const Lineral now{{++last}};
        const Lineral one_less = count == 0 ? Lineral{{}, true} : above[count - 1];
        list.push_back(ClauseOf({NegationOf(above[count]), now}));
        list.push_back(ClauseOf({NegationOf(one_less), NegationOf(one), now}));
        above[count] = now;
      }
    }
    list.push_back(ClauseOf({NegationOf(above[bound])}));
    clauses = Shuffled(random, list);
  }

  Variable last;
  ClauseList clauses;
};

std::optional<WeightBound> BoundOf(const ClauseList& clauses) {
  SimplifiedProblem simplified(clauses);
  Ticks ticks = 0;
  simplified.simplifier.UpdateBound({}, ticks);
  return simplified.problem.structure().bound;
}

TEST(WeightBound, IsFoundWithTheSignOfEachLiteral) {
  Random random(1);
  const Decoding problem(40, 5, 5, random);
  const WeightBound bound = BoundOf(problem.clauses).value();
  EXPECT_EQ(bound.most_true, 5);
  ASSERT_EQ(bound.linerals.size(), 40);
  for (const Lineral& lineral : bound.linerals)
    EXPECT_EQ(lineral.negated, lineral.variables.at(0) % 2 != 0);
}

TEST(WeightBound, IsNotSeenInRandomClauses) {
  Random random(1);
  ClauseList clauses;
  for (int count = 0; count < 100; ++count) clauses.Add(RandomClause(random, 60, 3, 4));
  EXPECT_FALSE(BoundOf(clauses).has_value());
}

TEST(Decoder, FindsAModelThatTheSearchesDoNotAndCanBeSwitchedOff) {
  Random random(1);
  const Decoding problem(90, 9, 9, random);
  const Solved with = SolveAndCheck(problem.clauses, problem.last, {}, 2000);
  EXPECT_EQ(with.outcome, Outcome::kSatisfiable);
  EXPECT_GT(with.statistics.decoder_proposals, 0);
  const Solved without = SolveAndCheck(problem.clauses, problem.last, {.decode = false}, 500);
  EXPECT_EQ(without.statistics.decoder_rounds, 0);
}

TEST(Decoder, FindsABoundThatIsOnlyAssumed) {
  Random random(1);
  const Decoding problem(110, 11, 11, random);
  ClauseList unbounded;
  std::vector<Lineral> assumptions = {{{1}, true}, {{90}, true}};
  for (size_t index = 0; index < problem.clauses.size(); ++index) {
    if (problem.clauses[index].words().size() == 2) {
      assumptions.push_back(CopyOf(*problem.clauses[index].begin()));
    } else {
      unbounded.Add(problem.clauses[index]);
    }
  }
  ASSERT_EQ(assumptions.size(), 3);
  Solver solver({}, std::make_shared<ClauseList>(unbounded));
  EXPECT_EQ(solver.Solve(assumptions, {.conflicts = 5000, .interrupted = {}}).value(),
            Outcome::kSatisfiable);
  EXPECT_GT(solver.statistics().decoder_proposals, 0);
}

TEST(Decoder, TakesMoreThanAThousandLiterals) {
  Random random(1);
  const Decoding problem(1100, 4, 4, random, /*parities=*/60);
  const Solved solved = SolveAndCheck(problem.clauses, problem.last, {}, 200'000);
  EXPECT_EQ(solved.outcome, Outcome::kSatisfiable);
  EXPECT_GT(solved.statistics.decoder_proposals, 0);
}

TEST(Decoder, LeavesARefutationIntact) {
  Random random(1);
  const Decoding problem(50, 6, 5, random);
  const Solved solved = SolveAndCheck(problem.clauses, problem.last, {.turn_ticks = 100'000});
  EXPECT_EQ(solved.outcome, Outcome::kUnsatisfiable);
  EXPECT_GT(solved.statistics.decoder_rounds, 0);
}

}  // namespace
}  // namespace xnfkit::solver
