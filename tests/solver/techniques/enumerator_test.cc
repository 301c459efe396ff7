#include <set>
#include <vector>

#include "solver/core/linerals.h"
#include "solver/search/enumerator/quadratic_filter.h"
#include "solver/search/enumerator/refutation.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver {
namespace {

// Builds a circuit's clauses, and beside them the value of every variable at every point.
class TestCircuit {
 public:
  TestCircuit(Variable inputs, Random& random)
      : random_(random), points_(size_t{1} << inputs, std::vector<bool>(1)), last_(inputs) {
    for (size_t point = 0; point < points_.size(); ++point) {
      for (Variable bit = 0; bit < inputs; ++bit) points_[point].push_back((point >> bit & 1) != 0);
    }
  }

  Lineral Any(uint32_t length = 1) {
    for (;; ++length) {
      Lineral lineral = RandomLineral(random_, last_, length);
      if (!lineral.variables.empty()) return lineral;
    }
  }

  Lineral And(const std::vector<Lineral>& factors, bool as_xnf = false) {
    const Lineral output{{++last_}, random_.Flip()};
    for (std::vector<bool>& values : points_) {
      bool product = true;
      for (const Lineral& factor : factors) product = product && IsTrue(factor, values);
      values.push_back(product != output.negated);
    }
    if (as_xnf) {
      clauses_.push_back(ClauseOf({factors[0], NegationOf(output)}));
      clauses_.push_back(ClauseOf({NegationOf(factors[0]), NegationOf(SumOf(output, factors[1]))}));
      return output;
    }
    Clause closing = ClauseOf({output});
    for (const Lineral& factor : factors) {
      clauses_.push_back(ClauseOf({factor, NegationOf(output)}));
      closing.Add(NegationOf(factor));
    }
    clauses_.push_back(closing);
    return output;
  }

  Lineral Name(const Lineral& sum) {
    const Lineral output{{++last_}};
    for (std::vector<bool>& values : points_) values.push_back(IsTrue(sum, values));
    clauses_.push_back(ClauseOf({NegationOf(SumOf(sum, output))}));
    return output;
  }

  Lineral SomeOf(const std::vector<Lineral>& terms) {
    Lineral sum{{}, random_.Flip()};
    for (const Lineral& term : terms) {
      if (random_.Flip()) sum = SumOf(sum, term);
    }
    return sum;
  }

  void Require(const Clause& clause) {
    clauses_.push_back(clause);
    std::erase_if(points_,
                  [&](const std::vector<bool>& values) { return !IsTrue(clause, values); });
  }

  size_t model_count() const { return points_.size(); }
  Variable last() const { return last_; }
  ClauseList Clauses() { return Shuffled(random_, clauses_); }

 private:
  Random& random_;
  std::vector<std::vector<bool>> points_;
  std::vector<Clause> clauses_;
  Variable last_;
};

std::vector<Lineral> VariablesFrom(Variable first, Variable count) {
  std::vector<Lineral> variables;
  for (Variable offset = 0; offset < count; ++offset) variables.push_back({{first + offset}});
  return variables;
}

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

struct Analysis {
  explicit Analysis(const ClauseList& clauses, std::span<const Variable> suggested = {}) {
    root.AddInput(clauses);
    EXPECT_EQ(root.Simplify(), Outcome::kUnknown);
    circuit = enumerator::FindCircuit(root, suggested);
  }

  std::set<Variable> Inputs() const {
    std::set<Variable> inputs;
    for (uint32_t input = 0; input < circuit.value().input_count; ++input)
      inputs.insert(circuit->nodes[input].name.variables[0]);
    return inputs;
  }

  Context context{Options()};
  ProblemModel root{context};
  std::optional<enumerator::Circuit> circuit;
};

TEST(Enumerator, DecidesRandomCircuitsWithProofsThatHold) {
  int found = 0;
  int refuted = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestCircuit circuit(1 + random.Below(11), random);
    for (uint32_t gates = 15 + random.Below(40); gates > 0; --gates) {
      const uint32_t kind = random.Below(8);
      const uint32_t length = kind < 6 ? 1 : 3;
      std::vector<Lineral> factors = {circuit.Any(length), circuit.Any(length)};
      if (kind == 2) factors.push_back(circuit.Any());
      kind < 2 ? circuit.Name(circuit.Any(1 + random.Below(8))) : circuit.And(factors, kind > 4);
    }
    while (circuit.model_count() > seed % 2) {
      circuit.Require(random.Below(3) == 0 ? RandomClause(random, circuit.last(), 2 + seed % 2, 3)
                                           : ClauseOf({circuit.Any(1 + random.Below(30))}));
    }
    const Solved solved = SolveAndCheck(circuit.Clauses(), circuit.last());
    ASSERT_EQ(solved.outcome,
              circuit.model_count() > 0 ? Outcome::kSatisfiable : Outcome::kUnsatisfiable);
    refuted += solved.statistics.enumerator_cases > 0 && solved.statistics.conflicts == 0;
    found += solved.outcome == Outcome::kSatisfiable && solved.statistics.enumerator_blocks > 0 &&
             solved.statistics.decisions == 0;
  }
  EXPECT_GT(found, 20);
  EXPECT_GT(refuted, 40);
}

TEST(Enumerator, RefutesTwoLayersOfProductsWithFewHints) {
  for (const bool as_xnf : {false, true}) {
    Random random(1);
    TestCircuit built = TwoLayers(6, 0, as_xnf, random);
    const ClauseList clauses = built.Clauses();
    const Solved solved = SolveAndCheck(clauses, built.last());
    EXPECT_EQ(solved.outcome, Outcome::kUnsatisfiable);
    EXPECT_EQ(solved.statistics.enumerator_cases, 4096);

    const Analysis analysis(clauses);
    const enumerator::Circuit& circuit = analysis.circuit.value();
    const enumerator::Planner planner(circuit, enumerator::CheapestRefutation(circuit).inner);
    const enumerator::Plan plan = planner.ForCheck(circuit.checks.back());
    EXPECT_GE(plan.equations.size(), 8);
    // A hint for each gate would make it about 36 + 32.
    EXPECT_LE(plan.equations.size() + plan.products.size(), 32);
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
    return enumerator::CheapestRefutation(Analysis(built.Clauses()).circuit.value()).ticks;
  };
  EXPECT_NEAR(price(22) / price(0), 1, 0.2);
}

TEST(Enumerator, CanBeSwitchedOffInWholeOrForRefutations) {
  Random random(2);
  TestCircuit circuit = TwoLayers(4, 0, false, random);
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
  Solver solver({}, std::make_shared<ClauseList>(circuit.Clauses()));
  size_t count = 0;
  for (; solver.Solve().value() == Outcome::kSatisfiable; ++count) {
    EXPECT_GT(solver.statistics().enumerator_blocks, 0);
    Clause blocking;
    for (Variable input = 1; input <= 10; ++input) blocking.AddLiteral(input, solver.Value(input));
    ASSERT_TRUE(solver.AddClause(blocking).ok());
  }
  EXPECT_EQ(count, circuit.model_count());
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
  const std::vector<enumerator::Signal> checks = enumerator::QuadraticChecks(circuit, kInner);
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
