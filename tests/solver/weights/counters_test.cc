#include "tests/solver/weights/weighted.h"

namespace xnfkit::solver {
namespace {

Options WithCounter(bool is_totalizer) {
  Options options;
  options.engine = EngineChoice::kBoolean;
  options.totalizers = is_totalizer;
  return options;
}

Bound RandomBound(Random& random, Variable variable_count) {
  const Weight heaviest = std::array<Weight, 4>{1, 1, 5, kMaxTotalWeight / 16}[random.Below(4)];
  Bound bound{RandomClause(random, variable_count, random.Below(12), 1 + random.Below(2)), {}, 0};
  Weight total = 0;
  while (bound.weights.size() < bound.linerals.view().CountLinerals())
    total += bound.weights.emplace_back(1 + random.Next() % heaviest);
  bound.at_least = random.Next() % (total + 2);
  return bound;
}

class EachCounter : public ::testing::TestWithParam<bool> {};

TEST_P(EachCounter, AllowsExactlyTheAssignmentsOfItsBound) {
  constexpr Variable kVariables = 6;
  Random random(1);
  uint64_t counter_clauses = 0;
  for (int round = 0; round < 150; ++round) {
    Formula formula = EmptyFormula(kVariables);
    formula.bounds.push_back(RandomBound(random, kVariables));
    for (uint32_t count = random.Below(4); count > 0; --count)
      formula.clauses.Add(RandomClause(random, kVariables, 1 + random.Below(2), 1));
    ExtendedRun run(formula);
    Solver& solver = run.Start(WithCounter(GetParam()));
    bool is_refuted = false;
    for (uint32_t bits = 0; bits < 1U << kVariables; ++bits) {
      const std::vector<bool> values = ValuesOf(bits, kVariables);
      std::vector<Lineral> assumptions = FirstVariables(kVariables);
      for (Lineral& literal : assumptions) literal.negated = !values[literal.variables[0]];
      const Outcome outcome = solver.Solve(assumptions).value();
      ASSERT_EQ(outcome == Outcome::kSatisfiable, IsModel(formula, values)) << round;
      is_refuted = outcome == Outcome::kUnsatisfiable;
    }
    run.ExpectProof(is_refuted);
    counter_clauses += solver.statistics().counter_clauses;
  }
  EXPECT_GT(counter_clauses, 1000);
}

TEST_P(EachCounter, ServesATighterBoundOnTheSameTerms) {
  std::vector<Lineral> terms = FirstVariables(40);
  Formula formula = EmptyFormula(40);
  formula.bounds.push_back(AtMost(terms, 15));
  std::ranges::reverse(terms);
  formula.bounds.push_back(AtMost(terms, 9));
  ExtendedRun run(formula);
  const Bound tighter = run.extension.bounds.back();
  run.extension.bounds.pop_back();
  Solver& solver = run.Start(WithCounter(GetParam()));
  const std::span<const Lineral> some(terms);
  EXPECT_EQ(solver.Solve(some.first(15)).value(), Outcome::kSatisfiable);
  const uint64_t definitions = solver.statistics().definitions;
  solver.AddBound(tighter);
  EXPECT_EQ(solver.Solve(some.first(10)).value(), Outcome::kAssumptionsFail);
  EXPECT_EQ(solver.Solve(some.first(9)).value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.statistics().definitions, definitions);
  run.ExpectProof(false);
}

INSTANTIATE_TEST_SUITE_P(Counters, EachCounter, ::testing::Bool());

TEST(Counters, CountTheFewTermsThatMustBeTrue) {
  Formula formula = EmptyFormula(300);
  formula.bounds.push_back(AtMost(FirstVariables(300), 297));
  ExtendedRun run(formula);
  Solver& solver = run.Start(WithCounter(true));
  const std::vector<Lineral> terms = FirstVariables(300);
  EXPECT_EQ(solver.Solve(std::span(terms).first(297)).value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.Solve(std::span(terms).first(298)).value(), Outcome::kAssumptionsFail);
  EXPECT_LT(solver.statistics().counter_clauses, 300 * 7);
  run.ExpectProof(false);
}

TEST(Counters, CountAPairWithATrueTermOnce) {
  Formula formula = EmptyFormula(2001);
  formula.clauses.Add(ClauseOf({Lineral{{2001}}}));
  for (Variable variable = 1; variable <= 1000; ++variable)
    formula.clauses.Add(ClauseOf({Lineral{{variable}}, Lineral{{variable + 1000}}}));
  for (const Weight most : {1000, 1001}) {
    formula.bounds = {AtMost(FirstVariables(2001), most)};
    const Statistics statistics = ExpectOutcome(
        formula, most == 1000 ? Outcome::kUnsatisfiable : Outcome::kSatisfiable, WithCounter(true));
    EXPECT_LT(statistics.counter_clauses, 6000);
  }
}

TEST(Counters, StaySmallIfAllSumsOfTheWeightsDiffer) {
  Formula formula = EmptyFormula(12);
  Bound& bound = formula.bounds.emplace_back(AtMost(FirstVariables(12), 0));
  for (size_t index = 0; index < 12; ++index) bound.weights[index] = Weight{1} << index;
  bound.at_least = 1000;
  EXPECT_LT(ExpectOutcome(formula, Outcome::kSatisfiable, WithCounter(true)).counter_clauses, 100);
}

TEST(Counters, GoOnAfterAnInterruption) {
  Formula formula = EmptyFormula(200);
  for (Variable first = 0; first < 20; ++first) {
    const std::vector<Lineral> all = FirstVariables(180 + first);
    formula.bounds.push_back(AtMost({all.begin() + first, all.end()}, 10));
  }
  ExtendedRun run(formula);
  Solver& solver = run.Start(WithCounter(true));
  const auto has_begun = [&solver] { return solver.statistics().counter_clauses > 0; };
  EXPECT_EQ(solver.Solve({}, {.interrupted = has_begun}).value(), Outcome::kUnknown);
  const uint64_t first_counter = solver.statistics().counter_clauses;
  EXPECT_EQ(solver.Solve(FirstVariables(11)).value(), Outcome::kAssumptionsFail);
  EXPECT_EQ(solver.statistics().counter_clauses, 20 * first_counter);
  run.ExpectProof(false);
}

TEST(Counters, WaitUntilAnEngineNeedsThem) {
  Formula formula = EmptyFormula(3000);
  formula.bounds.push_back(AtMost(FirstVariables(3000), 20));
  for (Variable variable = 1; variable <= 21; ++variable)
    formula.clauses.Add(ClauseOf({Lineral{{variable, variable + 100, variable + 200}}}));
  EXPECT_EQ(ExpectOutcome(formula, Outcome::kUnsatisfiable).counter_clauses, 0);
}

}  // namespace
}  // namespace xnfkit::solver
