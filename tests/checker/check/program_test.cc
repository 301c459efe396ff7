// xnf-check as a process: verdict lines, exit codes, signals and faults.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "common/text.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

class Program : public ::testing::Test {
 protected:
  // $0 is xnf-check, $1 the formula, $2 its proof and $3 a free path.
  ProcessResult Shell(const std::string& script) {
    ProcessOptions options;
    options.arguments = {"bash", "-c", script, ToolPath("xnf-check"), formula_, proof_, spare_};
    options.time_limit = 60;
    return RunProcess(options).value();
  }

  void ExpectNoVerdict(const std::string& script, const std::string& message) {
    const ProcessResult result = Shell(script);
    EXPECT_EQ(result.exit_code, 2) << script;
    EXPECT_THAT(result.output, Not(HasSubstr("VERIFIED"))) << script;
    EXPECT_THAT(result.errors, HasSubstr(message)) << script;
  }

  void ExpectUnknown(const std::string& script, const std::string& reason) {
    const ProcessResult result = Shell(script);
    EXPECT_EQ(result.exit_code, 2) << script;
    EXPECT_THAT(result.output, HasSubstr(reason));
    EXPECT_THAT(result.output, HasSubstr("c formula: "));
    EXPECT_THAT(result.output, EndsWith("\ns UNKNOWN\n"));
  }

  const std::string text_ = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
  const std::string formula_ = WriteScratchFile("four.cnf", text_);
  const std::string proof_ = WriteScratchFile("four.lrat", "5 1 0 1 2 0\n6 0 5 3 4 0\n");
  const std::string spare_ =
      ScratchPath(::testing::UnitTest::GetInstance()->current_test_info()->name());
};

// Valid steps without end, none deleted.
constexpr const char* kEndlessProof = R"(seq 5 1000000000000 | sed 's/$/ 1 0 1 2 0/')";

TEST_F(Program, VerdictLinesAndExitCodes) {
  ProcessResult result = Shell(R"("$0" -q <(cat "$1") - < <(gzip -c "$2") --stats-json "$3")");
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.output, "s VERIFIED UNSAT\n");
  EXPECT_THAT(ReadFile(spare_), HasSubstr("\"lemmas\": 2"));

  result = Shell(R"(echo 5 0 1 0 | "$0" -v "$1" -)");
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output, EndsWith("\ns NOT VERIFIED\n"));
  EXPECT_THAT(result.output, HasSubstr("c hint 1 (clause 1) is '1 2' and reduces to '1 2'\n"));
  EXPECT_THAT(result.errors, HasSubstr(":1:1: wrong step 5: hint 1 (clause 1) is neither unit"));

  result = Shell(R"(printf 'p cnf 1 1\n1 0\n' | "$0" -q - --model <(echo v 1 0))");
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.output, "s VERIFIED SAT\n");
  EXPECT_EQ(Shell(R"(echo v 1 2 0 | "$0" "$1" --model -)").exit_code, 1);
}

TEST_F(Program, AnAmbiguousFormulaHasNoVerdict) {
  ExpectNoVerdict(R"(printf 'p cnf 1 1\n1 0\r \nc x\rx-1 0\n' | "$0" - <(echo 3 0 1 2 0))",
                  "a carriage return may or may not end this comment, so the file is ambiguous");
}

TEST_F(Program, WarnsOfWhatOnlyStrictRefuses) {
  struct Flaw {
    const char* formula;
    const char* model;
    const char* warning;
  };
  const std::vector<Flaw> flaws = {
      {"c ind 1 9 0\np cnf 2 1\n1 2 0\n", "v 1 2 0\n",
       "<stdin>:1:9: warning: the projection's variable 9 is above the header's count of 2\n"},
      {"p cnf 2 1\nc by a generator\np cnf 2 1\n1 2 0\n", "v 1 2 0\n",
       "<stdin>:3:1: warning: the header is repeated\n"},
      {"p cnf 2 1\n1 2 0\n", "Solving\ns SATISFIABLE\nv 1 2 0\nBye\n",
       "model:1:1: warning: a stray line that is no comment, verdict or list of literals (and 1 "
       "more)\n"},
      {"p cnf 2 1\n1 2 0\n", "s SATISFIABLE\nv 1 -2 \n",
       "model: warning: the model does not end with 0, but sets every variable that occurs\n"},
      {"p cnf 2 1\n1 2 0\n", "v 1 2 3 0\n",
       "model: warning: the model sets variable 3, but the formula has only 2\n"},
  };
  for (const Flaw& flaw : flaws) {
    SCOPED_TRACE(flaw.warning);
    const std::string model = WriteScratchFile("model", flaw.model);
    const ProcessResult result = RunTool({"xnf-check", "-q", "-", "--model", model}, flaw.formula);
    EXPECT_EQ(result.output, "s VERIFIED SAT\n");
    EXPECT_THAT(result.errors, EndsWith(flaw.warning));
    EXPECT_EQ(std::ranges::count(result.errors, '\n'), 1);
    EXPECT_NE(RunTool({"xnf-check", "--strict", "-", "--model", model}, flaw.formula).exit_code, 0);
  }
}

TEST_F(Program, PrintsTheFormulaAsParsed) {
  const ProcessResult result =
      RunTool({"xnf-check", "-", "--print-formula"}, "c hello\np cnf 3 2\nx 3 -1 0\n2+2+1\n-3 0\n");
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.output, "p xnf 3 2\n-1+3 0\n1 -3 0\n");
}

TEST_F(Program, MistakesAndFaultsGiveNoVerdict) {
  ExpectNoVerdict(R"("$0" "$1")", "exactly one of");
  ExpectNoVerdict(R"("$0" "$1" "$2" --model "$2")", "exactly one of");
  ExpectNoVerdict(R"("$0" - -)", "standard input");
  ExpectNoVerdict(R"("$0" "$1" "$3")", "cannot open");
  ExpectNoVerdict(R"("$0" "$2" "$1")", "are the arguments swapped?");
  ExpectNoVerdict(R"("$0" "$1" "$2" > /dev/full)", "No space left");
  ExpectNoVerdict(R"("$0" "$1" "$2" --stats-json /dev/full)", "No space left");
  ExpectNoVerdict(R"("$0" "$1" "$2" --stats-json "$1")", formula_);
  EXPECT_EQ(ReadFile(formula_), text_);
}

TEST_F(Program, AnUnknownLetterIsNotTakenForAnother) {
  ExpectNoVerdict(R"("$0" "$1" "$2" -t)", "the nearest option is --time-limit");
  EXPECT_THAT(Shell(R"("$0" "$1" "$2" -z)").errors, Not(HasSubstr("nearest")));
}

TEST_F(Program, StopsWithUnknown) {
  // The FIFO opens only once the checker has, by when its handlers are in place.
  for (const auto& [signal, reason] : {std::pair("INT", "interrupted"), {"TERM", "terminated"}}) {
    ExpectUnknown(Concat(R"(rm -f "$3"; mkfifo "$3"; "$0" "$1" "$3" & exec 9> "$3"; kill -)",
                         signal, " $!; wait $!"),
                  reason);
  }
  ExpectUnknown(Concat(kEndlessProof, R"( | "$0" "$1" - --time-limit 0.2)"), "time limit reached");
}

TEST_F(Program, StopsAtTheMemoryLimit) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers cannot run under a memory limit";
  ExpectUnknown(Concat(kEndlessProof, R"( | "$0" "$1" - --memory-limit 64)"), "memory limit");
}

TEST_F(Program, MemoryFollowsContent) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers cannot run under a memory limit";
  WriteScratchFile("huge.xnf", "p xnf 2147483647 2\n1+2147483647 0\n-1+2147483647 0\n");
  EXPECT_EQ(Shell(Concat("ulimit -v 100000; echo 9000000000000000000 0 1 2 0 | \"$0\" -q ",
                         ScratchPath("huge.xnf"), " -"))
                .output,
            "s VERIFIED UNSAT\n");
  // Kept, these lemmas would not fit.
  const std::string deleting = R"(seq 5 1000000 | sed 's/.*/& 1 0 1 2 0\n& 0/')";
  EXPECT_THAT(Shell(Concat(deleting, R"( | "$0" "$1" - --memory-limit 64)")).errors,
              HasSubstr("ends after step 1000000"));
  ExpectNoVerdict(Concat("ulimit -v 100000; ", kEndlessProof, R"( | "$0" "$1" -)"), "memory");
}

std::string WritePigeons() {
  constexpr int kHoles = 6;
  std::string pigeons =
      Concat("p cnf ", kHoles * (kHoles + 1), " ", (kHoles + 1) * (1 + kHoles * kHoles / 2), "\n");
  for (int seat = 1; seat <= kHoles * (kHoles + 1); ++seat) {
    pigeons += Concat(seat, seat % kHoles == 0 ? " 0\n" : " ");
  }
  for (int seat = 1; seat <= kHoles * (kHoles + 1); ++seat) {
    for (int other = seat - kHoles; other > 0; other -= kHoles) {
      pigeons += Concat(-seat, " ", -other, " 0\n");
    }
  }
  return WriteScratchFile("pigeons.cnf", pigeons);
}

class Cadical : public Program {
 protected:
  void SetUp() override {
    if (!FindOnPath("cadical")) GTEST_SKIP() << "cadical is not on PATH";
  }

  std::string Check(const std::string& options, const std::string& formula = WritePigeons()) {
    return Shell(Concat("cadical -q ", options, " ", formula, R"( "$3" > /dev/null; "$0" -q )",
                        formula, R"( "$3" 2>&1)"))
        .output;
  }
};

TEST_F(Cadical, LratIsVerifiedFromAFileOrAmidItsLog) {
  const ProcessResult help = Shell("cadical --help");
  ASSERT_EQ(help.exit_code, 0);
  if (help.output.find("--lrat") == std::string::npos) GTEST_SKIP() << "this cadical has no LRAT";
  const std::string with_empty_clause =
      WriteScratchFile("empty.cnf", "p cnf 2 3\n1 2 0\n0\n-1 0\n");
  for (const std::string& formula : {WritePigeons(), formula_, with_empty_clause}) {
    for (const std::string options : {"--lrat", "--lrat --no-binary"}) {
      EXPECT_EQ(Check(options, formula), "s VERIFIED UNSAT\n");
      for (const char* quiet : {" -q ", " "}) {
        const std::string script =
            Concat("cadical ", options, quiet, formula, R"( - | "$0" -q )", formula, " - 2>&1");
        EXPECT_EQ(Shell(script).output, "s VERIFIED UNSAT\n") << script;
      }
    }
  }
}

}  // namespace
}  // namespace xnfkit::testing
