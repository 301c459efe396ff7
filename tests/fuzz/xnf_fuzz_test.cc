// xnf-fuzz as its users run it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using Words = std::vector<std::string>;

Words operator+(Words left, const Words& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::string FaultySolver(const std::string& fault, const std::string& arguments = "{formula}") {
  return "sh '" + SourcePath("tests/fuzz/faulty_solver.sh") + "' " + fault + " '" +
         ToolPath("xnf-solve") + "' " + arguments;
}

Words FilesIn(const std::string& folder, const Words& extensions) {
  Words paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (std::ranges::count(extensions, entry.path().extension().string()) > 0)
      paths.push_back(entry.path());
  }
  return paths;
}

class FindingTest : public ::testing::Test {
 protected:
  // Expects one finding of `kind`, whose command fails again, and keeps its formula.
  void Catch(const std::string& kind, const Words& arguments) {
    const ProcessResult result =
        RunTool(Words{"xnf-fuzz"} + arguments +
                Words{"--shrink-time=600", "--out", out_, "--stats-json", summary_});
    ASSERT_EQ(result.exit_code, 1) << result.output << result.errors;
    EXPECT_THAT(ReadFile(summary_), ContainsRegex("\"kind\": *\"" + kind + "\""));
    const Words formulas = FilesIn(out_, {".xnf", ".cnf", ".knf", ".wcnf"});
    const Words scripts = FilesIn(out_, {".sh"});
    ASSERT_EQ(formulas.size(), 1);
    ASSERT_EQ(scripts.size(), 1);
    text_ = ReadFile(formulas[0]);
    formula_ = ReadFormulaFile(formulas[0], {.takes_weights = true}).value();

    ProcessOptions replay;
    replay.arguments = {"bash", scripts[0]};
    const ProcessResult again = RunProcess(replay).value();
    EXPECT_EQ(again.exit_code, 1) << again.errors;
    EXPECT_THAT(again.output, HasSubstr(": " + kind + ": "));
  }

  void CatchInCampaign(const std::string& kind, const std::string& solver, const Words& more = {}) {
    Catch(kind, Words{"--solver", solver, "--size=10", "--family=sparse"} + more);
  }

  // A name that a shell would misread.
  std::string out_ =
      ScratchPath(std::string(::testing::UnitTest::GetInstance()->current_test_info()->name()) +
                  " it's $(odd)");
  const std::string summary_ = ScratchPath("summary.json");
  std::string text_;
  Formula formula_;
};

TEST_F(FindingTest, ShrinksAWrongRefutation) {
  CatchInCampaign("wrong-verdict", FaultySolver("wrong-unsat"));
  EXPECT_LE(formula_.clauses.size(), 4);
  EXPECT_TRUE(SatisfiableByBruteForce(formula_.clauses, formula_.summary.variable_count));
}

TEST_F(FindingTest, ShrinksAWrongRefutationThatOnlyTheKnownAnswerShows) {
  const std::string generated =
      RunTool({"xnf-fuzz", "generate", "dense", "--variables=40", "--clauses=400", "--planted"})
          .output;
  const std::string path = WriteScratchFile("planted.xnf", "c answer: satisfiable\n" + generated);
  Catch("wrong-verdict", {"shrink", path, "--solver", FaultySolver("long-sum")});
  EXPECT_THAT(text_, ContainsRegex("p xnf 3 1\n-?1\\+2\\+3 0\n"));
}

TEST_F(FindingTest, WritesAScriptInWhichBashExpandsNoBraces) {
  out_ = ScratchPath("run{1..2}");
  CatchInCampaign("bad-output", FaultySolver("garbage"));
}

TEST_F(FindingTest, ChecksDratWithOurOwnChecker) {
  const std::string path =
      WriteScratchFile("four.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  Catch("bad-proof", {"shrink", path, "--solver", FaultySolver("empty-drat", "{cnf} {drat}")});
  EXPECT_THAT(text_, HasSubstr("xnf-check rejects the proof"));
  EXPECT_EQ(formula_.clauses.size(), 4);
}

TEST(DratTest, AWrongLemmaIsAFindingEvenIfItIsUnused) {
  const std::string path =
      WriteScratchFile("unused.cnf", "p cnf 6 6\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n-3 5 0\n-4 6 0\n");
  const ProcessResult result = RunTool(
      {"xnf-fuzz", "replay", path, "--solver", FaultySolver("unused-lemma", "{cnf} {drat}")});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output, ContainsRegex("bad-proof: .*wrong step 1"));
}

TEST_F(FindingTest, ShrinksAWrongModel) {
  CatchInCampaign("wrong-model", FaultySolver("wrong-model"));
  EXPECT_LE(formula_.clauses.size(), 3);
}

TEST_F(FindingTest, ShrinksABrokenProof) {
  CatchInCampaign("bad-proof", FaultySolver("broken-proof", "{formula} {proof}"));
  EXPECT_LE(formula_.clauses.size(), 4);
  EXPECT_FALSE(SatisfiableByBruteForce(formula_.clauses, formula_.summary.variable_count));
}

TEST_F(FindingTest, ShrinksACrash) {
  CatchInCampaign("crash", FaultySolver("crash"), {"--jobs=2"});
  EXPECT_EQ(formula_.clauses.size(), 1);
  EXPECT_THAT(text_, HasSubstr("signal 6"));
}

bool EndsSoon(const std::string& process_id) {
  for (int attempt = 0; attempt < 500; ++attempt) {
    std::ifstream file("/proc/" + process_id + "/stat");
    std::string status;
    if (!std::getline(file, status) || status.find("(sleep) S") == std::string::npos) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

TEST_F(FindingTest, EndsAHangAndItsChildren) {
  const std::string children = ScratchPath("children");
  CatchInCampaign("hang", FaultySolver("hang", "{formula} '" + children + "'"), {"--timeout=0.3"});
  std::istringstream ids(ReadFile(children));
  int count = 0;
  for (std::string id; ids >> id; ++count) EXPECT_TRUE(EndsSoon(id)) << id;
  EXPECT_GT(count, 0);
}

TEST_F(FindingTest, ReportsUnreadableOutput) {
  CatchInCampaign("bad-output", FaultySolver("garbage"));
}

TEST_F(FindingTest, ReportsAnExitCodeThatContradictsTheVerdict) {
  CatchInCampaign("bad-output", FaultySolver("mismatch"));
  EXPECT_THAT(text_, HasSubstr("exit code 10"));
}

TEST_F(FindingTest, ShrinksOptionsFromTheSolversTable) {
  CatchInCampaign("crash", FaultySolver("picky", "{options} {formula}"));
  EXPECT_THAT(text_, HasSubstr("c options: --no-tidy\n"));
}

TEST_F(FindingTest, ShrinksAUsersFileBeyondBruteForceWithAWitness) {
  std::string text = "p cnf 30 29\n-1 0\n-2 0\n1 2 3 0\n";
  for (int variable = 5; variable <= 30; ++variable) text += std::to_string(variable) + " 4 0\n";
  const std::string path = WriteScratchFile("user's; formula.cnf", text);
  const Words shrink = {"shrink", path, "--solver", FaultySolver("wrong-unsat")};
  EXPECT_EQ(RunTool({"xnf-fuzz", "shrink", path}).exit_code, 0);
  Catch("wrong-verdict", shrink + Words{"--solver", "xnf-solve"});
  EXPECT_LE(formula_.clauses.size(), 4);
}

TEST_F(FindingTest, ShrinksASystem) {
  const ProcessResult result = RunTool(
      {"xnf-fuzz", "--family=polynomials", "--out", out_, "--solver", FaultySolver("wrong-model")});
  ASSERT_EQ(result.exit_code, 1) << result.errors;
  EXPECT_THAT(result.output, ContainsRegex("wrong-model: the model is no zero.* to 1 clauses"));
  ASSERT_EQ(FilesIn(out_, {".anf"}).size(), 1);
  ProcessOptions replay;
  replay.arguments = {"bash", FilesIn(out_, {".sh"}).at(0)};
  EXPECT_THAT(RunProcess(replay).value().output, HasSubstr(": wrong-model: "));
}

TEST_F(FindingTest, ShrinksAModelThatMissesABound) {
  Catch("wrong-model", {"--family=knf", "--solver", FaultySolver("no-bounds")});
  EXPECT_THAT(text_, HasSubstr("the model falsifies bound 1"));
  EXPECT_EQ(formula_.clauses.size(), 0);
  ASSERT_EQ(formula_.bounds.size(), 1);
  EXPECT_EQ(formula_.bounds[0].at_least, 1);
}

TEST_F(FindingTest, ShrinksAWrongOptimum) {
  const std::string path = WriteScratchFile(
      "costs.wcnf", "h -1 -4 0\n7 -2 0\n900000 3 5 0\nx 12 -1 2 0\n3 -5 0\nk 1 -1 2 0\n");
  Catch("wrong-verdict", {"shrink", path, "--solver", FaultySolver("all-false")});
  EXPECT_THAT(text_, HasSubstr("the optimum is said to be 1, but a model costs 0"));
  EXPECT_THAT(text_, HasSubstr("\np wcnf 1 1 2\n1 1 0\n"));
}

TEST(CampaignTest, OurToolsPassOnSystemsAndTheirMutants) {
  const std::string summary = ScratchPath("systems.json");
  const ProcessResult result =
      RunTool({"xnf-fuzz", "--family=polynomials", "--runs=40", "--timeout=60", "--out",
               ScratchPath("systems"), "--stats-json", summary});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(ReadFile(summary), ContainsRegex("\"encodings_mutated\": *[1-9]"));
}

TEST(CampaignTest, OurToolsPassOnBoundsAndWeights) {
  const std::string summary = ScratchPath("weights.json");
  const ProcessResult result =
      RunTool({"xnf-fuzz", "--family=knf", "--family=wcnf", "--family=distance", "--family=counter",
               "--runs=80", "--size=40", "--timeout=60", "--out", ScratchPath("weights"),
               "--stats-json", summary});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(ReadFile(summary), ContainsRegex("\"optima\": *[1-9]"));
}

TEST(CampaignTest, OurToolsPassAShortCampaign) {
  const ProcessResult result = RunTool(
      {"xnf-fuzz", "--runs=200", "--size=50", "--timeout=60", "--out", ScratchPath("campaign")});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, ContainsRegex("[1-9][0-9]+ proofs translated\nc 200 runs"));
}

// A folder of its own with a program that runs `script`.
std::string ProgramInFolder(const std::string& folder, const std::string& name,
                            const std::string& script) {
  std::filesystem::create_directories(ScratchPath(folder));
  std::string path = WriteScratchFile(folder + "/" + name, "#!/bin/sh\n" + script + "\n");
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

ProcessResult FuzzOnCnf(const Words& more) {
  return RunTool(Words{"xnf-fuzz", "-v", "--size=10", "--family=pigeonhole", "--timeout=60",
                       "--translate-every=0", "--out", ScratchPath("clausal")} +
                 more);
}

TEST(CampaignTest, DrawsClausalProofFormats) {
  const ProcessResult result = FuzzOnCnf({"--runs=60"});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, HasSubstr("--proof-format=lrat"));
  EXPECT_THAT(result.output, HasSubstr("--proof-format=drat"));
}

TEST(CampaignTest, DrawsNoFormatThatAnOlderSolverLacks) {
  const std::string older =
      ProgramInFolder("older", "xnf-solve",
                      "case $* in --help) exit;; *=[dl]rat*) exit 1;; esac\nexec '" +
                          ToolPath("xnf-solve") + "' \"$@\"");
  const ProcessResult result = FuzzOnCnf({"--runs=40", "--solver", older});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, HasSubstr("c 40 runs"));
}

TEST(VerifierOracleTest, ADisagreementIsAFinding) {
  const std::filesystem::path verifier =
      ProgramInFolder("doubting", "xnf-verify", "echo doubt >&2; exit 1");
  const std::filesystem::path folder = verifier.parent_path();
  std::filesystem::copy_file(ToolPath("xnf-fuzz"), folder / "xnf-fuzz");
  for (const char* tool : {"xnf-check", "xnf-solve", "xnf-trim"}) {
    std::filesystem::create_symlink(ToolPath(tool), folder / tool);
  }
  for (const auto& [formula, what] : {std::pair("p cnf 1 1\n1 0\n", "a true model"),
                                      std::pair("p cnf 1 2\n1 0\n-1 0\n", "the trimmed lrup")}) {
    ProcessOptions replay;
    replay.arguments = {folder / "xnf-fuzz", "replay", WriteScratchFile("doubted.cnf", formula)};
    const ProcessResult result = RunProcess(replay).value();
    EXPECT_EQ(result.exit_code, 1) << result.errors;
    EXPECT_THAT(result.output, HasSubstr(std::string("checker-fault: xnf-check accepts ") + what +
                                         ", but xnf-verify does not: exit code 1 (doubt)"));
  }
}

TEST(VerifierOracleTest, TheRealOneAgrees) {
  if (!std::filesystem::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  const ProcessResult result = RunTool({"xnf-fuzz", "--seed=2", "--runs=30", "--size=20",
                                        "--timeout=60", "--out", ScratchPath("verified")});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, ContainsRegex("[1-9][0-9]+ of them by xnf-verify too"));
}

TEST(CampaignTest, KeptFailuresStayMended) {
  const ProcessResult result =
      RunTool(Words{"xnf-fuzz", "replay", "--timeout=60"} +
              FilesIn(SourcePath("fuzz/failures"), {".xnf", ".cnf", ".knf", ".wcnf"}));
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
}

TEST(CampaignTest, TheLibraryAgreesWithBruteForce) {
  const ProcessResult result = RunTool({"fuzz-incremental", "--runs=1000"});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, HasSubstr("1000 runs passed"));
}

class PresetTest : public ::testing::TestWithParam<const char*> {};

TEST_P(PresetTest, AgreesWithBruteForce) {
  if (!FindOnPath(GetParam())) GTEST_SKIP() << GetParam() << " is not on PATH";
  const ProcessResult result =
      RunTool({"xnf-fuzz", "--runs=20", "--size=10", "--timeout=60", "--solver=xnf-solve",
               "--solver", GetParam(), "--out", ScratchPath("peers")});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, ContainsRegex(std::string(GetParam()) +
                                           ": [^;]* 0 unknown, 0 lists of models; [1-9]"));
}

INSTANTIATE_TEST_SUITE_P(Peers, PresetTest,
                         ::testing::Values("kissat", "cadical", "cryptominisat5", "minisat"));

TEST(CampaignTest, ShardsAndJobsDivideTheSameRuns) {
  const auto runs_of = [](const Words& more) {
    std::istringstream lines(
        RunTool(Words{"xnf-fuzz", "-v", "--runs=9", "--size=0", "--solver", FaultySolver("picky")} +
                more)
            .output);
    Words runs;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("c run ")) runs.push_back(line);
    }
    return runs;
  };
  const Words whole = runs_of({});
  EXPECT_EQ(whole.size(), 9);
  EXPECT_THAT(runs_of({"--shard=1/2", "--jobs=3"}) + runs_of({"--shard=2/2"}),
              ::testing::UnorderedElementsAreArray(whole));
}

TEST(UsageTest, NamesWhatIsWrong) {
  const std::vector<std::pair<Words, std::string>> cases = {
      {{"--solver", "no-such-solver {formula}"}, "not on PATH"},
      {{"--solver", "true"}, "needs one of {formula}"},
      {{"--solver", "cat {formula} | true"}, "needs a shell"},
      {{"--solver", "false {options} {formula}"}, "--list-options"},
      {{"--shard", "0/2"}, "from 1 to N"},
      {{"--family", "none"}, "no family is called 'none'"},
      {{"--family=wcnf", "--solver", "true {cnf}"}, "no encoding can express"},
      {{"--jobs", "0"}, "--jobs must be"},
      {{"shrink"}, "name a formula"},
      {{"replay", ScratchPath("absent.xnf")}, "absent.xnf"},
      {{"generate"}, "name a family"},
      {{"generate", "tseitin", "--vertices=7"}, "one of the two even"},
      {{"generate", "simon", "--rounds=33"}, "from 1 to 32"},
      {{"generate", "dense", "--variables=1000000"}, "would hold more than"},
  };
  for (const auto& [arguments, message] : cases) {
    const ProcessResult result = RunTool(Words{"xnf-fuzz"} + arguments);
    EXPECT_EQ(result.exit_code, 2) << message;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
}

}  // namespace
}  // namespace xnfkit::testing
