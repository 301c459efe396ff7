// xnf-certify on KNF and WCNF, and what it does about extended proofs.
#include "tests/checker/certify/run_certify.h"

namespace xnfkit::testing {
namespace {

using ::testing::ContainsRegex;

// The optimum is 3.
constexpr char kCosts[] = "h 1 2 0\n3 -1 0\n5 -2 0\n";
constexpr char kProvesThree[] = R"(2 l 0 0 1 3\n3 t 1 0 2 1 0 12 0 0 0 1 2 0 1 4 0 1 1 5\n)";
constexpr char kBest[] = R"(o 3\ns OPTIMUM FOUND\nv 10\n)";
constexpr char kWorse[] = R"(o 5\ns SATISFIABLE\nv -1 2 0\n)";

ProcessResult CertifyClaim(const std::string& proof, const std::string& output, int exit_code,
                           std::vector<std::string> more = {}) {
  const std::string solver =
      FakeSolver(Concat("printf '", proof, "' > $proof; printf '", output, "'; exit ", exit_code));
  more.insert(more.end(), {"-q", WriteScratchFile("costs.wcnf", kCosts), "--solver", solver});
  return Certify(more);
}

TEST(Weights, AVerifiedOptimumExitsWith30AndCanBeCheckedAgain) {
  const std::string kept = ScratchPath("kept");
  const std::string json = ScratchPath("optimum.json");
  const ProcessResult result = CertifyClaim(
      kProvesThree, kBest, 30, {"--proof", kept, "--stats-json", json, "--expect=sat"});
  EXPECT_EQ(result.exit_code, 30) << result.errors;
  EXPECT_EQ(result.output, "c least cost 3\no 3\ns OPTIMUM FOUND\nv 1 -2 0\n");
  EXPECT_THAT(ReadFile(json), AllOf(ContainsRegex(R"("verdict": *"OPTIMUM FOUND")"),
                                    ContainsRegex(R"("lower_bound": *3,)")));
  EXPECT_EQ(
      RunTool({"xnf-check", "-q", ScratchPath("costs.wcnf"), kept, "--model", "-"}, result.output)
          .output,
      "s VERIFIED OPTIMUM 3\n");
}

TEST(Weights, AStoppedRunHasItsBoundsVerified) {
  const ProcessResult result = CertifyClaim(kProvesThree, kWorse, 10);
  EXPECT_EQ(result.exit_code, 10) << result.errors;
  EXPECT_EQ(result.output, "c least cost from 3 to 5\no 5\ns SATISFIABLE\nv -1 2 0\n");

  const ProcessResult unproved = CertifyClaim("", kWorse, 10);
  EXPECT_EQ(unproved.exit_code, 10) << unproved.errors;
  EXPECT_EQ(unproved.output, "s SATISFIABLE\nv -1 2 0\n");
  EXPECT_THAT(unproved.errors, HasSubstr("no bounds on the cost are certified"));
}

TEST(Weights, EveryClaimBeyondTheProofIsRejected) {
  const std::vector<std::tuple<std::string, std::string, int, std::string>> cases = {
      {kProvesThree, kWorse, 30, "claims that 5 is the least cost"},
      {kProvesThree, R"(s OPTIMUM FOUND\nv 01\n)", 0, "proves only that none is below 3"},
      {"", kBest, 30, "empty clause"},
      {R"(2 l 0 0 1 5\n3 t 1 0 2 1 0 12 0 0 0 1 2 0 1 4 0 1 1 5\n)", kWorse, 10, "step 3"},
      {kProvesThree, R"(o 3\ns OPTIMUM FOUND\nv 01\n)", 30, "5"},
      {kProvesThree, R"(s OPTIMUM FOUND\nv 00\n)", 30, "clause"},
      {kProvesThree, R"(s UNSATISFIABLE\n)", 20, "--model"},
      {kProvesThree, kBest, 20, "claims both verdicts"},
  };
  for (const auto& [proof, output, exit_code, cause] : cases) {
    const ProcessResult result = CertifyClaim(proof, output, exit_code);
    EXPECT_EQ(result.exit_code, 1) << output;
    EXPECT_EQ(result.output, "s NOT VERIFIED\n") << output;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
}

void ExpectAFolderCertified(const std::string& mode) {
  WriteAsNamed("weights/bound.knf", "p knf 3 2\nx1 2 0\nk 3 1 2 3 0\n");
  WriteAsNamed("weights/costs.wcnf.gz", kCosts);
  WriteAsNamed("weights/hard.wcnf", "p wcnf 2 3 9\n9 1 0\n9 -1 0\n3 2 0\n");
  for (const auto& [assumed, cost] : {std::pair("0", "3"), std::pair("-1", "5")}) {
    const ProcessResult result =
        Certify({ScratchPath("weights"), mode, Concat("--assume=", assumed)});
    EXPECT_EQ(result.exit_code, 0) << result.errors;
    EXPECT_THAT(result.output,
                AllOf(ContainsRegex("UNSATISFIABLE[^\n]*bound.knf"),
                      ContainsRegex(Concat("OPTIMUM FOUND[^\n]*gz  .least cost ", cost)),
                      ContainsRegex("UNSATISFIABLE[^\n]*hard.wcnf"), HasSubstr("3 certified")));
  }
}

TEST(Weights, OurSolverIsCertifiedOnAFolder) { ExpectAFolderCertified("--strict"); }

TEST(Weights, AndByTheVerifiedChecker) {
  if (!fs::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  ExpectAFolderCertified("--verified");
}

TEST(Weights, AnOptimumIsNoClaimWithoutAnObjective) {
  const ProcessResult result = Certify(
      {"-q", "-", "--solver", FakeSolver("echo s OPTIMUM FOUND; echo v -1 2 0; exit 30")}, kSat);
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_EQ(result.output, "");
}

TEST(Weights, ASolverOfCnfGetsNone) {
  for (const char* formula : {kCosts, "p knf 2 1\nk 2 1 2 0\n"}) {
    const ProcessResult result = Certify({"-", "--solver", "true {cnf} {drat}"}, formula);
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.errors, HasSubstr("it has bounds or weights"));
  }
}

TEST(Weights, OnlyAProofThatIsNotKeptIsExtendedUnasked) {
  const std::string log = ScratchPath("arguments");
  const std::string solver = FakeProgram(
      "recent/xnf-solve", Concat("[ $1 = --help ] && echo --partial-model --extended && exit\n",
                                 "echo \"$@\" > '", log, "'"));
  const auto is_extended = [&](std::vector<std::string> more) {
    more.insert(more.end(), {"-", "--solver", solver});
    EXPECT_EQ(Certify(more, kSat).exit_code, 0);
    return ReadFile(log).find("--extended") != std::string::npos;
  };
  EXPECT_TRUE(is_extended({}));
  EXPECT_FALSE(is_extended({"--proof", ScratchPath("unused")}));
  EXPECT_TRUE(is_extended({"--proof", ScratchPath("unused"), "--extended"}));
  EXPECT_FALSE(is_extended({"--solver-options=--proof-format=lrat"}));
  EXPECT_THAT(Certify({"-", "--extended", "--solver", "true {cnf} {drat}"}, kSat).errors,
              HasSubstr("--extended is for xnf-solve"));
}

}  // namespace
}  // namespace xnfkit::testing
