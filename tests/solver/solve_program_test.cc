// xnf-solve as scripts call it: its own flags, and clausal proofs.
#include "tests/solver/solve_program.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "common/text.h"
#include "tests/end_to_end/tools.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

TEST(SolveProgram, WarnsOfAListThatALimitCutShort) {
  const std::string wide = "p xnf 40 1\n1+2+3+4+5+6+7+8+9+10+11+12+13+14+15+16+17+18+19 0\n";
  const ProcessResult cut = Solve({"-q", "-n", "--solutions", "all", "--time-limit", "0.5"}, wide);
  EXPECT_EQ(cut.exit_code, 10);
  EXPECT_THAT(cut.errors, HasSubstr("the list is incomplete"));
  EXPECT_EQ(Solve({"-q", "--solutions", "3"}, wide).errors, "");
  EXPECT_EQ(Solve({"-q", "--solutions", "all"}, "p cnf 2 1\n1 2 0\n").errors, "");
}

TEST(SolveProgram, NamesTheFailedAssumptionsAndProvesThatTheyFail) {
  const std::string formula = "p xnf 4 2\n-1 2 0\n-1 3 0\n";
  for (Command arguments :
       std::vector<Command>{{}, {"--threads", "2"}, {"--proof-format", "lrup"}}) {
    arguments.insert(arguments.end(), {"-q", ScratchPath("proof"), "--assume", "4 1 2+3"});
    EXPECT_EQ(Solve(arguments, formula).output, "s UNSATISFIABLE\nf 1 2+3 0\n");
    EXPECT_EQ(CheckerSays({"--assume", "4 1 2+3"}), "s VERIFIED UNSAT");
    EXPECT_EQ(CheckerSays({}), "s NOT VERIFIED");
  }
  EXPECT_EQ(Solve({"-q", "--assume", "1 -4 6"}, formula).output,
            "s SATISFIABLE\nv 1 2 3 -4 -5 6 0\n");
  EXPECT_EQ(Solve({"-q", "--assume", "3"}).output, "s UNSATISFIABLE\nf 0\n");
  EXPECT_EQ(Solve({"--assume", "1 x"}).exit_code, 1);
  ExpectRefused({ScratchPath("proof"), "--assume", "1", "--lrat"}, "not LRAT or DRAT");
}

TEST(SolveProgram, ProvesThatAListIsComplete) {
  const auto verdict = [](const std::string& formula, Command arguments,
                          const std::string& assumed = "0") {
    arguments.insert(arguments.end(),
                     {ScratchPath("proof"), "--solutions", "all", "--assume", assumed});
    const std::string list = WriteScratchFile("list", Solve(arguments, formula).output);
    return CheckerSays({"--solutions", list, "--assume", assumed});
  };
  const std::string clauses = "p xnf 12 4\n1 2 3 0\n4 5 6 0\n7 8+9 0\n1+10+11 0\n";
  for (const std::string engine : {"boolean", "parity"}) {
    EXPECT_EQ(verdict(clauses, {"--engine", engine, "--list-cell", "4"}),
              "s VERIFIED 1176 SOLUTIONS");
  }
  EXPECT_EQ(verdict(clauses, {}, "-1 -2 4+5"), "s VERIFIED 96 SOLUTIONS");
  EXPECT_EQ(verdict("c p show 1 2 10 0\n" + clauses, {"--projected-model"}),
            "s VERIFIED 8 SOLUTIONS");
  EXPECT_EQ(verdict(std::string(kUnsatisfiable), {}), "s VERIFIED 0 SOLUTIONS");
  EXPECT_EQ(Solve({"-q", "--projected-model"}, "c ind 2 0\np cnf 3 1\n2 0\n").output,
            "s SATISFIABLE\nv 2 0\n");
  ExpectRefused({ScratchPath("proof"), "--solutions", "2", "--proof-format", "lrup"}, "a trace");
}

TEST(SolveProgram, ListsAnAffineSpaceWithoutSearch) {
  EXPECT_THAT(Solve({"-n", "--solutions", "all", "--engine", "parity"},
                    "p xnf 14 2\n1+2+3+4+5+6+7 0\n5+6+7+8+9+10+11+12 0\n")
                  .output,
              AllOf(HasSubstr("4096 solutions, and there are no others"),
                    ::testing::ContainsRegex("conflicts +0 ")));
}

TEST(SolveProgram, WarnsOfAProofNameThatPromisesAnotherFormat) {
  const std::string proof = ScratchPath("p.drat");
  const ProcessResult result = Solve({"-q", proof});
  EXPECT_EQ(result.exit_code, 20);
  EXPECT_THAT(result.errors, HasSubstr("--proof-format drat"));
  EXPECT_THAT(RunTool({"xnf-check", ScratchPath("formula.cnf"), proof}).output,
              HasSubstr("(trace)"));
  EXPECT_EQ(Solve({"-q", proof, "--proof-format", "drat-binary"}).errors, "");
  EXPECT_EQ(Solve({"-q", ScratchPath("p.trace")}).errors, "");
}

TEST(SolveProgram, DoesNotCountStacksAgainstTheMemoryLimit) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers do not run under a cap on memory";
  EXPECT_EQ(Solve({"--threads", "16", "--memory-limit", "100"}, Pigeons(7)).exit_code, 20);
}

TEST(SolveProgram, PrintsAPartialModelOfAHugeHeaderAtOnce) {
  EXPECT_EQ(Solve({"-q", "--partial-model"}, "p cnf 2000000000 2\n2000000000 0\n-7 0\n").output,
            "s SATISFIABLE\nv -7 2000000000 0\n");
  EXPECT_EQ(Solve({"-q", "--partial"}, "p cnf 9 0\n").output, "s SATISFIABLE\nv 0\n");
  EXPECT_THAT(
      Solve({"-q", "--partial", "--solutions", "all"}, "c ind 2 0\np cnf 3 1\n1 0\n").output,
      AllOf(HasSubstr("v 1 2 0\n"), HasSubstr("v 1 -2 0\n")));
}

// Both engines first try false, so the variable that is decided last is the one left true.
TEST(SolveProgram, DecidesTheListedVariablesFirstAndInOrder) {
  const std::string formula = "p cnf 2000000000 1\n1 2 3 2000000000 0\n";
  for (const std::string engine : {"parity", "boolean"}) {
    const auto model = [&](const std::string& list) {
      return Solve({"-q", "--partial", "--engine", engine, "--decide-first", list}, formula).output;
    };
    EXPECT_THAT(model("2-2000000000"), HasSubstr("v 1 -2 -3 -2000000000 0")) << engine;
    EXPECT_THAT(model("2000000000,3,1-3,77"), HasSubstr("v -1 2 -3 -2000000000 0")) << engine;
    EXPECT_EQ(Solve({"--engine", engine, "--decide-first", "9-20,1"}, Pigeons(5)).exit_code, 20);
  }
  for (const std::string list : {"0", "3-1", "1,,2", "a", "-4", "1-2-3", "1-3000000000"}) {
    ExpectRefused({"--decide-first=" + list}, "such as 1-18,40");
  }
}

TEST(SolveProgram, ShowsTechniquesOnlyInTheFullHelp) {
  EXPECT_THAT(RunTool({"xnf-solve", "--help"}).output,
              AllOf(HasSubstr("--time-limit"), HasSubstr("--help-all"), Not(HasSubstr("--csids"))));
  const std::string help = RunTool({"xnf-solve", "--help-all"}).output;
  std::istringstream table(RunTool({"xnf-solve", "--list-options"}).output);
  int count = 0;
  for (std::string row; std::getline(table, row); ++count) {
    EXPECT_THAT(help, HasSubstr("  --" + row.substr(0, row.find('\t'))));
  }
  EXPECT_GT(count, 40);
  EXPECT_THAT(help, HasSubstr("--maxtime"));
}

TEST(SolveProgram, WritesOverAProofThatStartsLikeASystem) {
  const std::string proof = ScratchPath("p.drat");
  for (int run = 0; run < 2; ++run)
    EXPECT_EQ(Solve({proof, "--no-binary"}, "p cnf 1 2\n1 0\n-1 0\n").exit_code, 20);
  EXPECT_EQ(Solve({WriteScratchFile("p.drat", std::string("a+b\n\0a\0", 7)), "--binary"}).exit_code,
            20);
  for (const char* system : {"a+b\n", "d + 1\n", "0\nx1*x2\n"})
    ExpectRefused({WriteScratchFile("system", system)}, "holds a formula");
}

TEST(SolveProgram, ReportsAFullDiskOnce) {
  const std::string formula = WriteScratchFile("formula.cnf", "p cnf 20 0\n");
  const ProcessResult result =
      RunInShell("\"$@\" > /dev/full", {"xnf-solve", formula, "--solutions", "all"});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, ::testing::MatchesRegex("[^\n]*No space left[^\n]*\n"));
}

TEST(SolveProgram, AnswersUnderNamedAssumptionsAreCheckedUnderThem) {
  const std::string system = "[k_2_0*b + out]\n";
  const std::string formula = ScratchPath("formula.cnf");
  const std::string proof = ScratchPath("proof");
  EXPECT_EQ(Solve({proof, "--assume", "out -b"}, system).exit_code, 20);
  EXPECT_EQ(CheckerSays({"--assume", "out -b"}), "s VERIFIED UNSAT");
  EXPECT_EQ(CheckerSays({"--assume", "out b"}), "s NOT VERIFIED");
  EXPECT_EQ(CheckerSays({"--assume", "out -z"}), "");
  EXPECT_EQ(
      RunTool({"xnf-trim", formula, proof, ScratchPath("trimmed"), "--assume", "out -b"}).exit_code,
      0);

  const std::string list = WriteScratchFile(
      "list", Solve({proof, "--assume", "out", "--solutions", "all"}, system).output);
  EXPECT_EQ(CheckerSays({"--assume", "out", "--solutions", list}), "s VERIFIED 1 SOLUTIONS");
  EXPECT_EQ(CheckerSays({"--assume", "-out", "--solutions", list}), "s NOT VERIFIED");
  EXPECT_EQ(RunTool({"xnf-check", formula, "--model", list, "--assume", "k_2_0"}).exit_code, 0);
  EXPECT_EQ(RunTool({"xnf-check", formula, "--model", list, "--assume", "-k_2_0"}).exit_code, 1);
}

TEST(SolveProgram, TakesAndPrintsTheNamesOfASystem) {
  const std::string system = "[k_2_0*s[1,2] + b, b + out]\n";
  EXPECT_EQ(Solve({"-q", "--assume", "k_2_0 -s[1, 2]"}, system).output,
            "s SATISFIABLE\nv 1 -2 -3 -4 0\nc k_2_0 = 1\nc s[1,2] = 0\nc b = 0\nc out = 0\n");
  EXPECT_EQ(Solve({"-q", "--assume", "b+4"}, system).output,
            "s UNSATISFIABLE\nf 3+4 0\nc failed: b+out\n");
  EXPECT_EQ(Solve({"--assume", "-s0", "-q"}, "[s0 + 1]\n").exit_code, 20);
  ExpectError({{}, 1}, Solve({"--assume", "k_2_1"}, system), "no variable called 'k_2_1'");
  ExpectError({{}, 1}, Solve({"--decide-first", "b,z"}, system), "no variable called 'z'");

  const std::string one_of_three = "x0*x1*x2 + x0*x1 + x0*x2 + x1*x2 + x0 + x1 + x2 + 1\n";
  const auto model = [&](const std::string& list) {
    return Solve({"-q", "--engine=boolean", "--decide-first", list}, one_of_three).output;
  };
  EXPECT_EQ(model("x1-x2"), model("2-3"));
  EXPECT_EQ(model("x(2),x0"), model("3,1"));
  EXPECT_NE(model("x1-x2"), model("x2,x0"));
  ExpectError({{}, 1}, Solve({"--assume", "x3"}, one_of_three), "no variable called 'x3'");

  EXPECT_EQ(Solve({"-q", "--projected-model"}, "c p show x1 END\nx0 + x1\nx0 + 1\n").output,
            "s SATISFIABLE\nv 2 0\nc x1 = 1\n");
  EXPECT_EQ(Solve({"-q", "--partial-model"}, "x5000000*x1 + 1\n").output,
            "s SATISFIABLE\nv 2 5000001 0\nc x1 = 1\nc x5000000 = 1\n");
}

// Lean's bv_decide reads the verdict from the first line, numbers the steps itself, and takes
// neither RAT steps nor new variables. The example's XORs would give both.
TEST(ClausalProofs, ForLeanHaveDenseIdsAndNoNewVariables) {
  const std::string path = SourcePath("examples/tseitin.cnf");
  const Formula formula = ParseFormula(ReadFile(path));
  const std::string proof = ScratchPath("lean.lrat");
  for (const std::string binary : {"--binary=true", "--binary=false"}) {
    const ProcessResult result =
        RunTool({"xnf-solve", path, proof, "--lrat", binary, "--quiet", "--shrink=0", "--unsat"});
    EXPECT_EQ(result.output + result.errors, "s UNSATISFIABLE\n");
    EXPECT_EQ(RunTool({"xnf-check", "--strict", path, proof}).exit_code, 0);
  }
  std::istringstream lines(ReadFile(proof));
  int64_t last_id = formula.clauses.size();
  for (std::string line; std::getline(lines, line);) {
    if (line.find('d') != std::string::npos) continue;
    std::istringstream words(line);
    int64_t number = 0;
    words >> number;
    EXPECT_EQ(number, ++last_id);
    while (words >> number && number != 0)
      EXPECT_LE(std::abs(number), formula.summary.max_variable);
    int hints = 0;
    for (; words >> number && number != 0; ++hints) EXPECT_GT(number, 0);
    EXPECT_GT(hints, 0);
  }
  EXPECT_GT(last_id, formula.clauses.size());
}

// With parities to recover, and with what a tidy file would not have.
std::vector<std::string> ClausalFormulas() {
  return {ReadFile(SourcePath("examples/tseitin.cnf")), Pigeons(4),
          "p cnf 9 6\n1 1 2 0\n3 -3 0\n1 -2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"};
}

void ExpectAcceptedBy(const Command& checker, const std::vector<std::string>& formats) {
  for (const std::string& formula : ClausalFormulas()) {
    for (const std::string& format : formats) {
      const std::string proof = ScratchPath("proof");
      ASSERT_EQ(Solve({proof, "--proof-format", format}, formula).exit_code, 20);
      ProcessOptions options;
      options.arguments = checker;
      options.arguments.insert(options.arguments.end(), {ScratchPath("formula.cnf"), proof});
      EXPECT_THAT(RunProcess(options).value().output, HasSubstr("s VERIFIED")) << format;
    }
  }
}

TEST(ClausalProofs, SatisfyOurChecker) {
  ExpectAcceptedBy({ToolPath("xnf-check")}, {"lrat", "lrat-binary", "drat", "drat-binary"});
}

TEST(ClausalProofs, SatisfyCakeLpr) {
  if (!FindOnPath("cake_lpr")) GTEST_SKIP() << "cake_lpr is not on PATH";
  ExpectAcceptedBy({"cake_lpr"}, {"lrat", "lrat-binary"});
}

TEST(ClausalProofs, SatisfyDratTrim) {
  if (!FindOnPath("drat-trim")) GTEST_SKIP() << "drat-trim is not on PATH";
  ExpectAcceptedBy({"drat-trim"}, {"drat", "drat-binary"});
}

TEST(ClausalProofs, PassThroughPipesAndThreads) {
  const std::string formula = Pigeons(5);
  const ProcessResult result = RunTool(
      {"xnf-solve", "-", "-", "--lrat", "--unsat", "--threads=2", "--solo-ticks=1"}, formula);
  EXPECT_EQ(result.exit_code, 20);
  EXPECT_EQ(
      RunTool({"xnf-check", WriteScratchFile("piped.cnf", formula), "-"}, result.output).exit_code,
      0);
}

TEST(ClausalProofs, AreEmptyWithoutARefutationAndRefusedForParities) {
  const std::string proof = WriteScratchFile("older.lrat", "older");
  ExpectError({{}, 1}, Solve({proof, "--lrat"}, "p cnf 2 1\nx1 2 0\n"),
              "this formula has parities");
  EXPECT_EQ(ReadFile(proof), "older");
  EXPECT_EQ(Solve({proof, "--lrat"}, "p cnf 2 1\n1 2 0\n").exit_code, 10);
  EXPECT_EQ(ReadFile(proof), "");
  ExpectRefused({"/dev/full", "--lrat"}, "No space left");
}

}  // namespace
}  // namespace xnfkit::testing
