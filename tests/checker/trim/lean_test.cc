// Holds LRAT output to what Lean's bv_decide demands beyond other checkers. Lean itself is not run;
// the demands are those of its parser, trimmer and checker, as docs/trimmer.md lists them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <sstream>

#include "checker/check/check.h"
#include "formats/proof_reader.h"
#include "tests/checker/trim/judges.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

// The parser takes single spaces only, and a line end after each step.
void ExpectRigidText(const std::string& proof) {
  EXPECT_TRUE(proof.ends_with('\n'));
  const auto is_step =
      ::testing::MatchesRegex("[1-9][0-9]* (d |(-?[1-9][0-9]* )*0 )([1-9][0-9]* )*0");
  std::istringstream lines(proof);
  for (std::string line; std::getline(lines, line);) ASSERT_THAT(line, is_step);
}

void ExpectFitForLean(const std::string& cnf, const std::string& proof, ProofFormat format) {
  if (format == ProofFormat::kLrat) ExpectRigidText(proof);
  const Formula formula = testing::ParseFormula(cnf);
  const auto input = Input::FromBytes("proof", proof);
  const auto reader = OpenProof(*input, {.format = format}).value();
  ClauseId last_id = formula.clauses.size();
  bool complete = false;
  for (ProofStep step; reader->Next(step).value();) {
    ASSERT_FALSE(complete);
    if (step.kind == ProofStep::Kind::kDelete) continue;
    // Lean counts the steps, whatever their ids.
    ASSERT_EQ(step.id, ++last_id);
    // It passes over a step with a new variable, or a tautology, and then counts wrongly.
    std::set<Variable> variables;
    for (const LineralView literal : step.clause) {
      ASSERT_LE(literal.variables[0], formula.summary.max_variable);
      ASSERT_TRUE(variables.insert(literal.variables[0]).second);
    }
    complete = step.clause.empty();
  }
  EXPECT_TRUE(complete);
  // It takes a step without candidates for RUP, and drops all deletions, which RAT may rely on.
  check::Statistics statistics;
  EXPECT_TRUE(check::CheckProof(*Input::FromBytes("formula", cnf),
                                *Input::FromBytes("proof", proof),
                                {.strict = true, .format = format}, &statistics)
                  ->verified());
  EXPECT_EQ(statistics.rat_lemmas, 0U);
}

TEST(Lean, TakesTheExportOfABooleanSearch) {
  const std::vector<std::string> boolean_search = {"--engine=boolean", "--no-recover-xors",
                                                   "--no-recover-exactly-one", "--no-merge-gates"};
  for (const std::string& cnf : std::vector<std::string>{
           Generated({"tseitin", "--vertices", "12"}), Generated({"pigeonhole", "--holes", "5"}),
           Generated({"matching", "--vertices", "11"}),
           // Repeated literals, a duplicate, units, unused variables; the empty clause.
           "p cnf 9 7\n1 1 2 -5 0\n1 -2 -2 0\n1 -2 -2 0\n-1 2 7 0\n-1 -2 -1 0\n5 5 0\n-7 0\n",
           "p cnf 2 3\n1 2 0\n0\n-1 0\n", "p cnf 1 2\n1 0\n-1 0\n"}) {
    SCOPED_TRACE(cnf.substr(0, 80));
    const std::string trace = Solved(cnf, boolean_search);
    for (const ProofFormat format : {ProofFormat::kLrat, ProofFormat::kLratBinary}) {
      const Translation result = Translate(cnf, trace, format);
      EXPECT_EQ(result.report.written.gates, 0U);
      ExpectFitForLean(cnf, result.proof, format);
    }
  }
}

}  // namespace
}  // namespace xnfkit::trim
