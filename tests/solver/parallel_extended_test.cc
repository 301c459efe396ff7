// Cubes of formulas with bounds, and pieces with extended steps.
#include "formats/proof_reader.h"
#include "tests/solver/parallel_fixture.h"

namespace xnfkit::solver {
namespace {

using Numbers = std::vector<uint64_t>;
using testing::ParseClause;

class ExtendedCubes : public Cubes {
 protected:
  // Random parities over 40 variables, and a bound on how many of those are true. The lightest
  // model has kLeastWeight.
  void PrepareDecoding(int most) {
    constexpr Variable kVariables = 40;
    constexpr int kParities = 28;
    Random random(1);
    std::string text = Concat("p knf ", kVariables, " ", kParities + 1, "\nk ", kVariables - most);
    for (Variable variable = 1; variable <= kVariables; ++variable) text += Concat(" -", variable);
    text += " 0\n";
    for (int i = 0; i < kParities; ++i) {
      text += ToText(RandomLineral(random, kVariables, 15)) + " 0\n";
    }
    formula_ = WriteScratchFile(name_ + ".knf", text);
  }
  static constexpr int kLeastWeight = 9;

  void PrepareByHand(std::string_view formula) {
    formula_ = WriteScratchFile(name_ + ".knf", formula);
    fs::create_directories(folder_ + "/pieces");
    Overwrite("formula.xnf", formula);
    Overwrite("manifest.xnf", "p xnf 2 2\n-1 0\n1 0\n");
  }

  void SolveAll(std::vector<std::string> options = {}) {
    const std::string open = RunTool({"xnf-cubes", "status", folder_, "--open"}).output;
    const auto count = std::ranges::count(open, '\n');
    ASSERT_GE(count, 3);
    for (const std::string& cubes : {std::string("1"), Concat("2-", count)}) {
      std::vector<std::string> command = {"xnf-cubes", "solve", folder_, cubes};
      command.insert(command.end(), options.begin(), options.end());
      Expect(0, command);
    }
  }

  bool ProofIsExtended() const {
    const auto input = Input::Open(proof_).value();
    return OpenProof(*input, {}).value()->is_extended_trace();
  }
};

// Both pieces define variable 3, one as true and one as false, and end in a tree.
TEST_F(ExtendedCubes, GetTheirFreshVariablesRenamedApart) {
  PrepareByHand("p knf 2 2\n-1 -2 0\nk 2 1 2 0\n");
  for (const int cube : {1, 2}) {
    const uint64_t is_false = cube - 1;
    const Clause unit = ParseClause(is_false ? "-3" : "3");
    const Clause claim = ParseClause(cube == 1 ? "-1" : "1");
    FormulaFingerprint fingerprint =
        ReadFormulaFile(formula_, {.takes_weights = true}).value().summary.fingerprint;
    fingerprint.Add(claim);
    const auto piece = Output::Open(Piece(cube), {.compress = true}).value();
    const auto proof = MakeProofWriter(*piece, ProofFormat::kTrace, fingerprint, nullptr, true);
    proof->AddExtended(2, {ExtendedRule::kInput, {}, {}, Numbers{1}});
    proof->AddExtended(3, {ExtendedRule::kDefinition, ParseClause("3"), {}, Numbers{is_false}});
    proof->AddExtended(4,
                       {ExtendedRule::kTree, unit, Numbers{3}, Numbers{1, 1 - is_false, 2, 0, 1}});
    proof->AddPacked(5, Numbers{0b1000 | is_false}, {});
    proof->AddExtended(
        6, {ExtendedRule::kTree, claim, Numbers{2, 1}, Numbers{1, 0, 0, 4, 0, 1, 1, 1}});
    ASSERT_TRUE(piece->Close().ok());
  }
  ExpectMerged();
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", "--check=pieces", folder_, "1-2"}),
              AllOf(HasSubstr("cube 1: refuted before, and checked now"),
                    HasSubstr("cube 2: refuted before, and checked now")));
}

TEST_F(ExtendedCubes, TakeNoModelThatViolatesABound) {
  PrepareByHand("p knf 2 1\nk 3 2*1 1+2 0\n");
  Overwrite("pieces/1.piece", "s SATISFIABLE\nv 1 2 0\n");
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_}), HasSubstr("violates bound 1"));
  Expect(10, {"xnf-cubes", "solve", folder_, "1"});
  EXPECT_THAT(Expect(10, {"xnf-cubes", "merge", folder_, proof_}), HasSubstr("v 1 -2 0"));
}

TEST_F(ExtendedCubes, RefuteABoundInPiecesAndInSeries) {
  PrepareDecoding(kLeastWeight - 1);
  Split(4);
  SolveAll();
  ExpectMerged();
  PrepareDecoding(kLeastWeight);
  EXPECT_THAT(Expect(1, {"xnf-cubes", "split", formula_, folder_}), HasSubstr("another formula"));
}

TEST_F(ExtendedCubes, AreCheckedWhereTheyAreSolved) {
  PrepareDecoding(kLeastWeight - 1);
  Split(4);
  SolveAll({"--check=pieces"});
  Expect(20, {"xnf-cubes", "status", folder_, "--check=pieces"});
}

TEST_F(ExtendedCubes, AreDecidedByTheDriver) {
  if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  for (const int most : {kLeastWeight - 1, kLeastWeight}) {
    PrepareDecoding(most);
    Expect(most < kLeastWeight ? 20 : 10,
           {"xnf-cluster", formula_, Concat(folder_, most), "--cubes=4",
            "--solver-option=--solo-ticks=1", "--solver-option=--probe-ticks=1000"});
  }
}

TEST_F(ExtendedCubes, ConvinceTheProvedChecker) {
  if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  if (!fs::exists(testing::ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify was not built";
  for (const int most : {kLeastWeight - 1, kLeastWeight}) {
    PrepareDecoding(most);
    for (const std::string place : {"pieces", "merged"}) {
      EXPECT_THAT(Expect(most < kLeastWeight ? 20 : 10,
                         {"xnf-cluster", "--verified", "--check=" + place, "--cubes=4", formula_,
                          Concat(folder_, place, most)}),
                  HasSubstr("xnf-verify verified"));
    }
  }
}

TEST_F(ExtendedCubes, OfOtherFormulasNeedTheOptionOnce) {
  Prepare(16, 100);
  Split(4);
  Solve(1, 4);
  ExpectMerged();
  EXPECT_FALSE(ProofIsExtended());
  for (const int cube : {3, 4}) fs::remove(Piece(cube));
  Expect(0, {"xnf-cubes", "split", formula_, folder_, "--extended"});
  Solve(3, 4);
  ExpectMerged();
  EXPECT_TRUE(ProofIsExtended());
  fs::remove(folder_ + "/extended");
  EXPECT_THAT(Expect(0, {"xnf-cubes", "status", folder_}), HasSubstr("2 refuted, 2 foreign"));
  EXPECT_THAT(Expect(0, {"xnf-cubes", "solve", folder_, "3", "--extended"}),
              HasSubstr("refuted before"));
}

}  // namespace
}  // namespace xnfkit::solver
