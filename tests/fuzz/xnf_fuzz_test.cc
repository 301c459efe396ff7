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
    const Words formulas = FilesIn(out_, {".xnf", ".cnf"});
    const Words scripts = FilesIn(out_, {".sh"});
    ASSERT_EQ(formulas.size(), 1);
    ASSERT_EQ(scripts.size(), 1);
    text_ = ReadFile(formulas[0]);
    formula_ = ParseFormula(text_);

    ProcessOptions replay;
    replay.arguments = {"sh", scripts[0]};
    const ProcessResult again = RunProcess(replay).value();
    EXPECT_EQ(again.exit_code, 1) << again.errors;
    EXPECT_THAT(again.output, HasSubstr(": " + kind + ": "));
  }

  void CatchInCampaign(const std::string& kind, const std::string& solver, const Words& more = {}) {
    Catch(kind, Words{"--solver", solver, "--size=10", "--family=sparse"} + more);
  }

  // A name that a shell would misread.
  const std::string out_ =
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

TEST(CampaignTest, OurToolsPassAShortCampaign) {
  const ProcessResult result = RunTool(
      {"xnf-fuzz", "--runs=200", "--size=50", "--timeout=60", "--out", ScratchPath("campaign")});
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_THAT(result.output, ContainsRegex("[1-9][0-9]+ proofs translated\nc 200 runs"));
}

TEST(CampaignTest, KeptFailuresStayMended) {
  const ProcessResult result = RunTool(Words{"xnf-fuzz", "replay", "--timeout=60"} +
                                       FilesIn(SourcePath("fuzz/failures"), {".xnf", ".cnf"}));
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
