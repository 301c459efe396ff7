// What many calls must keep and must cost, in counted work. fuzz-incremental judges the answers.
#include <gtest/gtest.h>

#include <cstdlib>
#include <initializer_list>
#include <memory>

#include "solver/core/random.h"
#include "solver/driver/solver.h"
#include "solver/listing/lister.h"

namespace xnfkit::solver {
namespace {

Clause ClauseOfNumbers(std::initializer_list<int> literals) {
  Clause clause;
  for (const int literal : literals) clause.AddLiteral(std::abs(literal), literal < 0);
  return clause;
}

// With a `guard`, the clauses hold only where that variable is true.
std::shared_ptr<ClauseList> RandomTernary(Variable variables, int count, Variable guard = 0) {
  Random random(1);
  auto clauses = std::make_shared<ClauseList>();
  while (count-- > 0) {
    Clause clause;
    for (int i = 0; i < 3; ++i) clause.AddLiteral(1 + random.Below(variables), random.Flip());
    if (guard != 0) clause.AddLiteral(guard, true);
    clauses->Add(clause);
  }
  return clauses;
}

Outcome SolveUnder(Solver& solver, Variable assumed) {
  const Lineral assumption{.variables = {assumed}};
  return solver.Solve({&assumption, 1}).value();
}

TEST(Incremental, ANewVariableCostsNothingThatWasLearned) {
  for (const EngineChoice engine : {EngineChoice::kBoolean, EngineChoice::kParity}) {
    Solver solver({.engine = engine}, RandomTernary(50, 300, 51));
    solver.ExpectManyCalls();
    ASSERT_EQ(SolveUnder(solver, 51), Outcome::kAssumptionsFail);
    const uint64_t conflicts = solver.statistics().conflicts;
    EXPECT_GT(conflicts, 5U);
    ASSERT_TRUE(solver.AddClause(ClauseOfNumbers({-52, 51})).ok());
    EXPECT_EQ(SolveUnder(solver, 52), Outcome::kAssumptionsFail);
    EXPECT_EQ(solver.statistics().conflicts, conflicts);
  }
}

TEST(Incremental, EliminatesUnderAssumptionsAndRestoresWhatIsNeeded) {
  constexpr int kVariables = 150;
  Solver solver({.engine = EngineChoice::kBoolean, .boolean_interval = 1},
                RandomTernary(kVariables, 600, kVariables + 1));
  solver.ExpectManyCalls();
  ASSERT_EQ(SolveUnder(solver, kVariables + 1), Outcome::kSatisfiable);
  EXPECT_GT(solver.statistics().boolean_eliminated_atoms, 0U);
  for (Variable variable = 1; variable <= kVariables; ++variable)
    ASSERT_EQ(SolveUnder(solver, variable), Outcome::kSatisfiable);
  EXPECT_EQ(solver.statistics().boolean_restored_atoms,
            solver.statistics().boolean_eliminated_atoms);
}

TEST(Incremental, RecoversTheXorsOfLateClauses) {
  Solver solver({}, RandomTernary(20, 10));
  solver.ExpectManyCalls();
  ASSERT_EQ(SolveUnder(solver, 21), Outcome::kSatisfiable);
  for (const Clause& clause : {ClauseOfNumbers({21, 22, 23}), ClauseOfNumbers({21, -22, -23}),
                               ClauseOfNumbers({-21, 22, -23}), ClauseOfNumbers({-21, -22, 23})}) {
    ASSERT_TRUE(solver.AddClause(clause).ok());
  }
  EXPECT_EQ(SolveUnder(solver, 21), Outcome::kSatisfiable);
  EXPECT_EQ(solver.statistics().recovered_xors, 1U);
}

TEST(Incremental, AListDoesNotSlowDown) {
  constexpr int kModels = 4000;
  ListRequest request;
  for (Variable variable = 1; variable <= 60; ++variable) request.projection.push_back(variable);
  Lister lister({.engine = EngineChoice::kBoolean, .list_cosets = false}, RandomTernary(60, 120),
                nullptr, request);
  const auto ticks_of_more = [&lister] {
    const Ticks start = lister.progress().ticks;
    for (int i = 0; i < kModels; ++i) EXPECT_EQ(lister.Next({}).value(), Outcome::kSatisfiable);
    return lister.progress().ticks - start;
  };
  const Ticks first = ticks_of_more();
  for (int i = 0; i < 6; ++i) ticks_of_more();
  EXPECT_LT(ticks_of_more(), first + first / 2);
}

TEST(TestedModel, NoticesEachClauseThatAChangeFalsifies) {
  constexpr Variable kVariables = 6;
  Clause with_sum = ClauseOfNumbers({6});
  with_sum.Add(Lineral{.variables = {1, 2}});
  GivenClauses clauses{RandomTernary(kVariables, 4)};
  clauses.late.Add(with_sum);
  Context context({});
  context.variables.KeepFirst(kVariables);
  ProblemModel problem;
  problem.GrowTo(kVariables);
  const auto holds = [&clauses](const Assignment& values) {
    for (size_t index = 0; index < clauses.size(); ++index) {
      bool satisfied = false;
      for (const LineralView lineral : clauses[index]) {
        bool value = lineral.negated;
        for (const Variable variable : lineral.variables) value ^= values[variable];
        satisfied |= value;
      }
      if (!satisfied) return false;
    }
    return true;
  };
  Random random(2);
  int longest_run = 0;
  for (int trial = 0; trial < 300; ++trial) {
    TestedModel model(clauses, context.variables);
    Assignment values(kVariables + 1);
    for (int run = 0;; ++run) {
      for (int i = 0; i < 2; ++i) values[1 + random.Below(kVariables)].flip();
      model.Update(values, problem);
      ASSERT_EQ(!model.FindFalsified(), holds(values));
      longest_run = std::max(longest_run, run);
      if (!holds(values)) break;
    }
  }
  EXPECT_GT(longest_run, 3);
}

}  // namespace
}  // namespace xnfkit::solver
