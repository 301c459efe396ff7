#include "solver/search/enumerator/enumerator.h"

#include <map>
#include <set>
#include <vector>

#include "solver/core/linerals.h"
#include "solver/search/enumerator/offer.h"
#include "solver/search/enumerator/planner.h"
#include "solver/search/enumerator/quadratic_filter.h"
#include "solver/threads/threads.h"
#include "tests/solver/techniques/circuits.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

std::vector<Lineral> AllProducts(TestCircuit& circuit, const std::vector<Lineral>& left,
                                 const std::vector<Lineral>& right, bool as_xnf = false) {
  std::vector<Lineral> products;
  for (const Lineral& first : left) {
    for (const Lineral& second : right) products.push_back(circuit.And({first, second}, as_xnf));
  }
  return products;
}

// Sums of products of bilinear forms in the two halves of the inputs.
TestCircuit TwoLayers(Variable half, size_t models, bool as_xnf, Random& random) {
  TestCircuit circuit(2 * half, random);
  const std::vector<Lineral> lower =
      AllProducts(circuit, VariablesFrom(1, half), VariablesFrom(half + 1, half), as_xnf);
  std::array<std::vector<Lineral>, 2> forms;
  for (int count = 0; count < 16; ++count)
    forms[count % 2].push_back(circuit.Name(circuit.SomeOf(lower)));
  std::vector<Lineral> terms = AllProducts(circuit, forms[0], forms[1], as_xnf);
  for (const Lineral& input : VariablesFrom(1, 2 * half)) terms.push_back(input);
  while (circuit.model_count() > models) circuit.Require(ClauseOf({circuit.SomeOf(terms)}));
  return circuit;
}

// Rounds of three S-boxes, whose outputs are mixed and added to the key. The state starts as the
// key.
std::vector<Lineral> Encrypt(TestCircuit& circuit, int rounds, TableStyle style, Random& random) {
  const std::vector<uint32_t> box = RandomPermutation(4, random);
  const std::vector<Lineral> key = VariablesFrom(1, 12);
  std::vector<Lineral> state = key;
  for (; rounds > 0; --rounds) {
    std::vector<Lineral> boxed;
    for (auto first = state.begin(); first != state.end(); first += 4)
      std::ranges::copy(circuit.Table({first, first + 4}, 4, box, style),
                        std::back_inserter(boxed));
    for (size_t bit = 0; bit < state.size(); ++bit)
      state[bit] =
          circuit.Name(SumOf(key[bit], SumOf(boxed[5 * bit % 12], boxed[(5 * bit + 4) % 12])));
  }
  return state;
}

// The enumerator without the other searchers. Its proof is checked, with the assumptions as units.
Outcome EnumerateAndCheck(const ClauseList& clauses, Variable variable_count,
                          std::span<const Lineral> assumptions = {}) {
  RecordedProof proof(ProofFormat::kTrace);
  Context context({});
  context.is_incremental = true;
  context.variables.KeepFirst(variable_count);
  context.proof.SetWriter(&proof.writer());
  context.proof.TakeIds(clauses.size() + assumptions.size());
  ProblemModel problem;
  problem.GrowTo(variable_count);
  problem.AddInput(clauses);
  Simplifier simplifier(context, problem);
  if (simplifier.Simplify() != Outcome::kUnknown) return Outcome::kUnknown;
  const std::unique_ptr<Searcher> searcher = MakeEnumerator(context, simplifier);
  searcher->Assume(assumptions);
  Outcome outcome = Outcome::kUnknown;
  while (outcome == Outcome::kUnknown && searcher->Assess().prior > 0)
    outcome = searcher->Search(100'000);

  ClauseList assumed = clauses;
  for (const Lineral& assumption : assumptions) assumed.Add(ClauseOf({assumption}));
  if (outcome == Outcome::kSatisfiable) {
    EXPECT_TRUE(IsTrue(assumed, searcher->Model()));
  } else if (outcome != Outcome::kUnknown) {
    if (outcome == Outcome::kAssumptionsFail)
      context.proof.Add({}, {&searcher->failed_assumptions().lemma, 1});
    ExpectTraceIsRight(assumed, variable_count, proof.Finish(), /*is_refutation=*/true);
  }
  return outcome;
}

struct Analysis : SimplifiedProblem {
  explicit Analysis(const ClauseList& clauses, std::span<const Variable> suggested = {})
      : SimplifiedProblem(clauses, {.drop_unread_gates = false}) {
    simplifier.UpdateGates(ticks);
    Interruption interruption(context);
    circuit = enumerator::FindCircuit(problem, {}, suggested, interruption);
  }

  enumerator::RefutationOffer Offer() {
    return enumerator::CheapestRefutation(circuit.value(), 0, ticks);
  }

  std::set<Variable> Inputs() const {
    std::set<Variable> inputs;
    for (uint32_t input = 0; input < circuit.value().input_count; ++input)
      inputs.insert(circuit->nodes[input].name.variables[0]);
    return inputs;
  }

  Ticks ticks = 0;
  std::optional<enumerator::Circuit> circuit;
};

TEST(Enumerator, DecidesRandomCircuitsWithProofsThatHold) {
  std::map<Outcome, int> counts;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestCircuit circuit(1 + random.Below(11), random);
    circuit.AddRandomGates(15 + random.Below(40));
    std::vector<Lineral> assumptions(seed % 3 == 0 ? 1 + random.Below(3) : 0);
    for (Lineral& assumption : assumptions)
      circuit.Suppose(assumption = circuit.Any(1 + random.Below(2)));
    while (circuit.model_count() > seed % 2) {
      circuit.Require(random.Below(3) == 0 ? RandomClause(random, circuit.last(), 2 + seed % 2, 3)
                                           : ClauseOf({circuit.Any(1 + random.Below(30))}));
    }
    const Outcome outcome = EnumerateAndCheck(circuit.Clauses(), circuit.last(), assumptions);
    ++counts[outcome];
    ASSERT_TRUE(outcome == Outcome::kUnknown ||
                (outcome == Outcome::kSatisfiable) == (circuit.model_count() > 0));
  }
  for (const Outcome outcome :
       {Outcome::kSatisfiable, Outcome::kUnsatisfiable, Outcome::kAssumptionsFail})
    EXPECT_GT(counts[outcome], 40);
}

TEST(Enumerator, TriesTheKeysOfACipherHoweverItsBoxesAreWritten) {
  for (const TableStyle style :
       {TableStyle::kRows, TableStyle::kCovers, TableStyle::kJointRows, TableStyle::kJointCover}) {
    Random random(7);
    TestCircuit circuit(12, random);
    const std::vector<Lineral> state = Encrypt(circuit, 5, style, random);
    const ClauseList open = circuit.Clauses();
    std::vector<Lineral> ciphertext;
    for (size_t bit = 0; circuit.model_count() > 0; ++bit) {
      EXPECT_TRUE(bit != 6 ||
                  EnumerateAndCheck(open, circuit.last(), ciphertext) == Outcome::kSatisfiable);
      ciphertext.push_back(bit < state.size() ? state[bit] : circuit.Any(9));
      circuit.Require(ClauseOf({ciphertext.back()}));
    }
    EXPECT_EQ(EnumerateAndCheck(open, circuit.last(), ciphertext), Outcome::kAssumptionsFail);
    EXPECT_EQ(EnumerateAndCheck(circuit.Clauses(), circuit.last()), Outcome::kUnsatisfiable);
    EXPECT_LE(Analysis(circuit.Clauses()).Inputs().size(), 12);
  }
}

TEST(Enumerator, TakesPartUnderAssumptionsAndOnThreads) {
  Random random(8);
  TestCircuit circuit = TwoLayers(7, 0, false, random);
  const auto clauses = std::make_shared<ClauseList>(circuit.Clauses());
  const Options options{.turn_ticks = 100'000, .solo_ticks = 100'000};
  const Lineral assumption{{1}};
  Solver solver(options, clauses);
  EXPECT_EQ(solver.Solve({&assumption, 1}).value(), Outcome::kAssumptionsFail);
  EXPECT_GT(solver.statistics().enumerator_cases, 0);

  RecordedProof proof(ProofFormat::kTrace);
  Options on_cubes = options;
  on_cubes.teamwork = Teamwork::kCubes;
  const ThreadedResult result = SolveWithThreads(on_cubes, clauses, 2, &proof.writer(), {}).value();
  EXPECT_EQ(result.outcome, Outcome::kUnsatisfiable);
  EXPECT_GT(result.statistics.enumerator_blocks, 0);
  ExpectTraceIsRight(*clauses, circuit.last(), proof.Finish(), /*is_refutation=*/true);
}

TEST(Enumerator, RefutesTwoLayersOfProductsWithFewHints) {
  for (const bool as_xnf : {false, true}) {
    Random random(1);
    TestCircuit built = TwoLayers(6, 0, as_xnf, random);
    const ClauseList clauses = built.Clauses();
    EXPECT_EQ(EnumerateAndCheck(clauses, built.last()), Outcome::kUnsatisfiable);

    Analysis analysis(clauses);
    const enumerator::Circuit& circuit = analysis.circuit.value();
    const enumerator::Planner planner(circuit, analysis.Offer().inner);
    const enumerator::Plan plan = planner.ForCheck(circuit.checks.back());
    EXPECT_GE(plan.equations.size(), 8);
    // A hint for each gate would make it about 36 + 32.
    EXPECT_LE(plan.equations.size() + plan.gates.size(), 32);
  }
}

TEST(Enumerator, PricesAProofByTheChecksThatFail) {
  const auto price = [](int idle_checks) {
    Random random(1);
    TestCircuit built = TwoLayers(6, 0, false, random);
    const Lineral first{{1}};
    const Lineral gate = built.And({first, {{7}}});
    for (int count = 0; count < idle_checks; ++count) {
      const Lineral other{{static_cast<Variable>(2 + count % 11)}, count % 2 == 0};
      built.Require(ClauseOf({NegationOf(gate), first, other}));
    }
    return Analysis(built.Clauses()).Offer().ticks;
  };
  EXPECT_NEAR(price(22) / price(0), 1, 0.2);
}

TEST(Enumerator, CanBeSwitchedOffInWholeOrForRefutations) {
  Random random(2);
  TestCircuit circuit = TwoLayers(6, 0, false, random);
  const ClauseList clauses = circuit.Clauses();
  const Solved off = SolveAndCheck(clauses, circuit.last(), {.enumerate_inputs = false});
  EXPECT_EQ(off.outcome, Outcome::kUnsatisfiable);
  EXPECT_EQ(off.statistics.enumerator_blocks, 0);
  const Solved half = SolveAndCheck(clauses, circuit.last(), {.refute_inputs = false});
  EXPECT_EQ(half.outcome, Outcome::kUnsatisfiable);
  EXPECT_GT(half.statistics.enumerator_blocks, 0);
  EXPECT_EQ(half.statistics.enumerator_cases, 0);
}

TEST(Enumerator, LeavesTheSolverUsableUnderAssumptionsAndFurtherClauses) {
  Random random(3);
  TestCircuit circuit = TwoLayers(5, 40, false, random);
  Solver solver({.turn_ticks = 10'000}, std::make_shared<ClauseList>(circuit.Clauses()));
  size_t count = 0;
  for (; solver.Solve().value() == Outcome::kSatisfiable; ++count) {
    Clause blocking;
    for (Variable input = 1; input <= 10; ++input) blocking.AddLiteral(input, solver.Value(input));
    ASSERT_TRUE(solver.AddClause(blocking).ok());
  }
  EXPECT_EQ(count, circuit.model_count());
  EXPECT_GT(solver.statistics().enumerator_blocks, 1);
}

TEST(CircuitInputs, AreFoundFromTheGatesOrTakenAsSuggested) {
  Random random(4);
  TestCircuit circuit(8, random);
  const Lineral sum = circuit.Name({{1, 2}});
  circuit.Require(
      ClauseOf({circuit.SomeOf(AllProducts(circuit, VariablesFrom(1, 4), VariablesFrom(5, 4)))}));
  const ClauseList clauses = circuit.Clauses();
  EXPECT_THAT(Analysis(clauses).Inputs(), ::testing::ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
  EXPECT_THAT(Analysis(clauses, std::vector<Variable>{sum.variables[0], 1}).Inputs(),
              ::testing::ElementsAre(1, 3, 4, 5, 6, 7, 8, 9));
}

TEST(CircuitInputs, AreNotFoundWithoutGates) {
  Random random(5);
  ClauseList clauses;
  for (int count = 0; count < 30; ++count) clauses.Add(RandomClause(random, 20, 3, 4));
  EXPECT_FALSE(Analysis(clauses).circuit.has_value());
}

TEST(QuadraticFilter, LetsThroughJustTheBlocksThatHaveAModel) {
  Random random(6);
  TestCircuit built(14, random);
  std::vector<Lineral> terms = VariablesFrom(1, 14);
  for (Variable first = 1; first < 14; ++first) {
    for (Variable second = first + 1; second <= 14; ++second)
      terms.push_back(built.And({{{first}}, {{second}}}));
  }
  for (int count = 0; count < 10; ++count) built.Require(ClauseOf({built.SomeOf(terms)}));
  const ClauseList clauses = built.Clauses();
  const Analysis analysis(clauses);
  const enumerator::Circuit& circuit = analysis.circuit.value();
  constexpr enumerator::InputMask kInner = 511;
  const std::vector<Literal> checks = enumerator::QuadraticChecks(circuit, kInner);
  ASSERT_EQ(checks.size(), 10);
  enumerator::Simulation simulation(circuit, kInner);
  Ticks ticks = 0;
  enumerator::QuadraticFilter filter(simulation, checks, ticks);
  int passed = 0;
  for (uint64_t step = 0; step < 32; ++step) {
    const bool passes = filter.Advance(step);
    EXPECT_EQ(passes, !simulation.Survivors(enumerator::GrayCode(step), ticks).IsZero()) << step;
    passed += passes;
  }
  EXPECT_TRUE(passed > 3 && passed < 29) << passed;
}

}  // namespace
}  // namespace xnfkit::solver
