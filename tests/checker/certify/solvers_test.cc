// xnf-certify with other solvers: their commands, the presets, and the limits.
#include "tests/checker/certify/run_certify.h"

namespace xnfkit::testing {
namespace {

// Script lines that keep the solver's arguments, one in each pair of brackets.
std::string NoteArguments() {
  return Concat("printf '[%s]' \"$@\" > '", ScratchPath("arguments"), "'\n");
}
std::string NotedArguments() { return ReadFile(ScratchPath("arguments")); }

TEST(SolverOptions, AreSplitAsAShellWould) {
  const std::string solver = FakeProgram("my solver's", NoteArguments());
  EXPECT_EQ(
      Certify({"-", "--solver", solver, R"(--solver-options=--a='b c'  "d\"" e\ f g;h)"}, kSat)
          .exit_code,
      0);
  EXPECT_THAT(NotedArguments(), ::testing::StartsWith(R"([--a=b c][d"][e f][g;h][/dev/fd/)"));
  EXPECT_THAT(Certify({"-", "--solver-options='a"}, kSat).errors,
              HasSubstr("a quote is not closed"));
}

TEST(SolverCommands, TakePlaceholdersAndNothingElse) {
  const std::string solver = FakeSolver(NoteArguments() + kPrintProof + " > ${1#-p=}; exit 20");
  const ProcessResult result =
      Certify({"-q", "-", "--solver", solver + " -p={proof} {options} {cnf}", "--solver-options=-x",
               "--time-limit=100"},
              kUnsat);
  EXPECT_EQ(result.output, "s UNSATISFIABLE\n") << result.errors;
  EXPECT_THAT(NotedArguments(),
              ::testing::MatchesRegex(R"(\[-p=/dev/fd/[0-9]+]\[-x]\[[^]]*\.cnf])"));
}

TEST(SolverCommands, MayWriteTheModelToAFile) {
  const std::string solver = FakeSolver("echo chatter; printf 'SAT\\n-1 2 0\\n' > $1; exit 10");
  EXPECT_EQ(Certify({"-q", "-", "--solver", solver + " {model} {xnf} {proof}"}, kSat).output,
            "s SATISFIABLE\nv -1 2 0\n");
}

TEST(SolverCommands, AreRefusedWithTheCause) {
  const std::string kissat = FakeProgram("refused/kissat", "exit 20");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{"--solver", "no-such-solver"}, "the solver no-such-solver is not on PATH"},
      {{"--solver", " "}, "--solver is empty"},
      {{"--solver", "true {cnf}"}, "needs {proof} or {drat}"},
      {{"--solver", "true {cnf-xor} {proof}"}, "needs {xnf} or {cnf}"},
      {{"--solver", "true {xnf} {proof} | cat"}, "needs a shell"},
      {{"--solver", "true {xnf} {proof}", "--seed=1"}, "in the solver's command"},
      {{"--solver", "true {xnf} {proof}", "--solver-options=-x"}, "needs {options}"},
      {{"--solver", kissat, "--threads=2"}, "only one thread"},
      {{"--solver", kissat}, "it has parities, and " + kissat + " reads only CNF"},
  };
  for (auto [arguments, message] : cases) {
    arguments.emplace_back("-");
    const ProcessResult result = Certify(arguments, kSat);
    EXPECT_EQ(result.exit_code, 1) << message;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
}

TEST(Presets, GiveKissatItsOwnFlagsAndAPlainFormula) {
  const std::string kissat = FakeProgram(
      "build/kissat", NoteArguments() + Concat("cp $formula '", ScratchPath("seen"), "'\n") +
                          R"(printf 'a\2\0a\0' > $proof; exit 20)");
  const std::string formula = WriteAsNamed("wrong-header.cnf.zst", "p cnf 1 1" + kUnsat.substr(9));
  fs::create_directories(ScratchPath("drat"));
  const ProcessResult result = Certify({formula, "--solver", kissat + " --unsat", "--seed=7",
                                        "--time-limit=0.5e3", "--proof", ScratchPath("drat")});
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  EXPECT_THAT(NotedArguments(), ::testing::StartsWith("[--unsat][--seed=7][-q][/"));
  EXPECT_EQ(ReadFile(ScratchPath("seen")), kUnsat);
  EXPECT_TRUE(fs::exists(ScratchPath("drat/wrong-header.cnf.zst.drat")));
}

TEST(Presets, AskCadicalForLratOnlyIfItHasIt) {
  for (const std::string help : {"--lrat", "--no-binary"}) {
    const std::string cadical = FakeProgram(
        "build/cadical", Concat("[ $1 = --help ] && echo ", help, " && exit\n", NoteArguments()));
    EXPECT_EQ(Certify({"-", "--solver", cadical}, kUnsat).exit_code, 0);
    EXPECT_THAT(NotedArguments(),
                ::testing::StartsWith(help == "--lrat" ? "[-q][--lrat][--no-binary][/" : "[-q][/"));
  }
}

TEST(SeveralSolvers, AreAllRunOnTheSameBytesAndAllCertified) {
  const std::string right = FakeProgram("right", kPrintProof + " > $proof; exit 20");
  const std::string wrong = FakeProgram("wrong", "exit 20");
  const std::string idle = FakeProgram("idle", "exit 0");
  const auto run = [](const std::string& first, const std::string& second) {
    return Certify({"-", "--solver", first, "--solver", second}, kUnsat);
  };
  const ProcessResult both = run(right, "xnf-solve");
  EXPECT_EQ(both.exit_code, 20) << both.errors;
  EXPECT_THAT(both.output,
              AllOf(HasSubstr("c solver 2: xnf-solve\n"), EndsWith("\ns UNSATISFIABLE\n"),
                    ::testing::ContainsRegex("certified [^\n]* 1  -\nc certified [^\n]* 2  -\n")));
  for (const ProcessResult& result : {run(wrong, right), run(right, wrong)}) {
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.output, EndsWith("s NOT VERIFIED\n"));
  }
  EXPECT_THAT(run(wrong, right).errors, HasSubstr("(solver 1)"));
  EXPECT_EQ(run(idle, right).exit_code, 20);
  EXPECT_EQ(run(idle, idle).exit_code, 0);
  EXPECT_EQ(Certify({"-q", "-", "--solver", "xnf-solve", "--solver", idle}, kSat).output,
            "s SATISFIABLE\nv -1 2 0\n");
}

TEST(SeveralSolvers, HaveTheirOwnRecordsAndProofs) {
  const std::string wrong = FakeProgram("wrong", "exit 20");
  WriteAsNamed("pair/a.cnf", kUnsat);
  WriteAsNamed("pair/b.xnf", kSat);
  const std::string json = ScratchPath("pair.json");
  const std::string junit = ScratchPath("pair.xml");
  const ProcessResult result =
      Certify({"--solver", wrong, "--solver", "xnf-solve", ScratchPath("pair"), "--proof",
               ScratchPath("pair-proofs"), "--stats-json", json, "--junit", junit});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output,
              EndsWith("c solver 1, 2 formulas: 0 certified, 0 unknown, 2 failed\n"
                       "c solver 2, 2 formulas: 2 certified, 0 unknown, 0 failed\n"));
  EXPECT_EQ(ReadFile(ScratchPath("pair-proofs/a.cnf.solver1.trace")), "");
  EXPECT_EQ(RunTool({"xnf-check", ScratchPath("pair/a.cnf"),
                     ScratchPath("pair-proofs/a.cnf.solver2.trace")})
                .exit_code,
            0);
  EXPECT_THAT(ReadFile(json), AllOf(HasSubstr(R"("solver_command": "xnf-solve")"),
                                    HasSubstr(R"("certified": 2)"), HasSubstr(R"("failed": 2)")));
  EXPECT_THAT(ReadFile(junit), HasSubstr(R"(solver 2: xnf-solve" tests="2" failures="0")"));
}

class RealPreset : public ::testing::TestWithParam<std::string> {};

TEST_P(RealPreset, HasBothVerdictsCertified) {
  if (!FindOnPath(GetParam())) GTEST_SKIP() << GetParam() << " is not on PATH";
  const std::string pigeons = ScratchPath("pigeons.cnf");
  ASSERT_EQ(RunTool({"xnf-trim", "--encode", "cnf", SourcePath("examples/pigeons.xnf"), pigeons})
                .exit_code,
            0);
  const ProcessResult unsat =
      Certify({pigeons, "--solver", GetParam(), "--seed=2", "--time-limit=99.5",
               "--memory-limit=1000", "--stats-json", "-"});
  EXPECT_EQ(unsat.exit_code, 20) << unsat.errors;
  EXPECT_THAT(unsat.output, HasSubstr("\"solver\": \"" + GetParam() + " "));
  EXPECT_EQ(Certify({"-q", "-", "--solver", GetParam()}, "p cnf 2 2\n1 2 0\n-1 0\n").output,
            "s SATISFIABLE\nv -1 2 0\n");
}

INSTANTIATE_TEST_SUITE_P(Peers, RealPreset, ::testing::Values("kissat", "cadical"));

void ExpectGivesUp(const ProcessResult& result, const std::string& limit) {
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_THAT(result.output,
              EndsWith("the solver gave up at the " + limit + " limit\ns UNKNOWN\n"));
}

// Each of these solvers would claim a verdict after a minute.
TEST(SolverLimits, TimeHoldsForASolverThatKnowsNoLimit) {
  ExpectGivesUp(
      Certify({"-", "--solver", FakeSolver("sleep 60; exit 20"), "--time-limit=0.1"}, kSat),
      "time");
}

TEST(SolverLimits, TimeHoldsForASolverThatIgnoresSignals) {
  const std::string solver = FakeSolver("trap '' TERM; sleep 60; exit 20");
  ExpectGivesUp(Certify({"-", "--solver", solver, "--time-limit=0.1"}, kSat), "time");
}

TEST(SolverLimits, ExcuseAnAnswerThatIsUnfinishedButNotOneThatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"echo s SATISFIABLE; echo v -1", "s UNKNOWN\n"},
      {"echo s UNSATISFIABLE", "s UNKNOWN\n"},
      {"echo s SATISFIABLE; echo v 1 2 0", "s NOT VERIFIED\n"},
      {"echo s UNSATISFIABLE; echo 3 0 0 > $proof", "s NOT VERIFIED\n"},
      {"echo s SATISFIABLE; echo v -1 2 0", "s SATISFIABLE\nv -1 2 0\n"}};
  for (const auto& [script, output] : cases) {
    const std::string solver = FakeSolver(script + "; sleep 60");
    EXPECT_EQ(Certify({"-q", "-", "--solver", solver, "--time-limit=1"}, kSat).output, output)
        << script;
  }
}

TEST(SolverLimits, MemoryHoldsForAllThatASolverStarts) {
  // tail keeps the whole line, and timeout takes it out of the solver's process group.
  const std::string solver =
      FakeSolver("{ head -c 100M /dev/zero; sleep 60; } | timeout 60 tail; exit 20");
  ExpectGivesUp(
      Certify({"-", "--solver", solver, "--memory-limit=40", "--proof", ScratchPath("unfinished")},
              kSat),
      "memory");
}

TEST(SolverLimits, AreKeptForAProgramThatRefusesTheOption) {
  const std::string solver =
      FakeSolver("[ $# = 2 ] || exit 1\n" + kPrintProof + " > $proof; exit 20");
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const ProcessResult result = Certify({formula, formula, "--solver", solver, "--time-limit=100"});
  EXPECT_THAT(
      result.output,
      EndsWith("1 formula with warnings\nc 2 formulas: 2 certified, 0 unknown, 0 failed\n"));
  EXPECT_THAT(result.errors, HasSubstr("it failed with --time-limit, so it runs without"));
}

}  // namespace
}  // namespace xnfkit::testing
