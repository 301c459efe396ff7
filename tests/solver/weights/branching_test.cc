#include <numeric>

#include "solver/core/linerals.h"
#include "solver/driver/bound_keeper.h"
#include "solver/search/branching/branch_and_bound.h"
#include "solver/threads/threads.h"
#include "tests/solver/weights/weighted.h"

namespace xnfkit::solver {
namespace {

// With no other searcher and no counter, for a formula with one bound.
struct LoneSearcher {
  LoneSearcher(const Formula& formula, const Options& options) : run(formula), context(options) {
    context.is_incremental = true;
    context.variables.KeepFirst(formula.summary.variable_count);
    context.fresh_variable = run.extension.fresh_variable;
    context.proof.SetWriter(run.writer.get());
    context.proof.TakeIds(run.clauses->size());
    problem.GrowTo(formula.summary.variable_count);
    problem.AddInput(*run.clauses);
    LoggedClauses lemmas;
    BoundKeeper(context, problem).AddBound(formula.bounds.front(), 1, lemmas);
  }

  // False if nothing is left to search.
  bool Start(const std::vector<Lineral>& assumptions, Branching branching) {
    if (problem.MainLimit(assumptions) == nullptr || simplifier.Simplify() != Outcome::kUnknown)
      return false;
    searcher = MakeBranchAndBound(context, simplifier, branching);
    searcher->Assume(assumptions);
    return true;
  }

  ExtendedRun run;
  Context context;
  ProblemModel problem;
  Simplifier simplifier{context, problem};
  std::unique_ptr<Searcher> searcher;
};

Outcome BranchAlone(const Formula& formula, const std::vector<Lineral>& assumptions,
                    const Options& options, Statistics& statistics,
                    Branching branching = Branching::kOnRows) {
  LoneSearcher lone(formula, options);
  if (!lone.Start(assumptions, branching)) return Outcome::kUnknown;
  Outcome outcome = Outcome::kUnknown;
  while (outcome == Outcome::kUnknown && lone.searcher->Assess().prior > 0)
    outcome = lone.searcher->Search(5000);
  if (outcome == Outcome::kSatisfiable) {
    EXPECT_TRUE(IsModel(formula, lone.searcher->Model()));
  }
  if (outcome != Outcome::kUnknown)
    lone.run.ExpectProof(outcome != Outcome::kSatisfiable, assumptions);
  statistics += lone.context.statistics;
  return outcome;
}

// The first turn lists the rows, and the second plans.
Outlook OutlookOfSets(const Formula& formula, int turns) {
  const Options options;
  LoneSearcher lone(formula, options);
  EXPECT_TRUE(lone.Start({}, Branching::kOnInformationSets));
  for (; turns > 0; --turns) EXPECT_EQ(lone.searcher->Search(5000), Outcome::kUnknown);
  return lone.searcher->Assess();
}

class EitherBranching : public ::testing::TestWithParam<Branching> {};
INSTANTIATE_TEST_SUITE_P(BranchAndBound, EitherBranching,
                         ::testing::Values(Branching::kOnRows, Branching::kOnInformationSets));

TEST_P(EitherBranching, AgreesWithBruteForce) {
  const bool needs_equal_weights = GetParam() == Branching::kOnInformationSets;
  constexpr Variable kVariables = 11;
  Random random(1);
  Statistics statistics;
  std::array<int, 4> outcomes = {};
  for (int round = 0; round < 600; ++round) {
    Formula formula = EmptyFormula(kVariables);
    for (uint32_t count = random.Below(7); count > 0; --count)
      formula.clauses.Add(ClauseOf({RandomLineral(random, kVariables, 2 + random.Below(4))}));
    for (uint32_t count = random.Below(8); count > 0; --count)
      formula.clauses.Add(
          RandomClause(random, kVariables, 2 + random.Below(2), 1 + random.Below(2)));
    const Weight heaviest = std::array<Weight, 3>{1, 4, kMaxTotalWeight / 16}[round % 3];
    Bound& bound = formula.bounds.emplace_back();
    for (Variable variable = 1 + random.Below(3); variable <= kVariables; ++variable) {
      bound.linerals.Add(random.Below(8) == 0 ? RandomLineral(random, kVariables, 2)
                                              : Lineral{{variable}, random.Below(4) != 0});
      bound.at_least +=
          bound.weights.emplace_back(needs_equal_weights ? heaviest : 1 + random.Next() % heaviest);
    }
    bound.at_least -= random.Next() % (bound.at_least / 3);
    if (round % 4 == 0) {
      Lineral sum = SumOf(bound.linerals);
      sum.negated = random.Below(2) == 0;
      formula.clauses.Add(ClauseOf({sum}));
    }
    std::vector<Lineral> assumptions(random.Below(3));
    for (Lineral& assumed : assumptions)
      assumed = RandomLineral(random, kVariables, 1 + 2 * random.Below(2));

    bool has_model = false;
    for (uint32_t bits = 0; bits < 1U << kVariables && !has_model; ++bits) {
      const std::vector<bool> values = ValuesOf(bits, kVariables);
      has_model =
          IsModel(formula, values) &&
          std::ranges::all_of(assumptions, [&](const Lineral& one) { return IsTrue(one, values); });
    }
    Options options;
    options.tree_numbers = 1 + random.Below(40);
    const Outcome outcome = BranchAlone(formula, assumptions, options, statistics, GetParam());
    ++outcomes[static_cast<size_t>(outcome)];
    if (outcome == Outcome::kUnknown) continue;
    ASSERT_EQ(outcome == Outcome::kSatisfiable, has_model) << round;
  }
  EXPECT_THAT(std::span(outcomes).subspan(1), ::testing::Each(::testing::Gt(30)));
  EXPECT_TRUE(!needs_equal_weights || statistics.parity_gaps > 5);
  EXPECT_GT(statistics.branching_proposals, outcomes[static_cast<size_t>(Outcome::kSatisfiable)]);
}

// A nonzero word of a code with random dense checks.
Formula DenseCode(Random& random, Variable length, size_t checks) {
  Formula formula = EmptyFormula(length);
  Clause nonzero;
  for (Variable variable = 1; variable <= length; ++variable) nonzero.Add(Lineral{{variable}});
  formula.clauses.Add(nonzero);
  while (formula.clauses.size() <= checks) {
    Lineral even{.variables = {}, .negated = true};
    for (Variable variable = 1; variable <= length; ++variable) {
      if (random.Below(2) == 0) even.variables.push_back(variable);
    }
    formula.clauses.Add(ClauseOf({even}));
  }
  return formula;
}

TEST(BranchAndBound, BothBranchingsFindTheSameDistanceAtAnyRate) {
  Random random(2);
  for (Variable checks = 4; checks <= 28; checks += 2) {
    Formula formula = DenseCode(random, 30, checks);
    Outcome outcome = Outcome::kUnsatisfiable;
    for (Weight most = 1; outcome == Outcome::kUnsatisfiable; ++most) {
      formula.bounds = {AtMost(FirstVariables(30), most)};
      Options options;
      options.tree_numbers = 1 + random.Below(2000);
      Statistics statistics;
      outcome = BranchAlone(formula, {}, options, statistics, Branching::kOnInformationSets);
      if (most > 6) continue;
      ASSERT_EQ(BranchAlone(formula, {}, options, statistics), outcome) << checks << ", " << most;
    }
    EXPECT_EQ(outcome, Outcome::kSatisfiable);
  }
}

TEST_P(EitherBranching, SkipsAWeightThatTheParitiesRuleOut) {
  for (const bool is_odd : {false, true}) {
    Random random(4);
    Formula formula = DenseCode(random, 56, 30);
    Lineral sum{.variables = std::vector<Variable>(56), .negated = !is_odd};
    std::iota(sum.variables.begin(), sum.variables.end(), 1);
    formula.clauses.Add(ClauseOf({sum}));
    formula.bounds = {AtMost(FirstVariables(56), is_odd ? 4 : 5)};
    Options options;
    Statistics with;
    EXPECT_EQ(BranchAlone(formula, {}, options, with, GetParam()), Outcome::kUnsatisfiable);
    options.parity_gaps = false;
    Statistics without;
    EXPECT_EQ(BranchAlone(formula, {}, options, without, GetParam()), Outcome::kUnsatisfiable);
    EXPECT_EQ(with.parity_gaps, 1);
    EXPECT_LT(with.branching_nodes, without.branching_nodes);
  }
}

TEST(BranchAndBound, InformationSetsOverlapAtHighRates) {
  Random random(3);
  Formula formula = DenseCode(random, 64, 26);
  formula.bounds = {AtMost(FirstVariables(64), 5)};
  Statistics statistics;
  EXPECT_EQ(BranchAlone(formula, {}, {}, statistics, Branching::kOnInformationSets),
            Outcome::kUnsatisfiable);
  EXPECT_GT(statistics.information_sets, 2);
  // A single set has 82,993 words of up to four ones.
  EXPECT_LT(statistics.branching_nodes, 10000);
}

Formula CyclesOfAtMost(Variable side, Weight most) {
  Formula formula = ToricCycles(side);
  formula.bounds.push_back(AtMost(FirstVariables(2 * side * side), most));
  return formula;
}

TEST(BranchAndBound, InformationSetsSaveUpForTheirElimination) {
  const Outlook outlook = OutlookOfSets(CyclesOfAtMost(20, 5), 1);
  EXPECT_GT(outlook.prior, 0);
  EXPECT_GT(outlook.setup, 400 * 400);
}

TEST(BranchAndBound, InformationSetsWantNoTurnThatWouldFillTheMemory) {
  EXPECT_EQ(OutlookOfSets(CyclesOfAtMost(70, 2), 1).prior, 0);
  EXPECT_EQ(OutlookOfSets(CyclesOfAtMost(20, 200), 1).prior, 0);
}

TEST(BranchAndBound, InformationSetsPromiseNothingWhileTheTesterStruggles) {
  constexpr Variable kTerms = 10;
  constexpr Variable kOthers = 300;
  Random random(5);
  Formula formula = EmptyFormula(kOthers + kTerms);
  while (formula.clauses.size() < 5 * kOthers)
    formula.clauses.Add(RandomClause(random, kOthers, 3, 1));
  std::vector<Lineral> terms;
  for (Variable term = 1; term <= kTerms; ++term) terms.push_back({{kOthers + term}});
  formula.clauses.Add(ClauseOf({SumOf(ClauseOf({terms[0], terms[1], terms[2]}))}));
  formula.bounds = {AtMost(terms, 3)};
  EXPECT_TRUE(OutlookOfSets(formula, 2).is_sure());
  EXPECT_TRUE(OutlookOfSets(formula, 300).is_open_ended());
}

// As Stim writes them: a gate of four clauses for each further variable.
Formula WithChains(Formula formula) {
  const ClauseList given = std::exchange(formula.clauses, {});
  std::vector<Clause> clauses;
  Variable& last = formula.summary.variable_count;
  for (size_t index = 0; index < given.size(); ++index) {
    if (given[index].CountLinerals() > 1) {
      clauses.emplace_back(given[index]);
      continue;
    }
    const LineralView parity = *given[index].begin();
    Variable sum = parity.variables.front();
    for (const Variable variable : parity.variables.subspan(1)) {
      const std::vector<Lineral> gate = {{{sum}}, {{variable}}, {{++last}, true}};
      AddXorAsClauses(gate, clauses);
      sum = last;
    }
    clauses.push_back(ClauseOf({Lineral{{sum}, parity.negated}}));
  }
  Random random(1);
  formula.clauses = Shuffled(random, clauses);
  return formula;
}

TEST(BranchAndBound, NeedsNoTesterForObservablesOrChains) {
  for (const bool as_chains : {false, true}) {
    const Formula formula = as_chains ? WithChains(CyclesOfAtMost(7, 6)) : CyclesOfAtMost(7, 6);
    Statistics statistics;
    Options options;
    options.disjoint_cuts = false;
    EXPECT_EQ(BranchAlone(formula, {}, options, statistics), Outcome::kUnsatisfiable);
    EXPECT_EQ(statistics.branching_proposals, 0);
    EXPECT_LT(statistics.branching_nodes, 10000);
  }
  Statistics statistics;
  EXPECT_EQ(BranchAlone(CyclesOfAtMost(7, 7), {}, {}, statistics), Outcome::kSatisfiable);
}

TEST(BranchAndBound, RefutesOneWindingByDisjointCutsAtOnce) {
  Formula formula = CyclesOfAtMost(20, 19);
  formula.clauses.Add(ClauseOf({Lineral{{formula.summary.variable_count}}}));
  Statistics statistics;
  EXPECT_EQ(BranchAlone(formula, {}, {}, statistics), Outcome::kUnsatisfiable);
  EXPECT_EQ(statistics.disjoint_cuts, 20);
  EXPECT_EQ(statistics.branching_nodes, 1);
}

TEST(BranchAndBound, RefutesEitherWindingByCutsOfItsOwn) {
  Statistics statistics;
  EXPECT_EQ(BranchAlone(CyclesOfAtMost(20, 19), {}, {}, statistics), Outcome::kUnsatisfiable);
  EXPECT_EQ(statistics.disjoint_cuts, 40);
  EXPECT_EQ(statistics.branching_nodes, 1);
  for (Variable assumed = 1; assumed <= 2 * 4 * 4; ++assumed) {
    EXPECT_EQ(BranchAlone(CyclesOfAtMost(4, 3), {Lineral{{assumed}}}, {}, statistics),
              Outcome::kAssumptionsFail);
    EXPECT_EQ(BranchAlone(CyclesOfAtMost(4, 4), {Lineral{{assumed}}}, {}, statistics),
              Outcome::kSatisfiable);
  }
}

TEST(BranchAndBound, WorksOnCubesOfThreads) {
  ExtendedRun run(CyclesOfAtMost(10, 9));
  Options options;
  options.solo_ticks = options.probe_ticks = options.turn_ticks = 20000;
  options.teamwork = Teamwork::kCubes;
  options.disjoint_cuts = false;
  const ThreadedResult result =
      SolveWithThreads(options, run.clauses, 3, run.writer.get(), {}, {}, nullptr, run.extension)
          .value();
  EXPECT_EQ(result.outcome, Outcome::kUnsatisfiable);
  EXPECT_GT(result.statistics.cube_splits, 0);
  EXPECT_GT(result.statistics.branching_nodes, 0);
  run.ExpectProof(true);
}

}  // namespace
}  // namespace xnfkit::solver
