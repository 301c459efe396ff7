#include <numeric>
#include <vector>

#include "gmock/gmock.h"
#include "solver/core/linerals.h"
#include "solver/simplify/simplifier.h"
#include "solver/standard_proof/standard_proof.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {
namespace {

using ::testing::HasSubstr;
using testing::ParseClause;
using testing::ParseFormula;

// A problem whose every step is replayed by the adapter, unless `format` is a trace.
struct Simplified {
  Simplified(ClauseList input, Variable variable_count, const Options& options = {},
             ProofFormat format = ProofFormat::kLrup)
      : clauses(std::move(input)), proof(format), context(options) {
    if (format != ProofFormat::kTrace) adapter = MakeStandardProofAdapter(proof.writer(), clauses);
    context.proof.SetWriter(adapter ? adapter.get() : &proof.writer());
    problem.GrowTo(variable_count);
    context.proof.TakeIds(clauses.size());
    problem.AddInput(clauses);
  }

  Outcome Run() {
    const Outcome outcome = simplifier.Simplify();
    EXPECT_TRUE(!adapter || adapter->status().ok()) << adapter->status();
    return outcome;
  }
  void ExpectRefuted() {
    ASSERT_EQ(Run(), Outcome::kUnsatisfiable);
    proof.ExpectRefutes(clauses, problem.variable_count());
  }

  ClauseList clauses;
  RecordedProof proof;
  std::unique_ptr<StandardProofAdapter> adapter;
  Context context;
  ProblemModel problem;
  Simplifier simplifier{context, problem};
};

Assignment AssignmentOf(uint32_t bits, Variable variable_count) {
  Assignment values(variable_count + 1);
  for (Variable v = 1; v <= variable_count; ++v) values[v] = ((bits >> (v - 1)) & 1) != 0;
  return values;
}

ClauseList UnitsOf(const ProblemModel& problem) {
  ClauseList units;
  problem.ForEachUnit([&units](LineralView unit) { units.Add(ClauseOf({unit})); });
  return units;
}

// An open clause is falsified by at most a quarter of the solutions of the units, but by some.
void ExpectSameModelsAndFixedPoint(const ClauseList& input, const ProblemModel& problem) {
  const ClauseList units = UnitsOf(problem);
  ClauseList open;
  problem.ForEachClause([&open](ClauseId, ClauseView clause) { open.Add(clause); });
  ASSERT_EQ(open.size(), problem.clause_count());
  size_t solutions = 0;
  std::vector<size_t> falsified(open.size());
  for (uint32_t bits = 0; bits < 1U << problem.variable_count(); ++bits) {
    Assignment values = AssignmentOf(bits, problem.variable_count());
    ASSERT_EQ(IsTrue(input, values), IsTrue(units, values) && IsTrue(open, values));
    if (IsTrue(units, values)) {
      ++solutions;
      for (size_t i = 0; i < open.size(); ++i) falsified[i] += IsTrue(open[i], values) ? 0 : 1;
    }
    problem.CompleteModel(values);
    ASSERT_TRUE(IsTrue(units, values));
  }
  EXPECT_EQ(solutions, size_t{1} << problem.free_variable_count());
  for (size_t count : falsified) EXPECT_TRUE(count > 0 && 4 * count <= solutions);
}

void ExpectReduceKeepsValues(const ProblemModel& problem, Random& random) {
  Assignment values(problem.variable_count() + 1);
  for (int round = 0; round < 8; ++round) {
    for (auto&& value : values) value = random.Flip();
    problem.CompleteModel(values);
    const Lineral lineral = RandomLineral(random, problem.variable_count(), 1 + random.Below(5));
    const Lineral reduced = problem.Reduce(lineral);
    EXPECT_EQ(IsTrue(lineral, values), IsTrue(reduced, values));
    for (Variable variable : reduced.variables) EXPECT_TRUE(problem.IsFree(variable));
  }
}

ClauseList MixedFormula(Random& random, Variable variable_count) {
  std::vector<Clause> clauses;
  const uint32_t max_length = 1 + random.Below(3);
  for (uint32_t count = random.Below(12); count > 0; --count) {
    const uint32_t width = random.Below(30) == 0 ? 40 : 1 + random.Below(3);
    clauses.push_back(RandomClause(random, variable_count, width, max_length));
  }
  for (uint32_t count = random.Below(4); count > 0; --count) {
    std::vector<Lineral> terms(2 + random.Below(3));
    for (Lineral& term : terms) {
      term = RandomLineral(random, variable_count, 1 + random.Below(max_length));
    }
    (random.Flip() ? AddXorAsClauses : AddExactlyOne)(terms, clauses);
    if (random.Below(4) == 0) clauses.erase(clauses.end() - 1 - random.Below(2));
  }
  return Shuffled(random, clauses);
}

TEST(ProblemModel, AgreesWithBruteForceUnderAnyOptionsAndInterruptions) {
  int refuted = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Variable variable_count = 2 + random.Below(6);
    Options options;
    options.plain = random.Below(4) == 0;
    options.root_poll_interval = 1;
    options.drop_unread_gates = false;
    options.root_sweeps = 1 + random.Below(2);
    if (random.Flip()) options.dense_pivot_work = 1;
    Simplified formula(MixedFormula(random, variable_count), variable_count, options,
                       random.Flip() ? ProofFormat::kTrace : ProofFormat::kLrup);
    bool was_interrupted = true;
    formula.context.interrupted = [&] { return was_interrupted = seed % 2 == 0; };
    Outcome outcome = Outcome::kUnknown;
    while (outcome == Outcome::kUnknown && std::exchange(was_interrupted, false)) {
      outcome = formula.Run();
    }
    if (outcome == Outcome::kUnsatisfiable) {
      ++refuted;
      formula.ExpectRefuted();
    } else {
      ExpectSameModelsAndFixedPoint(formula.clauses, formula.problem);
      ExpectReduceKeepsValues(formula.problem, random);
    }
  }
  EXPECT_GT(refuted, 100);
  EXPECT_LT(refuted, 500);
}

TEST(ProblemModel, TakesClausesBetweenSimplifications) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Context context({.root_sweeps = 1 + random.Below(3)});
    context.is_incremental = true;
    ProblemModel problem;
    Simplifier simplifier(context, problem);
    problem.GrowTo(6);
    ClauseList input;
    while (simplifier.Simplify() == Outcome::kUnknown && input.size() < 14) {
      ExpectSameModelsAndFixedPoint(input, problem);
      ExpectReduceKeepsValues(problem, random);
      input.Add(RandomClause(random, 6, 1 + random.Below(3), 2));
      problem.AddClause(context.proof.TakeIds(), input[input.size() - 1]);
    }
    EXPECT_TRUE(simplifier.Simplify() == Outcome::kUnknown ||
                !testing::SatisfiableByBruteForce(input, 6));
  }
}

TEST(ProblemModel, SolvesAPlantedSystemWhoseRemainderIsDense) {
  constexpr Variable kVariables = 900;
  Random random(1);
  Assignment planted(kVariables + 1);
  for (auto&& value : planted) value = random.Flip();
  ClauseList equations;
  for (int count = 0; count < 880; ++count) {
    Lineral equation = RandomLineral(random, kVariables, 7);
    equation.negated ^= !IsTrue(equation, planted);
    equations.Add(ClauseOf({equation}));
  }
  Simplified formula(equations, kVariables, {}, ProofFormat::kTrace);
  ASSERT_EQ(formula.Run(), Outcome::kUnknown);
  EXPECT_GT(formula.context.statistics.root_dense_rows, 128);
  EXPECT_LT(formula.context.statistics.root_dense_rows, 600);
  Assignment values(kVariables + 1);
  formula.problem.CompleteModel(values);
  EXPECT_TRUE(IsTrue(equations, values));
  formula.problem.CompleteModel(values = planted);
  EXPECT_EQ(values, planted);
}

TEST(ProblemModel, EliminatesTheVariableThatOccursLeast) {
  Simplified formula(ParseFormula("p xnf 5 4\n1+2+3 0\n1 4 0\n3 5 0\n1 3 5 0\n").clauses, 5);
  ASSERT_EQ(formula.Run(), Outcome::kUnknown);
  EXPECT_FALSE(formula.problem.IsFree(2));
  EXPECT_EQ(ToText(formula.problem.Reduce(*ParseClause("2").begin())), "-1+3");
}

TEST(ProblemModel, ReducesThroughAChainTooLongToRemember) {
  constexpr Variable kLinks = 7000;
  ClauseList clauses;
  for (Variable link = 1; link <= kLinks; ++link) {
    clauses.Add(ClauseOf({Lineral{{link, link + 1, kLinks + 1 + link}, true}}));
  }
  Simplified formula(clauses, 2 * kLinks + 1, {}, ProofFormat::kTrace);
  ASSERT_EQ(formula.Run(), Outcome::kUnknown);
  Random random(1);
  ExpectReduceKeepsValues(formula.problem, random);
}

TEST(ProblemModel, PropagatesThroughALongClause) {
  constexpr Variable kLength = 300;
  std::vector<Clause> clauses = {ParseClause("-1"), {}};
  for (Variable v = 1; v <= kLength; ++v) clauses[1].AddLiteral(v, false);
  for (Variable v = 1; v + 1 < kLength; ++v) {
    clauses.push_back(ClauseOf({Lineral{{v}, false}, Lineral{{v + 1}, true}}));
  }
  Random random(1);
  Simplified formula(Shuffled(random, clauses), kLength);
  ASSERT_EQ(formula.Run(), Outcome::kUnknown);
  EXPECT_EQ(formula.problem.Reduce(Lineral{{kLength}, false}), (Lineral{{}, true}));
}

TEST(ProblemModel, RefutesLiftedPebblingByPropagationAlone) {
  constexpr Variable kHeight = 20;
  const auto pebble = [](Variable row, Variable place, bool negated) {
    Lineral lineral{.variables = std::vector<Variable>(4), .negated = negated};
    std::iota(lineral.variables.begin(), lineral.variables.end(), 4 * (row * kHeight + place) + 1);
    return lineral;
  };
  std::vector<Clause> clauses = {ClauseOf({pebble(kHeight - 1, 0, true)})};
  for (Variable place = 0; place < kHeight; ++place) {
    clauses.push_back(ClauseOf({pebble(0, place, false)}));
    for (Variable row = 1; row + place < kHeight; ++row) {
      clauses.push_back(ClauseOf({pebble(row - 1, place, true), pebble(row - 1, place + 1, true),
                                  pebble(row, place, false)}));
    }
  }
  Random random(1);
  Simplified(Shuffled(random, clauses), 4 * kHeight * kHeight, {.plain = true}).ExpectRefuted();
}

// The edges at each vertex of a cycle in which each vertex also meets the next `reach` - 1 beyond.
std::vector<std::vector<Lineral>> Stars(Variable vertices, Variable reach) {
  std::vector<std::vector<Lineral>> stars(vertices);
  for (Variable edge = 0; edge < vertices * reach; ++edge) {
    stars[edge / reach].push_back({{edge + 1}, false});
    stars[(edge / reach + 1 + edge % reach) % vertices].push_back({{edge + 1}, false});
  }
  return stars;
}

ClauseList AtEachVertex(decltype(AddExactlyOne) constrain, Variable vertices, Variable reach) {
  std::vector<Clause> clauses;
  for (const std::vector<Lineral>& star : Stars(vertices, reach)) constrain(star, clauses);
  Random random(1);
  return Shuffled(random, clauses);
}

TEST(Recovery, RefutesTseitinWithXorsOfTwelveVariables) {
  Simplified formula(AtEachVertex(AddXorAsClauses, 13, 6), 78, {}, ProofFormat::kTrace);
  formula.ExpectRefuted();
  EXPECT_EQ(formula.context.statistics.recovered_xors, 13);
}

TEST(Recovery, RefutesPerfectMatchingOnThousandsOfVerticesInTheStandardFormat) {
  Simplified formula(AtEachVertex(AddExactlyOne, 2601, 2), 5202, {}, ProofFormat::kLrupBinary);
  formula.ExpectRefuted();
  EXPECT_EQ(formula.context.statistics.recovered_exactly_ones, 2601);
}

TEST(Recovery, LeavesOutALargeSystemOfImpliedParitiesThatRefutesNothing) {
  Simplified formula(AtEachVertex(AddExactlyOne, 2600, 2), 5200);
  EXPECT_EQ(formula.Run(), Outcome::kUnknown);
  EXPECT_EQ(formula.context.statistics.lemmas, 0);
}

TEST(Recovery, RemovesTheClausesOfAnXorButKeepsExclusions) {
  Simplified xors(AtEachVertex(AddXorAsClauses, 10, 2), 20);
  EXPECT_EQ(xors.Run(), Outcome::kUnknown);
  EXPECT_EQ(xors.problem.clause_count(), 0);
  Simplified matching(AtEachVertex(AddExactlyOne, 10, 2), 20);
  EXPECT_EQ(matching.Run(), Outcome::kUnknown);
  // The parity implies the long clause, so the six exclusions at each vertex are left.
  EXPECT_EQ(matching.problem.clause_count(), 60);
}

TEST(Recovery, CanBeSwitchedOff) {
  for (const auto& [constrain, options] :
       {std::pair(&AddXorAsClauses, Options{.plain = true}),
        std::pair(&AddXorAsClauses, Options{.recover_xors = false}),
        std::pair(&AddExactlyOne, Options{.plain = true}),
        std::pair(&AddExactlyOne, Options{.recover_exactly_one = false})}) {
    Simplified formula(AtEachVertex(constrain, 9, 2), 18, options);
    EXPECT_EQ(formula.Run(), Outcome::kUnknown);
    EXPECT_EQ(formula.problem.free_variable_count(), 18);
  }
}

struct Adapted {
  explicit Adapted(std::string_view formula) : input(ParseFormula(formula).clauses) {}
  void Add(ClauseId id, std::string_view lemma, const std::vector<ClauseId>& hints) {
    adapter->Add(id, ParseClause(lemma), hints);
  }

  ClauseList input;
  RecordedProof proof{ProofFormat::kLrup};
  std::unique_ptr<StandardProofAdapter> adapter = MakeStandardProofAdapter(proof.writer(), input);
};

TEST(StandardProof, NamesOnlyTheUnitsAndHintsThatAStepUses) {
  Adapted steps("p xnf 7 6\n1+2 0\n7 0\n7 6 0\n3 5 0\n3 -1+2 4 0\n3 -4 0\n");
  steps.Add(10, "3", {3, 4, 5, 6, 4});
  EXPECT_EQ(steps.proof.Finish(), "7 3 0 1 5 6 0\n");
}

TEST(StandardProof, DropsAUnitThatTheLemmaAlreadyAssumes) {
  Adapted steps("p xnf 3 3\n1 0\n-1 2 3 0\n2 -3 0\n");
  steps.Add(4, "-1 2", {2, 3});
  EXPECT_EQ(steps.proof.Finish(), "4 -1 2 0 2 3 0\n");
}

TEST(StandardProof, KeepsDeletedUnitsAndLeavesOutTautologies) {
  Adapted steps("p xnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  steps.Add(5, "1 2 -1+2", {});
  steps.Add(6, "1 1", {5, 1, 2});
  steps.adapter->Delete(std::vector<ClauseId>{1, 5, 6});
  steps.Add(7, "", {3, 4});
  EXPECT_EQ(steps.proof.Finish(), "5 1 1 0 1 2 0\n1 0\n6 0 5 3 4 0\n");
}

TEST(StandardProof, ReportsAStepThatDoesNotReplay) {
  for (const auto& [hint, cause] :
       {std::pair(1, "no conflict"), {2, "does not propagate"}, {9, "not live"}}) {
    Adapted steps("p xnf 3 2\n1 2 0\n2 3 0\n");
    steps.Add(3, "1", {static_cast<ClauseId>(hint)});
    steps.Add(4, "1 2", {1});
    EXPECT_THAT(steps.adapter->status().ToString(), HasSubstr(cause));
    EXPECT_EQ(steps.proof.Finish(), "");
  }
}

}  // namespace
}  // namespace xnfkit::solver
