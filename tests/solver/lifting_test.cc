#include "solver/search/parity/lifting.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "checker/check/check.h"
#include "formats/linerals.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver::parity {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

struct Lifted {
  LiftedGates gates;
  std::vector<std::string> texts;
};

// Also has every step checked, and every dropped clause derived again from those that remain.
Lifted Lift(const std::string& text) {
  const Formula formula = testing::ParseFormula(text);
  Context context{Options()};
  context.options.recover_xors = context.options.recover_exactly_one = false;
  context.variables.KeepFirst(formula.summary.variable_count);
  RecordedProof proof(ProofFormat::kTrace);
  context.proof.SetWriter(&proof.writer());
  context.proof.TakeIds(formula.clauses.size());
  ProblemModel root(context);
  root.GrowTo(formula.summary.variable_count);
  root.AddInput(formula.clauses);
  if (root.Simplify() == Outcome::kUnsatisfiable) return {};

  Lifted lifted{LiftGates(context, root), {}};
  ClauseList derived;
  for (const LoggedClause& clause : lifted.gates.clauses) {
    lifted.texts.push_back(ToText(clause.clause));
    derived.Add(clause.clause);
  }
  root.ForEachUnit([&](LineralView unit) { derived.Add(ClauseOf({unit})); });
  for (const ClauseId id : lifted.gates.subsumed) {
    ClauseList counterexample = derived;
    for (const LineralView lineral : formula.clauses[id - 1])
      counterexample.Add(ClauseOf({NegationOf(lineral)}));
    EXPECT_FALSE(testing::SatisfiableByBruteForce(counterexample, formula.summary.variable_count))
        << text;
  }
  const auto report =
      check::CheckProof(*Input::FromBytes("formula", text),
                        *Input::FromBytes("proof", proof.Finish()), {.strict = true, .format = {}});
  EXPECT_THAT(report.value().message, HasSubstr("no empty clause")) << text;
  return lifted;
}

TEST(Lifting, TurnsTheLongClauseOfAnAndGateIntoTwoEquations) {
  const Lifted lifted = Lift("p xnf 5 4\n3 -1 -2 0\n3+4+5 0\n-3 1 0\n2 -3 0\n");
  EXPECT_EQ(lifted.texts.size(), 2);
  EXPECT_THAT(lifted.gates.subsumed, UnorderedElementsAre(1));
  EXPECT_THAT(Lift("p xnf 6 4\n3 -1 -2 0\n4+5+6 0\n-3 1 0\n2 -3 0\n").texts, IsEmpty());
}

TEST(Lifting, HalvesAMultiplexer) {
  const Lifted lifted = Lift("p xnf 6 5\n-1 -2 4 0\n1 3 -4 0\n-1 2 -4 0\n1 -3 4 0\n4+5+6 0\n");
  EXPECT_THAT(lifted.texts, UnorderedElementsAre("-1 -2+4", "1 -3+4"));
  EXPECT_THAT(lifted.gates.subsumed, UnorderedElementsAre(1, 2, 3, 4));
}

TEST(Lifting, ProvesAConditionalXorOfThreeByCases) {
  const Lifted lifted =
      Lift("p xnf 6 5\n1 2 3 4 0\n1 2 -3 -4 0\n1 -2 3 -4 0\n1 -2 -3 4 0\n4+5+6 0\n");
  EXPECT_THAT(lifted.texts, UnorderedElementsAre("1 2+3+4"));
  EXPECT_EQ(lifted.gates.subsumed.size(), 4);
}

TEST(Lifting, ProvesWhatItDerivesFromRandomTables) {
  Random random(1);
  size_t derived = 0;
  for (int round = 0; round < 400; ++round) {
    ClauseList clauses;
    clauses.Add(testing::ParseClause("1+2+3+4+5+6"));
    for (uint32_t count = 3 + random.Below(14); count > 0; --count) {
      clauses.Add(RandomClause(random, 4 + round % 2, 3 + random.Below(2), round % 8 == 0 ? 2 : 1));
    }
    derived += Lift(FormulaText(clauses, 6)).texts.size();
  }
  EXPECT_GT(derived, 30);
}

}  // namespace
}  // namespace xnfkit::solver::parity
