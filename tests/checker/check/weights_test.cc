// Each kind of claim about a formula with bounds or an objective, or with an extended proof.
#include <filesystem>

#include "common/sha256.h"
#include "formats/proof_writer.h"
#include "tests/checker/check/claims.h"

namespace xnfkit::testing {
namespace {

constexpr const char* kTwoOfThree = "p knf 3 1\nk 2 1 2 3 0\n";
// The optimum is 2, with only variable 2 true.
constexpr const char* kCheapest = "h 1 2 0\n3 -1 0\n2 -2 0\n";

// That no model of it costs less than `cost`, which is at most 2.
std::string ProofOfLimit(int cost) {
  return Concat("2 l 0 0 1 ", cost, "\n3 t 0 2 1 0 8  0  0 0  4 0 1 1 2\n");
}

ProcessResult CheckOutput(std::string_view formula, std::string_view proof, std::string_view output,
                          std::vector<std::string> options = {}) {
  options.insert(options.end(), {"--model", WriteScratchFile("output", output)});
  return CheckTexts(formula, proof, options);
}

void ExpectVerified(const ProcessResult& result, const std::string& output) {
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(result.output, output) << result.errors;
}

TEST(ModelOfBounds, MustReachEachBound) {
  const std::string formula = "p knf 3 2\nk 0 0\nk 5 3*1 2*-2 2*1+3 0\n";
  ExpectVerified(CheckOutput(formula, "", "v 1 -2 3 0"), "s VERIFIED SAT\n");
  ExpectVerified(CheckOutput(formula, "", "v 1 2 -3 0"), "s VERIFIED SAT\n");
  ExpectRejected(CheckOutput(formula, "", "v -1 -2 3 0"),
                 "the model falsifies bound 2, whose true terms weigh 4 and not at least 5");
  ExpectRejected(CheckOutput(formula, "", "v 1 -2"), "cut off");
}

TEST(ModelOfBounds, IfPartialMustReachThemInEveryCompletion) {
  ExpectVerified(CheckOutput(kTwoOfThree, "", "v 1 3 0"), "s VERIFIED SAT\n");
  ExpectRejected(CheckOutput(kTwoOfThree, "", "v 1 0"), "variable 2 has no value");
  const std::string opposed = "p knf 2 1\nk 2 3*2 2*1+2 0\n";
  ExpectVerified(CheckOutput(opposed, "", "v 1 0"), "s VERIFIED SAT\n");
  ExpectRejected(CheckOutput(opposed, "", "v -1 0"), "weigh 0 and not at least 2");
  ExpectRejected(CheckOutput("p knf 2 1\nk 3 3*2 2*1+2 0\n", "", "v 1 0"), "weigh 2 and not");
}

TEST(Optimum, IsAModelThatCostsTheLeastLimit) {
  for (const char* output : {"o 3\no 2\ns OPTIMUM FOUND\nv -1 2 0\n", "v 01\n", "v -1 2\n"}) {
    ExpectVerified(CheckOutput(kCheapest, ProofOfLimit(2), output), "s VERIFIED OPTIMUM 2\n");
  }
  const std::string statistics = ScratchPath("optimum.json");
  ExpectVerified(CheckOutput(kCheapest, ProofOfLimit(1), "s OPTIMUM FOUND\nv 10\n",
                             {"--stats-json", statistics}),
                 "s VERIFIED BOUNDS 1 3\n");
  for (const char* entry : {R"("lower_bound": 1)", R"("upper_bound": 3)", R"("soft_clauses": 2)",
                            R"("extended_steps": 2)", R"("tree_nodes": 1)"}) {
    EXPECT_THAT(ReadFile(statistics), HasSubstr(entry));
  }
}

TEST(Optimum, CountsOnlyTheLimitsBeforeTheEmptyClause) {
  ExpectVerified(CheckOutput(kCheapest, "9 l 0 0 1 0\n9 0\n" + ProofOfLimit(2), "v 01"),
                 "s VERIFIED BOUNDS 0 2\n");
  ExpectVerified(CheckOutput(kCheapest, ProofOfLimit(2) + "9 l 0 0 1 0\n", "v 01"),
                 "s VERIFIED OPTIMUM 2\n");
}

TEST(Optimum, ChargesAPartialModelForWhatItLeavesOpen) {
  ExpectVerified(CheckOutput(kCheapest, ProofOfLimit(2), "v 2 0"), "s VERIFIED BOUNDS 2 5\n");
  ExpectRejected(CheckOutput(kCheapest, ProofOfLimit(2), "o 2\nv 2 0"),
                 "the model costs 5, but the last 'o' line says 2");
}

TEST(Optimum, NeedsAModelAndACompleteProof) {
  ExpectRejected(CheckOutput(kCheapest, ProofOfLimit(2), "v 00"), "falsifies clause 1");
  ExpectRejected(CheckOutput(kCheapest, ProofOfLimit(2), "s UNSATISFIABLE"), "no model");
  ExpectRejected(CheckOutput(kCheapest, ProofOfLimit(3), "v 10"), "falls short");
  ExpectRejected(CheckOutput(kCheapest, "2 l 0 0 1 2\n", "v 01"), "no empty clause");
  ExpectRefused(CheckOutput(kTwoOfThree, "1 k 0 0 1 1", "v 1 2 0"), "has no objective");
}

TEST(Optimum, MayBeUnderAssumptions) {
  const std::string proof = "2 l 0 0 1 3\n3 t -1 0 2 0 5  1  0  2 0 1\n";
  ExpectVerified(CheckOutput(kCheapest, proof, "v 10", {"--assume", "1"}),
                 "s VERIFIED OPTIMUM 3\n");
  ExpectRejected(CheckOutput(kCheapest, proof, "v 01", {"--assume", "1"}), "the assumption '1'");
  ExpectRejected(CheckOutput(kCheapest, proof, "v 10"), "no empty clause");
  ExpectRejected(CheckTexts(kCheapest, proof, {"--assume", "1"}), "the proof has a limit");
}

TEST(AnObjective, LeavesAModelAloneAModel) {
  const ProcessResult result = RunTool({"xnf-check", WriteScratchFile("formula", kCheapest),
                                        "--model", WriteScratchFile("output", "o 3\nv 10\n")});
  EXPECT_THAT(result.output, HasSubstr("c the model costs 3\n"));
  EXPECT_THAT(result.output, EndsWith("s VERIFIED SAT\n"));
  ExpectRejected(CheckOutput(kCheapest, "", "o 2\nv 10\n"), "the model costs 3");
}

TEST(AnObjective, WithoutVariablesHasTheEmptyModel) {
  const std::string formula = "p wcnf 0 1\n5 0\n";
  ExpectVerified(CheckOutput(formula, "", "o 5\nv 0\n", {"--strict"}), "s VERIFIED SAT\n");
  ExpectRejected(CheckOutput(formula, "", "o 5\nv 00\n", {"--strict"}), "sets variable 2");
}

TEST(AnObjective, IsRefutedOnlyWithoutALimit) {
  ExpectRejected(CheckTexts(kCheapest, ProofOfLimit(2), {}),
                 "it shows only that no model costs less than 2; add --model");
  ExpectVerified(CheckTexts("h 1 0\nh -1 0\n5 1 0\n", "3 0 1 2 0\n4 l 0 0 1 0\n", {}),
                 "s VERIFIED UNSAT\n");
}

TEST(AnObjective, GoesWithNeitherListsNorCubes) {
  const std::string records = ScratchPath("weighted-records");
  const std::vector<std::string> cubes = {
      "--cubes", WriteScratchFile("manifest", "p cnf 1 2\n1 0\n-1 0\n"), "--records", records};
  ExpectRefused(CheckTexts(kCheapest, ProofOfLimit(2), cubes), "--cubes says nothing about costs");
  ExpectRefused(CheckTexts(kCheapest, "", cubes), "--cubes says nothing about costs");
  EXPECT_FALSE(std::filesystem::exists(records));
  const std::vector<std::string> list = {"--solutions",
                                         WriteScratchFile("list", "s UNSATISFIABLE")};
  ExpectRefused(CheckTexts(kCheapest, ProofOfLimit(2), list), "--solutions says nothing about");
  ExpectRefused(CheckOutput(kCheapest, ProofOfLimit(2), "v 01", list), "--model does not go with");
  ExpectRefused(CheckOutput(kCheapest, ProofOfLimit(2), "v 01", cubes), "--model does not go with");
}

TEST(Weights, ArePrintedWithTheFormula) {
  ExpectVerified(
      CheckTexts("p knf 3 2\nk 2 1 2*3+2 0\nx1 2 0\n", "", {"--print-formula", "--assume", "-3"}),
      "p knf 3 3\n1+2 0\n-3 0\nk 2 1 2*2+3 0\n");
  ExpectVerified(CheckTexts(kCheapest, "", {"--print-formula"}),
                 "p wcnf 2 3 6\n6 1 2 0\n3 -1 0\n2 -2 0\n");
}

// Defines the variable as false, and derives that.
std::string DenyVariable(ClauseId id, Variable variable) {
  return Concat(id, " f ", variable, " 0 0 1 1\n", id + 1, " t -", variable, " 0 ", id,
                " 0 5  1  0  2 0 1\n");
}

TEST(Assumptions, AreRefutedByATreeButNeverDefined) {
  ExpectVerified(CheckTexts(kTwoOfThree, "1 k 0 0 1 1\n2 t 1 3 0 1 0 5  2  0  2 0 1\n",
                            {"--assume", "-1 2 -3"}),
                 "f -1 -3 0\ns VERIFIED UNSAT\n");
  ExpectRejected(CheckTexts(kTwoOfThree, DenyVariable(1, 7), {"--assume", "7"}),
                 "variable 7 is not fresh");
}

TEST(ListOfBounds, HoldsModelsThatReachThem) {
  const std::string formula = "p knf 2 1\nk 2 2*1 2 0\n";
  // The blocking clauses are 1 and 2.
  const std::string proof = "3 k 0 0 1 1\n4 t 1 0 3 1 2 0 13  0  0 0 0  3  2 0 1  4 1 1 2 1\n";
  const auto check_list = [&](const std::string& steps, const std::string& list) {
    return CheckTexts(formula, steps, {"--solutions", WriteScratchFile("list", list)});
  };
  ExpectVerified(check_list(proof, "v 1 2 0\nv 1 -2 0\n"), "s VERIFIED 2 SOLUTIONS\n");
  ExpectRejected(check_list(proof, "v 1 2 0\nv -1 2 0\n"), "model 2 falsifies bound 1");
  ExpectRejected(check_list(proof, "v 1 2 0\n"), "premise 2 (id 2) is not live");
}

// A trace that takes up bound 1 as `id`, and then has this tree.
std::string TraceWithTree(ClauseId id, const Words& table, const std::vector<ClauseId>& ids,
                          const std::vector<uint64_t>& numbers) {
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = true});
  const auto writer = MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, nullptr, true);
  writer->AddExtended(id, {.rule = ExtendedRule::kInput, .numbers = std::vector<uint64_t>{1}});
  writer->AddExtended(id + 1, {ExtendedRule::kTree, Embed(table, Embedding::kAsIs), ids, numbers});
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

TEST(ListOfBounds, GivesATreeTheBlockingClausesThatItNames) {
  const std::string formula = "p knf 2 1\nk 2 2*1 2 0\n";
  const std::vector<std::string> list = {"--solutions",
                                         WriteScratchFile("list", "v 1 2 0\nv 1 -2 0\n")};
  const std::vector<uint64_t> numbers = {0, 0, 0, 0, 3, 2, 0, 1, 4, 1, 1, 2, 1};
  ExpectVerified(CheckTexts(formula, TraceWithTree(1000, {2}, {1000, 1, 2}, numbers), list),
                 "s VERIFIED 2 SOLUTIONS\n");
  ExpectRejected(CheckTexts(formula, TraceWithTree(2, {2}, {2, 1, 2}, numbers), list),
                 "its id is taken");
}

TEST(Projection, IsNeverDefined) {
  for (const char* formula : {"p cnf 2 1\n1 0\n", "p cnf 9 1\nc ind 1 2 0\n1 0\n"}) {
    for (const char* list : {"v 1 -2 0\n", "s UNSATISFIABLE\n"}) {
      ExpectRejected(
          CheckTexts(formula, DenyVariable(3, 2), {"--solutions", WriteScratchFile("list", list)}),
          "variable 2 is not fresh");
    }
  }
}

TEST(VariablesOfASystem, AreNeverDefinedNorItsProducts) {
  // It has no clause, so only the encoding tells which variables are taken.
  SystemEncoding encoding;
  encoding.system_variables = 2;
  encoding.products.Add(Embed({2, 4}, Embedding::kAsIs));
  const auto define = [&](PackedLineral variable) {
    std::string bytes;
    const auto output = Output::ToString(&bytes, {.compress = true});
    MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt, &encoding, true)
        ->AddExtended(1, {.rule = ExtendedRule::kDefinition,
                          .linerals = Embed({PackedLineral{1} << variable}, Embedding::kAsIs),
                          .numbers = std::vector<uint64_t>{1}});
    EXPECT_TRUE(output->Close().ok());
    return bytes;
  };
  const std::string system = "x0*x1 + 1\n";
  ExpectRejected(CheckTexts(system, define(2), {}), "variable 2 is not fresh");
  ExpectRejected(CheckTexts(system, define(3), {}), "variable 3 is not fresh");
  ExpectRejected(CheckTexts(system, define(4), {}), "valid so far");
  ExpectRejected(
      CheckTexts(system, DenyVariable(1, 3), {"--encoding", WriteScratchFile("head", define(4))}),
      "variable 3 is not fresh");
}

class CubesOfBounds : public ::testing::Test {
 protected:
  static constexpr const char* kFormula = "p knf 3 2\nx1 2 0\nk 4 2*1 2*2 3 0\n";
  // Each cube is refuted through a definition of the first free variable.
  static constexpr const char* kPiece =
      "2 k 0 0 1 1\n"
      "3 f 4 1 2 0 0 3 2 1 1\n"
      "4 t 4 0 2 3 0 8  1  0 1  4 0 1 1 2\n"
      "5 t 1 0 3 4 0 8  1  0 0  4 0 1 1 2\n"
      "6 t 2 0 2 0 5  1  0  2 0 1\n"
      "7 -1 0 6 1 0\n";

  void SetUp() override { std::filesystem::remove_all(records_); }

  ProcessResult Check(std::string_view formula, std::string_view piece,
                      std::vector<std::string> options = {}) {
    options.insert(options.end(), {"--cubes", manifest_, "--records", records_});
    return CheckTexts(formula, piece, options);
  }

  const std::string records_ = ScratchPath("bound-records");
  std::string manifest_ = WriteScratchFile("manifest", "p cnf 1 2\n1 0\n-1 0\n");
};

TEST_F(CubesOfBounds, GetRecordsThatCoverTheBounds) {
  ExpectVerified(Check(kFormula, kPiece), "s VERIFIED 2 CUBES\n");
  ExpectVerified(Check(kFormula, ""), "s VERIFIED UNSAT\n");
  EXPECT_THAT(ReadFile(records_ + "/1.record"),
              HasSubstr(Sha256().Add("1+2 0\nk 4 2*1 2*2 3 0\n").Finish()));
  for (const char* other : {"p knf 3 2\nx1 2 0\nk 3 2*1 2*2 3 0\n",
                            "p knf 3 2\nx1 2 0\nk 4 2*1 2*2 2*3 0\n", "p cnf 3 1\nx1 2 0\n"}) {
    EXPECT_EQ(Check(other, "").output, "o 1 foreign\no 2 foreign\ns NOT VERIFIED\n");
  }
}

TEST_F(CubesOfBounds, HaveNoDefinedVariable) {
  manifest_ = WriteScratchFile("manifest", "p cnf 4 2\n4 0\n-4 0\n");
  ExpectRejected(Check(kTwoOfThree, DenyVariable(1, 4)), "variable 4 is not fresh");
  EXPECT_TRUE(std::filesystem::is_empty(records_));
}

TEST_F(CubesOfBounds, AreConfirmedByTheVerifier) {
  if (!std::filesystem::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  ExpectVerified(Check(kFormula, kPiece, {"--verified"}), "s VERIFIED 2 CUBES\n");
  ExpectVerified(Check(kFormula, "", {"--verified"}), "s VERIFIED UNSAT\n");
}

}  // namespace
}  // namespace xnfkit::testing
