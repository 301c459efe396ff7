// xnf-trim on polynomial systems, and on proofs under assumptions.
#include <gmock/gmock.h>

#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using testing::ReadFile;
using testing::RunTool;
using testing::ScratchPath;
using testing::SourcePath;
using testing::WriteScratchFile;

// The trace was written by the first solver that read systems. Later versions must go on taking it.
std::string KeptSystem() { return SourcePath("tests/data/version2.anf"); }
std::string KeptTrace() { return SourcePath("tests/data/version2.trace"); }

void ExpectExit(int exit_code, const std::vector<std::string>& command) {
  const ProcessResult result = RunTool(command);
  EXPECT_EQ(result.exit_code, exit_code) << ::testing::PrintToString(command) << result.errors;
}

TEST(Systems, TheKeptTraceOfVersion2GivesEveryOutput) {
  const std::string out = ScratchPath("out");
  const std::string refuted = ScratchPath("refuted");
  ExpectExit(0, {"xnf-check", "--strict", KeptSystem(), KeptTrace()});
  ExpectExit(0, {"xnf-trim", KeptSystem(), KeptTrace(), out, "--to", "trace"});
  ExpectExit(0, {"xnf-check", "--strict", KeptSystem(), out});
  ExpectExit(0, {"xnf-trim", KeptSystem(), KeptTrace(), out, "--xnf", refuted});
  ExpectExit(0, {"xnf-check", "--strict", refuted, out});
  ExpectExit(0, {"xnf-trim", refuted, KeptTrace(), out});
  ExpectExit(2, {"xnf-trim", KeptSystem(), KeptTrace(), out, "--to", "lrat"});
  ExpectExit(0, {"xnf-trim", KeptSystem(), KeptTrace(), out, "--to", "lrat", "--cnf", refuted});
  ExpectExit(0, {"xnf-check", "--strict", refuted, out});
}

TEST(Systems, TheCoreIsASystem) {
  const std::string system =
      WriteScratchFile("core.anf", "a, b, d\nd*a + b*d\n\na*b + 1\na + b + 1\n");
  const std::string trace = ScratchPath("core.trace");
  const std::string core = ScratchPath("core");
  ExpectExit(20, {"xnf-solve", system, trace});
  ExpectExit(0, {"xnf-trim", system, trace, "--core", core});
  EXPECT_THAT(ReadFile(core), HasSubstr("polynomial 2, from line 4"));
  EXPECT_THAT(ReadFile(core), Not(HasSubstr("polynomial 1,")));
  ExpectExit(20, {"xnf-solve", core});
}

TEST(Systems, AProofOfSomethingElseIsWrong) {
  const std::string out = ScratchPath("wrong");
  std::string text = ReadFile(KeptSystem());
  text.insert(text.size() - 1, " + 1");
  const ProcessResult changed =
      RunTool({"xnf-trim", WriteScratchFile("other", text), KeptTrace(), out});
  EXPECT_EQ(changed.exit_code, 1);
  EXPECT_THAT(changed.errors, HasSubstr("the encoding is wrong"));
  const ProcessResult bare =
      RunTool({"xnf-trim", KeptSystem(), WriteScratchFile("bare", "9 0 1 0\n"), out});
  EXPECT_EQ(bare.exit_code, 1);
  EXPECT_THAT(bare.errors, HasSubstr("carries its encoding"));
}

TEST(Systems, EveryEncodingKeepsTheSolutions) {
  const std::string system = "c p show a b d END\n(a + b)*(b + d + 1)*e = a*d\ne + 1\n";
  const std::string out = ScratchPath("encoded");
  for (const char* encoding : {"cnf", "cnf-xor", "2xnf", "xnf"}) {
    const ProcessResult result = RunTool({"xnf-trim", "--encode", encoding, "-", out}, system);
    ASSERT_EQ(result.exit_code, 0) << result.errors;
    const Formula formula = testing::ParseFormula(ReadFile(out));
    EXPECT_THAT(formula.summary.projection, ::testing::Optional(::testing::ElementsAre(1, 2, 3)));
    for (const int point : {0, 1, 2, 3, 4, 5, 6, 7}) {
      ClauseList fixed = formula.clauses;
      for (const int bit : {0, 1, 2})
        fixed.Add(testing::ParseClause(Concat((point >> bit & 1) != 0 ? "" : "-", bit + 1)));
      // Written as dba, the others are 001, 101, 110 and 111.
      EXPECT_EQ(testing::SatisfiableByBruteForce(fixed, formula.summary.variable_count),
                point == 0 || (point >= 2 && point <= 4))
          << encoding << point;
    }
  }
  EXPECT_THAT(ReadFile(out), HasSubstr("c variable 3 is d\n"));
}

TEST(Systems, ASystemIsNotOverwrittenByAProof) {
  const std::string copy = WriteScratchFile("precious", ReadFile(KeptSystem()));
  ExpectExit(2, {"xnf-trim", KeptSystem(), KeptTrace(), copy});
  EXPECT_EQ(ReadFile(copy), ReadFile(KeptSystem()));
}

TEST(Assumptions, BecomeTheLastClauses) {
  const std::string trace = ScratchPath("assumed.trace");
  const std::string out = ScratchPath("assumed.lrup");
  const std::string refuted = ScratchPath("assumed.xnf");
  const std::string core = ScratchPath("assumed.core");
  for (const char* text : {"p xnf 3 2\n-1 2+3 0\n-1 -2 0\n", "x0*x1 + x0*x2 + x0\nx0*x1\n"}) {
    const std::string problem = WriteScratchFile("assumed", text);
    ExpectExit(20, {"xnf-solve", "--assume", "1 1+3", problem, trace});
    ExpectExit(1, {"xnf-trim", problem, trace, out});
    ExpectExit(0, {"xnf-trim", "--assume", "1 1+3", problem, trace, out, "--xnf", refuted, "--core",
                   core});
    EXPECT_THAT(ReadFile(refuted), ::testing::EndsWith("\n1 0\n1+3 0\n"));
    ExpectExit(0, {"xnf-check", "--strict", refuted, out});
    ExpectExit(20, {"xnf-solve", core});
  }
}

}  // namespace
}  // namespace xnfkit::trim
