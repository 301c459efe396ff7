// xnf-certify on one formula, with the real solver and with solvers that lie or fail.
#include <map>

#include "tests/checker/certify/run_certify.h"

namespace xnfkit::testing {
namespace {

TEST(OneFormula, GivesTheSolversVerdictOnceVerified) {
  const ProcessResult unsat = Certify({"-q", WriteScratchFile("unsat.cnf", kUnsat)});
  EXPECT_EQ(unsat.exit_code, 20);
  EXPECT_EQ(unsat.output, "s UNSATISFIABLE\n");
  const ProcessResult sat = Certify({"-q", "-", "--seed", "3", "--strict"}, kSat);
  EXPECT_EQ(sat.exit_code, 10);
  EXPECT_EQ(sat.output, "s SATISFIABLE\nv -1 2 0\n");
  EXPECT_EQ(Certify({"-q", "-n", "-"}, kSat).output, "s SATISFIABLE\n");
  const ProcessResult unexpected = Certify({"-", "--expect", "unsat"}, kSat);
  EXPECT_EQ(unexpected.exit_code, 1);
  EXPECT_THAT(unexpected.errors, HasSubstr("expected UNSATISFIABLE, but it is certified SAT"));
}

TEST(OneFormula, PrintsTheModelThatWasVerified) {
  for (const char* output : {R"(s SATISFIABLE\nv -1\n 2 3\nv 0\n)", R"(SAT\n-1 2 3 0\n)",
                             R"(c v 1 0\ns SATISFIABLE v -1 2\r\n  v 3 0)"}) {
    const std::string solver = FakeSolver(Concat("printf '", output, "'; exit 10"));
    const ProcessResult result =
        Certify({"-q", "-", "--solver", solver}, "p cnf 3 3\n-1 0\n2 0\n3 0\n");
    EXPECT_EQ(result.exit_code, 10) << output;
    EXPECT_EQ(result.output, "s SATISFIABLE\nv -1 2 3 0\n") << output;
  }
}

// A wrapper of xnf-check rewrites every file of the run, at the moment that a process which the
// solver left behind would have to hit.
TEST(OneFormula, PrintsWhatWasCheckedThoughTheFilesChange) {
  const std::string temporary = ScratchPath("rewritten");
  fs::create_directories(temporary);
  FakeProgram("wrapped/xnf-check",
              Concat("'", ToolPath("xnf-check"), "' \"$@\" || exit\n", "for file in '", temporary,
                     R"('/*/*; do [ ! -f "$file" ] || echo v 1 2 0 > "$file"; done)"));
  fs::copy_file(ToolPath("xnf-certify"), ScratchPath("wrapped/xnf-certify"));
  ProcessOptions options;
  options.arguments = {"env",
                       "TMPDIR=" + temporary,
                       ScratchPath("wrapped/xnf-certify"),
                       "-q",
                       WriteScratchFile("sat.anf", "a, b\na\nb + 1\n"),
                       "--solver",
                       FakeSolver("echo v -1 2 0; exit 10")};
  const ProcessResult result = RunProcess(options).value();
  EXPECT_EQ(result.output, "s SATISFIABLE\nv -1 2 0\nc a = 0\nc b = 1\n") << result.errors;
}

TEST(OneFormula, PrintsAWholeModelInLinesOfModestLength) {
  EXPECT_EQ(Certify({"-q", "-"}, "p cnf 4 1\n3 0\n").output, "s SATISFIABLE\nv -1 -2 3 -4 0\n");
  const std::string solver = FakeSolver("echo v $(seq 100 130) 0; exit 10");
  EXPECT_THAT(Certify({"-q", "-", "--solver", solver}, "p cnf 130 0\n").output,
              HasSubstr(" 117 118\nv 119 120 "));
}

TEST(OneFormula, WritesNoValuesOfUnusedVariables) {
  const std::string cnf = WriteScratchFile("huge.cnf", "p cnf 2000000000 1\n2000000000 0\n");
  const std::string system = WriteScratchFile("huge.anf", "x5000000*x1 + 1\n");
  for (const auto& [formula, solver] : std::vector<std::pair<std::string, std::string>>{
           {cnf, ""}, {cnf, ToolPath("xnf-solve")}, {system, ""}}) {
    ProcessOptions capped;
    capped.arguments = {"sh",  "-c",   R"(ulimit -f 100; exec "$@")", "sh", ToolPath("xnf-certify"),
                        "-qn", formula};
    if (!solver.empty()) capped.arguments.push_back("--solver=" + solver);
    const ProcessResult result = RunProcess(capped).value();
    EXPECT_EQ(result.exit_code, 10) << result.errors;
    EXPECT_EQ(result.output, "s SATISFIABLE\n");
  }
}

TEST(OneFormula, CasesHaveTheirOutcome) {
  const std::map<std::string, int> exit_codes = {{"sat", 10}, {"unsat", 20}, {"error", 1}};
  for (const Case& entry : Cases()) {
    if (entry.proof) continue;
    const std::string path = WriteScratchFile("case", entry.formula);
    const ProcessResult result = Certify({path});
    EXPECT_EQ(result.exit_code, exit_codes.at(entry.expect)) << entry.name;
    if (entry.expect != "error") continue;
    EXPECT_EQ(result.output, "") << entry.name;
    EXPECT_THAT(result.errors, HasSubstr(path + ":")) << entry.name;
  }
}

TEST(OneFormula, KeepsOnlyRefutations) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const std::string proof = ScratchPath("kept.trace");
  EXPECT_EQ(Certify({"-", "--proof", proof}, kSat).exit_code, 10);
  EXPECT_FALSE(fs::exists(proof));
  EXPECT_EQ(Certify({formula, "--proof", proof}).exit_code, 20);
  EXPECT_EQ(RunTool({"xnf-check", formula, proof}).exit_code, 0);
  EXPECT_EQ(Certify({formula, "--proof", "-"}).output, ReadFile(proof));
}

TEST(OneFormula, WarnsOfAProofNamedForAnotherFormat) {
  const ProcessResult result = Certify({"-", "--proof", ScratchPath("kept.lrat")}, kUnsat);
  EXPECT_EQ(result.exit_code, 20);
  EXPECT_THAT(result.errors, AllOf(HasSubstr("kept.lrat: warning"), HasSubstr("--to lrat")));
}

TEST(OneFormula, NeverWritesOverAFormula) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const std::string other = WriteScratchFile("sat.xnf", kSat);
  for (const char* option : {"--proof", "--junit", "--stats-json"}) {
    EXPECT_EQ(Certify({formula, option, formula, "--force"}).exit_code, 1);
    EXPECT_THAT(Certify({formula, option, other}).errors, HasSubstr("--force"));
    const ProcessResult full = Certify({formula, option, "/dev/full"});
    EXPECT_EQ(full.exit_code, 1);
    EXPECT_THAT(full.output, Not(HasSubstr("SATISFIABLE")));
    EXPECT_THAT(full.errors, HasSubstr("No space left"));
  }
  EXPECT_EQ(ReadFile(formula), kUnsat);
  EXPECT_EQ(ReadFile(other), kSat);
  EXPECT_EQ(Certify({formula, "--proof", other, "--force"}).exit_code, 20);
}

TEST(OneFormula, DoesNotBelieveTheSolver) {
  const std::map<std::string, std::string> lies = {
      {"exit 20", "no empty clause"},
      {"echo 3 0 0 > $proof; exit 20", "wrong step 3"},
      {"yes 3 0 0 > $proof; exit 1", "wrong step 3"},
      {"echo v 1 2 0; exit 10", "the model falsifies clause 1"},
      {"exit 10", "no model"},
      {"kill -KILL $$", "killed by signal 9"},
      {"echo broken >&2; exit 1", "broken"},
      {"printf 'p cnf 0 0\\n' > $formula; echo v 0; exit 10", "the file changed"},
  };
  for (const auto& [script, message] : lies) {
    const ProcessResult result =
        Certify({WriteScratchFile("sat.xnf", kSat), "--solver", FakeSolver(script)});
    EXPECT_EQ(result.exit_code, 1) << script;
    EXPECT_THAT(result.output, Not(HasSubstr("SATISFIABLE"))) << script;
    EXPECT_THAT(result.errors, HasSubstr(message)) << script;
  }
}

TEST(OneFormula, ChecksAClaimWhateverTheExitCode) {
  const std::string sat = WriteScratchFile("sat.xnf", kSat);
  for (const char* claim : {"echo s UNSATISFIABLE", "echo UNSAT", "echo s SATISFIABLE",
                            "echo s SATISFIABLE; echo v 1 2 0", "echo s SATISFIABLE; echo v two"}) {
    for (const char* ending : {"exit 0", "exit 1", "exit 10", "exit 20", "kill -KILL $$"}) {
      const std::string script = Concat(claim, "; ", ending);
      const ProcessResult result = Certify({"-q", sat, "--solver", FakeSolver(script)});
      EXPECT_EQ(result.output, "s NOT VERIFIED\n") << script;
      EXPECT_EQ(result.exit_code, 1) << script;
    }
  }
  const ProcessResult folder = Certify({sat, sat, "--solver", FakeSolver("echo s UNSATISFIABLE")});
  EXPECT_THAT(folder.output, HasSubstr("0 unknown, 2 failed"));
  EXPECT_EQ(folder.exit_code, 1);
  const std::string in_file = FakeSolver("echo UNSAT > $1") + " {model} {xnf} {proof}";
  EXPECT_EQ(Certify({"-q", sat, "--solver", in_file}).output, "s NOT VERIFIED\n");
}

TEST(OneFormula, CertifiesARightAnswerUnlessTheSolverFailsOrContradictsIt) {
  const auto run = [](const std::string& script, const std::string& formula) {
    return Certify({"-q", "-", "--solver", FakeSolver(script)}, formula);
  };
  const std::string refute = kPrintProof + " > $proof; echo s UNSATISFIABLE; ";
  EXPECT_EQ(run(refute + "exit 0", kUnsat).exit_code, 20);
  EXPECT_EQ(run("echo s SATISFIABLE; echo v -1 2 0", kSat).output, "s SATISFIABLE\nv -1 2 0\n");
  EXPECT_THAT(run(refute + "exit 10", kUnsat).errors, HasSubstr("claims both verdicts"));
  const ProcessResult crash = run(refute + "kill -KILL $$", kUnsat);
  EXPECT_EQ(crash.exit_code, 1);
  EXPECT_EQ(crash.output, "");
  EXPECT_THAT(crash.errors, HasSubstr("killed by signal 9"));
}

// The solver fails here, and its proof is right as far as it goes.
TEST(OneFormula, DoesNotDecideByTheWordsOfAMessage) {
  const std::string solver = FakeSolver("echo broken >&2; exit 1");
  // The checker's warning of the header quotes this name.
  const std::string formula = WriteScratchFile("a: wrong step 1.cnf", "p cnf 2 4\n1 2 0\n");
  const ProcessResult result = Certify({"-q", formula, "--solver", solver});
  EXPECT_EQ(result.output, "");
  EXPECT_EQ(result.errors, "broken\n");
}

TEST(OneFormula, EndsInUnknownWhenStopped) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const std::string proof = ScratchPath("stopped.trace");
  for (const char* script : {R"([ "$1 $2 $3" = "--plain --time-limit 2.5" ])",
                             "kill -INT $PPID; sleep 60", "kill -TERM $PPID; sleep 60"}) {
    const ProcessResult result = Certify({formula, "--solver", FakeSolver(script), "--proof", proof,
                                          "--solver-options=--plain", "--time-limit", "2.5"});
    EXPECT_EQ(result.exit_code, 0) << script;
    EXPECT_THAT(result.output, EndsWith("s UNKNOWN\n"));
    EXPECT_FALSE(fs::exists(proof));
  }
}

TEST(Records, HoldTheSha256OfTheFile) {
  const std::map<std::string, std::string> digests = {
      {"", "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"},
      {"abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
      {"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq",
       "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1"},
      {std::string(1'000'000, 'a'),
       "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0"},
  };
  for (const auto& [content, digest] : digests) {
    EXPECT_THAT(Certify({WriteScratchFile("bytes", content), "--stats-json", "-"}).output,
                HasSubstr(Concat("\"sha256\": \"", digest, "\"")));
  }
}

TEST(Records, NoticeAChangeThatKeepsTheSizeAndTime) {
  const std::string formula = WriteScratchFile("replaced.cnf", "p cnf 1 2\n1 0\n-1 0\n");
  const ProcessResult result =
      Certify({formula, "--solver", FakeSolver(R"(cp -p $formula $formula.old
                                                  printf 'p cnf 1 2\n1 0\n 1 0\n' > $formula
                                                  touch -r $formula.old $formula
                                                  echo v 1 0; exit 10)")});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_EQ(result.output, "");
  EXPECT_THAT(result.errors, HasSubstr("replaced.cnf: the file changed while it was being"));
}

TEST(Records, AreAboutBytesThatTheSolverCannotChange) {
  const std::string solver = FakeSolver("echo p cnf 0 0 > $formula; echo v 1 2 0; exit 10");
  const ProcessResult result = Certify({"-q", "-", "--solver", solver}, kUnsat);
  EXPECT_EQ(result.output, "s NOT VERIFIED\n");
  EXPECT_THAT(result.errors, HasSubstr("-:5:1: the model falsifies clause 4"));
}

}  // namespace
}  // namespace xnfkit::testing
