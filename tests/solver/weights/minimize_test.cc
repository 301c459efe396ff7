#include "solver/threads/threads.h"
#include "tests/solver/weights/weighted.h"

namespace xnfkit::solver {
namespace {

constexpr Variable kObjectiveVariables = 9;

Formula RandomCosts(Random& random) {
  Formula formula = EmptyFormula(kObjectiveVariables);
  for (uint32_t count = random.Below(14); count > 0; --count)
    formula.clauses.Add(RandomClause(random, kObjectiveVariables, 1 + random.Below(3), 3));
  const Weight heaviest = std::array<Weight, 3>{2, 9, kMaxTotalWeight / 32}[random.Below(3)];
  Objective& objective = formula.objective.emplace();
  for (uint32_t count = random.Below(25); count > 0; --count) {
    objective.clauses.Add(RandomClause(random, kObjectiveVariables, (1 + random.Below(6)) / 2, 2));
    objective.weights.push_back(random.Next() % heaviest);
  }
  if (random.Below(4) == 0)
    formula.bounds.push_back(AtMost(FirstVariables(kObjectiveVariables), 3));
  return formula;
}

std::optional<Weight> LeastCost(const Formula& formula) {
  std::optional<Weight> least;
  for (uint32_t bits = 0; bits < 1U << kObjectiveVariables; ++bits) {
    const std::vector<bool> values = ValuesOf(bits, kObjectiveVariables);
    if (!IsModel(formula, values)) continue;
    Weight cost = 0;
    for (size_t index = 0; index < formula.objective->weights.size(); ++index)
      cost +=
          IsTrue(formula.objective->clauses[index], values) ? 0 : formula.objective->weights[index];
    least = std::min(cost, least.value_or(cost));
  }
  return least;
}

TEST(Minimize, FindsTheLeastCostAloneInManyCallsAndOnThreads) {
  Random random(1);
  int optima = 0;
  for (int round = 0; round < 450; ++round) {
    const Formula formula = RandomCosts(random);
    Options options;
    options.turn_ticks = options.solo_ticks = options.probe_ticks = 1 + random.Below(3000);
    options.teamwork = random.Flip() ? Teamwork::kCubes : Teamwork::kPortfolio;
    ExtendedRun run(formula);
    Costs costs;
    if (round % 3 == 2) {
      costs = SolveWithThreads(options, run.clauses, 3, run.writer.get(), {}, {}, nullptr,
                               run.extension)
                  ->costs;
    } else {
      Solver& solver = run.Start(options, /*has_many_calls=*/round % 3 == 1);
      while (solver.Minimize({}, {.ticks = 20000, .interrupted = {}}).value() ==
             Outcome::kUnknown) {
      }
      costs = solver.costs();
      if (costs.upper) solver.WriteLowerBound(*run.writer);
    }
    ASSERT_EQ(costs.upper, LeastCost(formula)) << round;
    if (!costs.upper) {
      run.ExpectProof(true);
      continue;
    }
    ++optima;
    EXPECT_EQ(costs.lower, costs.upper) << round;
    run.ExpectCosts(costs);
  }
  EXPECT_GT(optima, 200);
}

// Without disjoint cuts it is too hard to finish soon.
Formula ShortestWinding() {
  Formula formula = ToricCycles(16);
  formula.objective = FewestOf(FirstVariables(2 * 16 * 16));
  return formula;
}

TEST(Minimize, LeavesCertifiedBoundsWhenItIsStopped) {
  for (const EngineChoice engine : {EngineChoice::kAuto, EngineChoice::kBoolean}) {
    ExtendedRun run(ShortestWinding());
    Options options;
    options.engine = engine;
    options.turn_ticks = 200'000;
    options.disjoint_cuts = false;
    Solver& solver = run.Start(options);
    std::vector<Weight> heard;
    const auto hear = [&] { heard.push_back(*solver.costs().upper); };
    ASSERT_EQ(solver.Minimize({}, {.ticks = 150'000'000, .interrupted = {}}, hear).value(),
              Outcome::kUnknown);
    EXPECT_GE(solver.costs().lower, 2);
    EXPECT_EQ(heard.back(), solver.costs().upper);
    EXPECT_EQ(std::ranges::adjacent_find(heard, std::less_equal()), heard.end());
    solver.WriteLowerBound(*run.writer);
    run.ExpectCosts(solver.costs());
  }
}

TEST(Minimize, LeavesCertifiedBoundsWhenThreadsAreStopped) {
  ExtendedRun run(ShortestWinding());
  Options options;
  options.disjoint_cuts = false;
  const ThreadedResult result =
      SolveWithThreads(options, run.clauses, 2, run.writer.get(),
                       {.ticks = 200'000'000, .interrupted = {}}, {}, nullptr, run.extension)
          .value();
  EXPECT_EQ(result.outcome, Outcome::kUnknown);
  EXPECT_GE(result.costs.lower, 2);
  run.ExpectCosts(result.costs);
}

// As on a thread that hears of another's model.
TEST(Minimize, TakesNoFailedProbeForARefutation) {
  Formula formula = ToricCycles(5);
  formula.objective = FewestOf(FirstVariables(50));
  ExtendedRun run(formula);
  Options options;
  options.engine = EngineChoice::kBoolean;
  options.turn_ticks = 100;
  Solver& solver = run.Start(options);
  solver.LimitCost(5);
  EXPECT_EQ(solver.Minimize({}, {}).value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.costs().lower, 5);
  EXPECT_EQ(solver.costs().upper, std::nullopt);
}

TEST(Minimize, LeavesASolverOfManyCallsAsItWas) {
  Formula formula = ToricCycles(4);
  formula.objective = FewestOf(FirstVariables(32));
  ExtendedRun run(formula);
  Solver& solver = run.Start({}, /*has_many_calls=*/true);
  const std::vector<Lineral> both_ways = {{{33}}, {{34}}};
  EXPECT_EQ(solver.Minimize({}, {}).value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.costs().upper, 4);
  EXPECT_EQ(solver.Minimize(both_ways, {}).value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.costs().upper, 8);
  EXPECT_EQ(solver.Solve(FirstVariables(32)).value(), Outcome::kAssumptionsFail);
  EXPECT_EQ(solver.Solve(FirstVariables(20)).value(), Outcome::kSatisfiable);
  ASSERT_TRUE(solver.AddClause(ClauseOf({Lineral{{solver.costs().model.front()}, true}})).ok());
  const std::vector<Variable> excluded = solver.costs().model;
  EXPECT_EQ(solver.Minimize(both_ways, {}).value(), Outcome::kSatisfiable);
  EXPECT_NE(solver.costs().model, excluded);
}

TEST(Preferences, DecideAnEasyCall) {
  ExtendedRun run(ToricCycles(4));
  Solver& solver = run.Start();
  const std::vector<Variable> top_row = {1, 3, 5, 7, 33};
  for (Variable variable = 1; variable <= 34; ++variable)
    solver.Prefer(Lineral{{variable}, !std::ranges::binary_search(top_row, variable)});
  ASSERT_EQ(solver.Solve().value(), Outcome::kSatisfiable);
  EXPECT_EQ(solver.model(), top_row);
}

}  // namespace
}  // namespace xnfkit::solver
