#include <vector>

#include "fuzz/generators/families.h"
#include "solver/core/linerals.h"
#include "solver/search/parity/intersection.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

constexpr Variable kColumns = 70;

std::vector<Lineral> Common(const std::vector<Lineral>& first, const std::vector<Lineral>& second) {
  Ticks ticks = 0;
  return parity::CommonEquations(first, second, kColumns, ticks);
}

TEST(CommonEquations, AreSumsFromEachSystemWithTheSameConstant) {
  const std::vector<Lineral> first = {{{1, 70}}, {{3, 70}}};
  EXPECT_EQ(Common(first, {{{1}}, {{3}}}), (std::vector<Lineral>{{{1, 3}, true}}));
  EXPECT_TRUE(Common(first, {{{1}}, {{3}, true}}).empty());
}

TEST(Probing, LearnsAnEquationThatNeitherBranchPropagates) {
  const std::string formula = "p xnf 4 4\n1 2+3 0\n1 3+4 0\n-1 2 0\n-1 4 0\n";
  const Options options{.engine = EngineChoice::kParity,
                        .complete_gates = false,
                        .merge_gates = false,
                        .drop_unread_gates = false};
  EXPECT_EQ(SolveAndCheck(formula, options).statistics.parity_probed_units, 1);
}

TEST(Probing, SolvesTwoRoundsOfAsconWithFewConflictsAndCanBeSwitchedOff) {
  const fuzz::Instance ascon = fuzz::Generate("ascon", {{"rounds", 2}, {"known", 0}}, 1).value();
  const auto solve = [&ascon](bool probe) {
    return SolveAndCheck(ascon.clauses, ascon.variable_count,
                         {.engine = EngineChoice::kParity, .probe_linerals = probe}, 200);
  };
  EXPECT_EQ(solve(true).outcome, Outcome::kSatisfiable);
  EXPECT_EQ(solve(false).statistics.parity_probes, 0);
}

TEST(Probing, IsProvedInBothKernels) {
  constexpr Variable kVariables = 12;
  Random random(1);
  uint64_t found = 0;
  for (int round = 0; round < 300; ++round) {
    ClauseList clauses;
    for (uint32_t count = 20 + random.Below(20); count > 0; --count) {
      Clause clause;
      while (clause.view().CountLinerals() < 2 || IsUnit(clause))
        clause = RandomClause(random, kVariables, 2, 3);
      clauses.Add(clause);
    }
    const Solved solved = SolveAndCheck(
        clauses, kVariables,
        {.engine = EngineChoice::kParity, .compact = random.Flip(), .word_kernel = random.Flip()});
    EXPECT_EQ(solved.outcome == Outcome::kSatisfiable,
              testing::SatisfiableByBruteForce(clauses, kVariables));
    found += solved.statistics.parity_probed_units;
  }
  EXPECT_GT(found, 300);
}

}  // namespace
}  // namespace xnfkit::solver
