// Proofs that take a cube's literals as unit clauses, as in cube-and-conquer.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "common/text.h"
#include "formats/assumptions.h"
#include "tests/checker/drat/specimens.h"
#include "tests/support/support.h"

namespace xnfkit::testing::drat {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

// It has no model with 3 and 4 true, and the proof's one lemma needs both.
constexpr const char* kGuarded = "p cnf 5 4\n-3 1 2 0\n-4 1 -2 0\n-3 -1 2 0\n-3 -1 -2 0\n";
constexpr const char* kGuardedProof = "1 0\n0\n";

check::Options Assuming(const std::string& cube, bool forward, bool strict = false) {
  return {.strict = strict,
          .format = ProofFormat::kDrat,
          .forward = forward,
          .assumptions = ParseAssumptions(cube).value()};
}

std::string CubeText(const Literals& cube) {
  std::string text;
  for (const int32_t literal : cube) text += Concat(literal, " ");
  return text;
}

Cnf WithUnits(Cnf formula, const Literals& cube) {
  for (const int32_t literal : cube) formula.push_back({literal});
  return formula;
}

TEST(CubeUnits, ServeAsHintsOnlyWhereTheyAreAssumed) {
  for (const bool forward : {false, true}) {
    for (const char* cube : {"3 4", "4 5 3 3", "3 1+2 4"}) {
      EXPECT_EQ(Check(kGuarded, kGuardedProof, Assuming(cube, forward, true)).summary, "verified");
    }
    for (const char* cube : {"3", "4", "3 -4", "-3 4", "3 4+5", "0"}) {
      EXPECT_FALSE(Check(kGuarded, kGuardedProof, Assuming(cube, forward)).verified()) << cube;
    }
  }
}

TEST(CubeUnits, OnlyThoseThatAreUsedFail) {
  const std::string formula = WriteScratchFile("guarded.cnf", kGuarded);
  EXPECT_EQ(RunTool({"xnf-check", "-q", formula, "-", "--assume", "4 5 3"}, kGuardedProof).output,
            "f 4 3 0\ns VERIFIED UNSAT\n");
}

TEST(CubeUnits, AWrongLemmaIsNamedRatherThanOneThatNeedsThem) {
  const std::string formula = "p cnf 6 5\n-3 1 2 0\n-4 1 -2 0\n-1 5 6 0\n-5 6 0\n-5 -6 0\n";
  for (const bool forward : {false, true}) {
    EXPECT_THAT(Check(formula, "1 0\n5 0\n0\n", Assuming("3 4", forward)).summary,
                HasSubstr("proof:2:1: wrong step 2"));
  }
}

// The unit -1 contradicts the RAT lemma 1, so only the reading without units passes.
TEST(CubeUnits, AreLeftOutIfAProofRefutesTheFormulaWithRatOnTheirVariable) {
  const std::string formula =
      "p cnf 4 8\n2 3 4 0\n2 3 -4 0\n2 -3 4 0\n2 -3 -4 0\n"
      "-2 3 4 0\n-2 3 -4 0\n-2 -3 4 0\n-2 -3 -4 0\n";
  const std::string proof = "1 0\n2 3 0\n2 0\n3 0\n0\n";
  for (const bool forward : {false, true}) {
    EXPECT_EQ(Check(formula, proof, Assuming("-1", forward, true)).summary, "verified");
    EXPECT_FALSE(Check("p cnf 2 1\n1 2 0\n", "1 0\n0\n", Assuming("-1", forward)).verified());
  }
}

// Gives clauses of a refuted formula the negation of some literals, which the cube then removes.
Literals HideBehindCube(Specimen& specimen, Random& random) {
  Literals cube;
  for (size_t count = 1 + random() % 2; count > 0; --count) {
    const auto variable = static_cast<int32_t>(1 + random() % kMaxVariables);
    cube.push_back(random() % 2 == 0 ? variable : -variable);
  }
  for (Literals& clause : specimen.formula) {
    if (random() % 4 == 0) clause.push_back(-cube[random() % cube.size()]);
  }
  return cube;
}

TEST(CubeUnits, NoCubeWithAModelIsRefutedAndNoValidProofRefused) {
  const char* wanted = std::getenv("XNFKIT_MUTANTS");
  const size_t count = wanted == nullptr ? 600 : std::stoul(wanted);
  size_t needed_cube = 0;
  size_t had_model = 0;
  size_t used_rat = 0;
  for (size_t seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Specimen specimen = RandomSpecimen(random);
    Literals cube = HideBehindCube(specimen, random);
    if (seed % 4 == 1) cube.back() *= -1;
    if (seed % 4 == 2) MutateProof(specimen.proof, random);
    const bool strict = random() % 2 == 0;
    const Cnf with_units = WithUnits(specimen.formula, cube);
    const bool is_valid = ReferenceAccepts(with_units, specimen.proof, strict);
    const bool has_model = Satisfiable(with_units);
    const std::string formula = FormulaText(specimen.formula);
    for (const bool forward : {false, true}) {
      check::Options options = Assuming(CubeText(cube), forward, strict);
      std::string lrat;
      const Result result =
          Check(formula, ProofBytes(specimen.proof, ProofFormat::kDrat), options, &lrat);
      ASSERT_THAT(result.summary, Not(HasSubstr("internal")));
      ASSERT_FALSE(has_model && result.verified());
      ASSERT_TRUE(result.verified() || !is_valid) << forward << result.summary;
      if (!result.verified()) continue;
      options.format = ProofFormat::kLratBinary;
      ASSERT_EQ(Check(formula, lrat, options).summary, "verified");
      used_rat += result.statistics.rat_lemmas > 0 && Satisfiable(specimen.formula);
    }
    needed_cube += is_valid && Satisfiable(specimen.formula);
    had_model += has_model;
  }
  EXPECT_GT(needed_cube, count / 20);
  EXPECT_GT(had_model, count / 20);
  EXPECT_GT(used_rat, count / 100);
}

class CubeRecords : public ::testing::Test {
 protected:
  ProcessResult Run(std::vector<std::string> options, const std::string& proof = "") {
    options.insert(options.begin(),
                   {"xnf-check", "-q", formula_, "--cubes", manifest_, "--records", records_});
    return RunTool(options, proof);
  }

  const std::string formula_text_ =
      "p cnf 3 8\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n"
      "-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n";
  std::string formula_ = WriteScratchFile("eight.cnf", formula_text_);
  const std::string manifest_ = WriteScratchFile("manifest", "p cnf 3 2\n-1 0\n1 0\n");
  const std::string records_ =
      ScratchPath(::testing::UnitTest::GetInstance()->current_test_info()->name());
};

TEST_F(CubeRecords, AProofForEachCubeCompletesTheCover) {
  EXPECT_EQ(Run({"-", "--only", "1"}, "2 0\n0\n").output, "s VERIFIED 1 CUBES\n");
  EXPECT_EQ(Run({}).output, "o 2 missing\ns NOT VERIFIED\n");
  EXPECT_EQ(Run({"-", "--only", "2"}, "-3 0\n").output, "s VERIFIED 1 CUBES\n");
  EXPECT_EQ(Run({}).output, "s VERIFIED UNSAT\n");
}

TEST_F(CubeRecords, TheVerifierConfirmsSuchAProof) {
  if (!std::filesystem::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  for (const char* number : {"1", "2"}) {
    EXPECT_EQ(Run({"-", "--only", number, "--verified"}, "2 0\n0\n").output,
              "s VERIFIED 1 CUBES\n");
  }
  EXPECT_EQ(Run({"--verified"}).output, "s VERIFIED UNSAT\n");
}

TEST_F(CubeRecords, AProofOfAnotherCubeMakesNone) {
  formula_ =
      WriteScratchFile("half.cnf", "p cnf 3 4\n-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n");
  EXPECT_EQ(Run({"-", "--only", "2"}, "2 0\n0\n").output, "o 2\ns NOT VERIFIED\n");
  const ProcessResult both = Run({"-"}, "2 0\n0\n");
  EXPECT_EQ(both.output, "o 1\no 2\ns NOT VERIFIED\n");
  EXPECT_THAT(both.errors, HasSubstr("name that cube with --only"));
  EXPECT_EQ(Run({}).output, "o 1 missing\no 2 missing\ns NOT VERIFIED\n");
}

TEST_F(CubeRecords, ADerivationFromTheFormulaNeedsNoOnly) {
  formula_ =
      WriteScratchFile("half.cnf", "p cnf 3 4\n-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n");
  EXPECT_EQ(Run({"-"}, "-1 -1 2 0\n-1 0\n").output, "o 2\ns NOT VERIFIED\n");
  EXPECT_EQ(Run({}).output, "o 2 missing\ns NOT VERIFIED\n");
}

TEST_F(CubeRecords, CadicalsProofsCompleteTheCover) {
  if (!FindOnPath("cadical")) GTEST_SKIP() << "cadical is not on PATH";
  for (const auto& [number, unit] : {std::pair("1", "1 0\n"), {"2", "-1 0\n"}}) {
    ProcessOptions solver;
    const std::string piece = Concat("p cnf 3 9", formula_text_.substr(9), unit);
    solver.arguments = {"cadical", "-q", WriteScratchFile("piece.cnf", piece),
                        ScratchPath("piece")};
    ASSERT_EQ(RunProcess(solver).value().exit_code, 20);
    EXPECT_EQ(Run({ScratchPath("piece"), "--only", number}).output, "s VERIFIED 1 CUBES\n");
  }
  EXPECT_EQ(Run({}).output, "s VERIFIED UNSAT\n");
}

}  // namespace
}  // namespace xnfkit::testing::drat
