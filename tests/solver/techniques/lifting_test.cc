#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "checker/check/check.h"
#include "formats/linerals.h"
#include "solver/simplify/simplifier.h"
#include "tests/solver/techniques/circuits.h"

namespace xnfkit::solver {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

struct Lifted {
  LinearForms gates;
  std::vector<std::string> texts;
};

// Also has every step checked, and every dropped clause derived again from those that remain.
Lifted Lift(const std::string& text) {
  const Formula formula = testing::ParseFormula(text);
  Context context{Options()};
  context.options.recover_xors = context.options.recover_exactly_one = false;
  context.options.drop_unread_gates = context.options.complete_gates = false;
  context.variables.KeepFirst(formula.summary.variable_count);
  RecordedProof proof(ProofFormat::kTrace);
  context.proof.SetWriter(&proof.writer());
  context.proof.TakeIds(formula.clauses.size());
  ProblemModel problem;
  Simplifier simplifier(context, problem);
  problem.GrowTo(formula.summary.variable_count);
  problem.AddInput(formula.clauses);
  if (simplifier.Simplify() == Outcome::kUnsatisfiable) return {};

  Ticks ticks = 0;
  Lifted lifted{*simplifier.UpdateLinearForms(ticks), {}};
  ClauseList derived;
  for (const LoggedClause& clause : lifted.gates.clauses) {
    lifted.texts.push_back(ToText(clause.clause));
    derived.Add(clause.clause);
  }
  problem.ForEachUnit([&](LineralView unit) { derived.Add(ClauseOf({unit})); });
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
  const Lifted lifted = Lift(
      "p xnf 6 7\n1 2 3 4 0\n1 2 -3 -4 0\n1 -2 3 -4 0\n1 -2 -3 4 0\n-1 3 4 0\n-1 -3 -4 0\n4+5+6 "
      "0\n");
  EXPECT_THAT(lifted.texts, ::testing::Contains("1 2+3+4"));
  EXPECT_GE(lifted.gates.subsumed.size(), 4);
}

TEST(Lifting, ProvesWhatItDerivesFromRandomTables) {
  Random random(1);
  size_t derived = 0;
  for (int round = 0; round < 400; ++round) {
    ClauseList clauses;
    clauses.Add(testing::ParseClause("1+2+3+4+5+6"));
    std::vector<Lineral> inputs = VariablesFrom(1, 2 + round % 2);
    if (round % 8 == 0) inputs[0] = RandomLineral(random, 6, 3);
    std::vector<uint32_t> table(size_t{1} << inputs.size());
    for (uint32_t& value : table) value = random.Below(2);
    std::vector<Clause> gate;
    AddTable(inputs, {{{4}}}, table, random.Flip() ? TableStyle::kRows : TableStyle::kCovers,
             random, gate);
    for (const Clause& clause : gate) clauses.Add(clause);
    derived += Lift(FormulaText(clauses, 6)).texts.size();
  }
  EXPECT_GT(derived, 30);
}

}  // namespace
}  // namespace xnfkit::solver
