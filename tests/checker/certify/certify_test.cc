// xnf-certify as a process, with the real solver and with solvers that lie or fail.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string kUnsat = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
const std::string kSat = "p xnf 2 2\n1+2 0\n-1 0\n";

ProcessResult Certify(std::vector<std::string> arguments, std::string_view standard_input = {}) {
  arguments.insert(arguments.begin(), "xnf-certify");
  return RunTool(std::move(arguments), standard_input);
}

// A solver that runs `script` with the formula in $formula and the proof in $proof.
std::string FakeSolver(const std::string& script) {
  std::string path = WriteScratchFile(
      "solver", Concat("#!/bin/bash\n[ \"$1\" = --version ] && echo fake 1 && exit\n",
                       "formula=${*: -2:1} proof=${*: -1}\n", script, "\n"));
  fs::permissions(path, fs::perms::owner_all);
  return path;
}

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

TEST(Batch, PrintsATableAndWritesReports) {
  const std::string suite = ScratchPath("suite");
  fs::create_directories(suite + "/deep");
  WriteScratchFile("suite/a.cnf", kUnsat);
  WriteScratchFile("suite/deep/a.cnf", kUnsat);
  WriteScratchFile("suite/<b> & \"c\"\x01\xff é.xnf", kSat);
  WriteScratchFile("suite/notes.txt", "not a formula");
  const std::string json = ScratchPath("report.json");
  const std::string junit = ScratchPath("report.xml");
  const auto run = [&](const std::string& verdicts) {
    return Certify({suite, "--expect", WriteScratchFile("verdicts", verdicts), "--stats-json", json,
                    "--junit", junit, "--proof", ScratchPath("proofs")});
  };

  ProcessResult result = run("# known\na.cnf, UNSAT\r\n");
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_THAT(result.output, HasSubstr("c certified   UNSATISFIABLE  UNSATISFIABLE"));
  EXPECT_THAT(result.output, EndsWith("c 3 formulas: 3 certified, 0 unknown, 0 failed\n"));
  EXPECT_THAT(result.errors, HasSubstr("no verdict is listed for"));
  EXPECT_TRUE(fs::exists(ScratchPath("proofs/a.cnf.trace")));
  EXPECT_TRUE(fs::exists(ScratchPath("proofs/a.cnf.2.trace")));
  EXPECT_THAT(ReadFile(json),
              AllOf(HasSubstr(R"(<b> & \"c\"\u0001)"), HasSubstr(R"("solver": "xnf-solve)"),
                    HasSubstr(R"("checker": "xnf-check)")));
  EXPECT_THAT(ReadFile(junit), HasSubstr("&#60;b&#62; &#38; &#34;c&#34;\ufffd\ufffd é.xnf\""));

  WriteScratchFile("suite/broken.xnf", "p xnf 1 1\n1+");
  result = run("a.cnf unsat\ndeep/a.cnf sat\n");
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output, HasSubstr("4 formulas: 2 certified, 0 unknown, 2 failed"));
  EXPECT_THAT(ReadFile(junit), AllOf(HasSubstr(R"(tests="4" failures="1" errors="1" skipped="0")"),
                                     HasSubstr(R"(<failure type="unexpected")")));
  EXPECT_THAT(run("a.cnf maybe\n").errors,
              HasSubstr("verdicts:1:1: expected a file name, then sat"));
}

TEST(Batch, GivingUpFailsOnlyWhereAVerdictWasExpected) {
  const std::string formula = WriteScratchFile("unsat.cnf", kUnsat);
  const std::string solver = FakeSolver("exit 0");
  EXPECT_EQ(Certify({formula, formula, "--solver", solver}).exit_code, 0);
  EXPECT_EQ(Certify({formula, formula, "--solver", solver, "--expect", "unsat"}).exit_code, 1);
  EXPECT_EQ(Certify({formula, formula, "--solver", FakeSolver("kill $PPID; sleep 60")}).exit_code,
            1);
  fs::create_directories(ScratchPath("empty"));
  EXPECT_EQ(Certify({ScratchPath("empty")}).exit_code, 1);
}

}  // namespace
}  // namespace xnfkit::testing
