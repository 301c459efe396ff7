#include <string>
#include <vector>

#include "solver/simplify/parities/affine_cover.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

using ::testing::UnorderedElementsAre;

TEST(AffineCover, FindsAPlaneAmongOtherPointsAndNamesItsEquations) {
  const std::vector<Point> points = {0b0001, 0b0010, 0b0111, 0b1101, 0b1110};
  const Subspace plane = GrowSubspace(0b1101, points);
  EXPECT_THAT(plane.Points(), UnorderedElementsAre(0b0001, 0b0010, 0b1101, 0b1110));
  EXPECT_THAT(plane.Equations(4), UnorderedElementsAre(0b0011, 0b1100));
  EXPECT_FALSE(plane.Contains(0b0111));
}

TEST(Recovery, CompletesAnXorWithAShorterClause) {
  const std::string three_of_four = "p cnf 4 4\n1 2 3 0\n1 -2 -3 0\n-1 2 -3 0\n";
  EXPECT_EQ(SolveAndCheck(three_of_four + "-1 -2 0\n").statistics.recovered_xors, 1);
  EXPECT_EQ(SolveAndCheck(three_of_four + "-1 -3 0\n").statistics.recovered_xors, 0);
  EXPECT_EQ(SolveAndCheck(three_of_four + "-1 -4 0\n").statistics.recovered_xors, 0);
}

TEST(Recovery, TurnsAnXorWithAMissingClauseIntoConditionalOnes) {
  std::vector<Clause> clauses;
  AddXorAsClauses(std::vector<Lineral>{{{1}}, {{2}}, {{3}}, {{4}}, {{5}}}, clauses);
  clauses.pop_back();
  Random random(1);
  const Statistics statistics = SolveAndCheck(Shuffled(random, clauses), 5).statistics;
  EXPECT_EQ(statistics.recovered_xors, 0);
  EXPECT_GE(statistics.recovered_linear_clauses, 4);
  EXPECT_LE(statistics.recovered_linear_clauses, 5);
}

// The ordinary clauses over the variables of `clause` that say the same.
void AddExpansion(ClauseView clause, Variable variable_count, std::vector<Clause>& clauses) {
  uint32_t support = 0;
  for (const LineralView lineral : clause) {
    for (const Variable variable : lineral.variables) support |= 1U << variable;
  }
  for (uint32_t point = support;; point = (point - 1) & support) {
    std::vector<bool> values(variable_count + 1);
    Clause excluding;
    for (Variable variable = 1; variable <= variable_count; ++variable) {
      values[variable] = (point >> variable & 1) != 0;
      if ((support >> variable & 1) != 0) excluding.AddLiteral(variable, values[variable]);
    }
    if (!IsTrue(clause, values)) clauses.push_back(excluding);
    if (point == 0) return;
  }
}

TEST(Recovery, UndoesTheExpansionOfALinearClause) {
  std::vector<Clause> clauses;
  AddExpansion(testing::ParseClause("1+2+3 -4+5 6"), 6, clauses);
  Random random(1);
  const ClauseList formula = Shuffled(random, clauses);
  EXPECT_EQ(SolveAndCheck(formula, 6).statistics.recovered_linear_clauses, 1);
  const Options off{.recover_linear_clauses = false};
  EXPECT_EQ(SolveAndCheck(formula, 6, off).statistics.recovered_linear_clauses, 0);
}

TEST(Recovery, AgreesWithBruteForceOnDamagedExpansions) {
  constexpr Variable kVariables = 8;
  Random random(1);
  Statistics total;
  size_t refuted = 0;
  for (int round = 0; round < 150; ++round) {
    std::vector<Clause> clauses;
    for (uint32_t count = 8 + random.Below(14); count > 0; --count) {
      const Clause clause = RandomClause(random, kVariables, 1 + random.Below(2), 4);
      const size_t before = clauses.size();
      AddExpansion(clause, kVariables, clauses);
      if (clauses.size() < before + 4 || random.Flip()) continue;
      const Clause last = std::move(clauses.back());
      clauses.pop_back();
      if (random.Flip()) clauses.emplace_back(ClauseView(last.view().words().subspan(2)));
    }
    const ClauseList formula = Shuffled(random, clauses);
    const Solved solved = SolveAndCheck(formula, kVariables);
    EXPECT_EQ(solved.outcome == Outcome::kSatisfiable,
              testing::SatisfiableByBruteForce(formula, kVariables));
    refuted += solved.outcome == Outcome::kUnsatisfiable ? 1 : 0;
    total.recovered_linear_clauses += solved.statistics.recovered_linear_clauses;
  }
  EXPECT_GT(total.recovered_linear_clauses, 150);
  EXPECT_GT(refuted, 20);
  EXPECT_LT(refuted, 140);
}

}  // namespace
}  // namespace xnfkit::solver
