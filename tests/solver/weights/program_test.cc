#include "tests/solver/solve_program.h"
#include "tests/solver/weights/weighted.h"

namespace xnfkit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::string_view kCosts = "h 1 2 3 0\nh -1+2 0\n3 -1 0\n2 -2 0\n7 -3 0\n1 3 -2 0\n";
constexpr std::string_view kTwoOfThree = "p knf 3 4\n-1 -2 0\n-1 -3 0\n-2 -3 0\nk 2 1 2 3 0\n";

TEST(SolveWeights, PrintsAnOptimumThatTheCheckerConfirms) {
  for (const std::string format : {"trace", "lrup", "lrup-binary"}) {
    for (const std::string threads : {"1", "2"}) {
      const ProcessResult result =
          Solve({ScratchPath("proof"), "--proof-format", format, "--threads", threads,
                 "--stats-json", ScratchPath("json")},
                kCosts);
      EXPECT_EQ(result.exit_code, 30);
      EXPECT_THAT(result.output, HasSubstr("\no 6\n"));
      EXPECT_THAT(result.output, HasSubstr("s OPTIMUM FOUND\nv 1 2 -3 0\n"));
      EXPECT_THAT(ReadFile(ScratchPath("json")), ::testing::ContainsRegex("\"lower_bound\": *6"));
      EXPECT_EQ(CheckerSays({"--model", WriteScratchFile("output", result.output)}),
                "s VERIFIED OPTIMUM 6");
    }
  }
}

TEST(SolveWeights, MinimizesUnderAssumptions) {
  const ProcessResult result = Solve({ScratchPath("proof"), "--assume", "3"}, kCosts);
  EXPECT_EQ(CheckerSays({"--assume", "3", "--model", WriteScratchFile("output", result.output)}),
            "s VERIFIED OPTIMUM 7");
}

TEST(SolveWeights, RefutesHardClausesAndBounds) {
  for (const std::string_view formula : {kTwoOfThree, std::string_view("h 1 0\nh -1 0\n1 2 0\n")}) {
    EXPECT_EQ(Solve({ScratchPath("proof")}, formula).exit_code, 20);
    EXPECT_EQ(CheckerSays({}), "s VERIFIED UNSAT");
  }
}

TEST(SolveWeights, ListsTheModelsOfABound) {
  const ProcessResult result =
      Solve({ScratchPath("proof"), "--solutions", "all"}, "p knf 6 1\nk 4 -1 -2 -3 -4 -5 -6 0\n");
  EXPECT_EQ(CheckerSays({"--solutions", WriteScratchFile("list", result.output)}),
            "s VERIFIED 22 SOLUTIONS");
}

TEST(SolveWeights, SaysWhatItCannotDo) {
  const auto expect_refused = [](const Command& arguments, std::string_view formula,
                                 std::string_view cause) {
    ExpectError({arguments, 1}, Solve(arguments, formula), cause);
  };
  expect_refused({ScratchPath("proof"), "--proof-format", "lrat"}, kTwoOfThree, "no bounds");
  expect_refused({"--solutions", "all"}, kCosts, "k line");
  expect_refused({}, "p knf 2147483647 1\nk 2 1 2 2147483647 0\n", "room for further variables");
  ExpectRefused({ScratchPath("proof"), "--proof-format", "drat", "--extended"}, "--extended");
}

// A sequential counter allows fewer edges than a winding has.
std::string WindingUnderCounter() {
  constexpr Variable kSide = 9;
  Formula formula = solver::ToricCycles(kSide);
  std::vector<Lineral> before(kSide);
  for (const Lineral& edge : solver::FirstVariables(2 * kSide * kSide)) {
    for (size_t count = kSide; count-- > 0;) {
      const Lineral now{{++formula.summary.variable_count}};
      if (!before[count].variables.empty())
        formula.clauses.Add(ClauseOf({NegationOf(before[count]), now}));
      if (count == 0) formula.clauses.Add(ClauseOf({NegationOf(edge), now}));
      if (count > 0 && !before[count - 1].variables.empty())
        formula.clauses.Add(ClauseOf({NegationOf(edge), NegationOf(before[count - 1]), now}));
      before[count] = now;
    }
  }
  formula.clauses.Add(ClauseOf({NegationOf(before.back())}));
  return solver::FormulaText(formula.clauses, formula.summary.variable_count);
}

TEST(SolveWeights, KeepsAProofPlainUnlessAskedAndSaysWhenThatWouldHelp) {
  const std::string formula = WindingUnderCounter();
  const Command check = {"xnf-check", ScratchPath("formula.cnf"), ScratchPath("proof"),
                         "--stats-json", "-"};
  const ProcessResult plain = Solve({ScratchPath("proof"), "--conflict-limit", "20000"}, formula);
  EXPECT_THAT(plain.output, HasSubstr("at most 8 of 162 literals; with --extended"));
  EXPECT_THAT(RunTool(check).output, Not(::testing::ContainsRegex("\"extended_steps\": *[1-9]")));
  EXPECT_EQ(Solve({ScratchPath("proof"), "--extended"}, formula).exit_code, 20);
  EXPECT_THAT(RunTool(check).output, ::testing::ContainsRegex("\"extended_steps\": *[1-9]"));
  EXPECT_EQ(CheckerSays({}), "s VERIFIED UNSAT");
  EXPECT_THAT(Solve({"-v"}, formula).output, HasSubstr("branching_nodes"));
}

}  // namespace
}  // namespace xnfkit::testing
