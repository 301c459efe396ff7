// Proofs with RAT steps: a lemma no longer follows from the formula, and deletions matter.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>

#include "checker/check/check.h"
#include "checker/trim/input_proof.h"
#include "common/text.h"
#include "tests/checker/trim/judges.h"
#include "tests/checker/trim/rat_problems.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using ::testing::HasSubstr;

bool HasModel(const std::string& cnf) {
  return testing::SatisfiableByBruteForce(testing::ParseFormula(cnf).clauses, kRatProblemVariables);
}

TEST_P(Judged, RandomRatProofs) {
  size_t with_rat = 0;
  for (uint64_t seed = 0; with_rat < ShareOf(200) && !HasFailure(); ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    ASSERT_LT(seed, 10'000U);
    std::mt19937_64 random(seed);
    const RatProblem problem = DrawRatProblem(random, false);
    if (!problem.proof) continue;
    const ProofFormat format = ClausalFormats()[seed % 2];
    const Translation result = Translate(problem.formula, *problem.proof, format);
    if (result.report.rat_lemmas == 0) continue;
    ++with_rat;
    ExpectAccepted(problem.formula, result.proof, format);
    EXPECT_FALSE(HasModel(result.core));
  }
}

TEST_P(Judged, OwnExportTrimmedAgain) {
  const std::string stem = testing::SourcePath("tests/data/proofs/tseitin_n30_k4");
  const std::string formula = testing::ReadFile(stem + ".cnf");
  for (const ProofFormat format : ClausalFormats()) {
    // With a small cache, gates are also deleted along the way.
    const bool is_text = format == ClausalFormats()[0];
    const Translation first =
        Translate(formula, testing::ReadFile(stem + ".lrup"),
                  is_text ? ProofFormat::kLratBinary : ProofFormat::kLrat, is_text ? 1 : 1000);
    const Translation second = ExpectTranslationAccepted(formula, first.proof, format);
    EXPECT_GT(second.report.rat_lemmas, 100U);
    EXPECT_LE(second.report.written.steps.lemmas, first.report.written.steps.lemmas);
  }
}

// A step that is wrong for the whole formula may be right for the core, so some proofs pass.
TEST(Rat, ProofsThatCheatRefuteNothingThatHasAModel) {
  const char* chosen = std::getenv("XNFKIT_MUTANTS");
  const uint64_t count = chosen != nullptr ? std::stoull(chosen) : 1500;
  uint64_t refused = 0;
  for (uint64_t seed = 0; seed < count && !HasFailure(); ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    std::mt19937_64 random(seed);
    const RatProblem problem = DrawRatProblem(random, true);
    if (!problem.proof) continue;
    const auto result = TryTranslate(problem.formula, *problem.proof, ProofFormat::kLrat);
    if (result.ok()) {
      EXPECT_FALSE(HasModel(result->core));
      ExpectStrictlyVerified(problem.formula, result->proof, ProofFormat::kLrat);
    } else {
      EXPECT_TRUE(IsWrongProof(result.status())) << result.status();
      EXPECT_FALSE(check::CheckProof(*Input::FromBytes("formula", problem.formula),
                                     *Input::FromBytes("proof", *problem.proof))
                       ->verified());
      if (HasModel(problem.formula)) ++refused;
    }
  }
  EXPECT_GT(refused, count / 10);
}

// Clause 6 clashes with the pivot 3, and so does 5, which nothing else uses.
constexpr char kRatFormula[] =
    "p cnf 4 7\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n-3 4 0\n-3 1 0\n-4 1 0\n";

TEST(Rat, DropsACandidateThatNothingUsesAndDeletesItFirst) {
  const std::string proof = "8 3 0 -5 -6 1 2 0\n9 0 8 6 3 4 0\n";
  const Translation result = ExpectTranslates(kRatFormula, proof, ProofFormat::kLrat);
  EXPECT_EQ(result.proof, "7 d 5 0\n8 3 0 -6 1 2 0\n8 d 1 2 0\n9 0 8 6 3 4 0\n");
  EXPECT_EQ(result.report.core.clauses.size(), 5U);
  EXPECT_EQ(Translate(kRatFormula, proof, ProofFormat::kDrat).proof,
            "d -3 4 0\n3 0\nd 1 2 0\nd 1 -2 0\n0\n");
}

TEST(Rat, DratDeletesAUnitOnlyIfItWouldBeACandidate) {
  const std::string formula = "p cnf 4 7\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 -4 0\n-3 0\n-3 1 0\n4 0\n";
  const std::string proof = "7 d 5 0\n8 3 0 -6 1 2 0\n9 -1 0 7 3 4 0\n10 0 8 6 9 0\n";
  const std::string drat = Translate(formula, proof, ProofFormat::kDrat).proof;
  EXPECT_THAT(drat, ::testing::StartsWith("d -3 0\n3 0\n"));
  EXPECT_THAT(drat, ::testing::Not(HasSubstr("d 4 0")));
}

TEST(Rat, NamesTheCandidateThatFails) {
  for (const auto& [step, cause] : std::vector<std::pair<std::string, std::string>>{
           {"8 3 0 0",
            "proof:1:1: step 8: the hints end without a conflict, and clause 6 is not "
            "listed as a RAT candidate"},
           {"8 3 0 -6 1 0", "step 8: the hints end without a conflict for the RAT candidate 6"},
           {"8 3 0 -5 99 -6 1 77 0", "step 8: hint 77 does not exist yet"},
           {"8 3 0 1 -6 1 2 0", "step 8: hint 1 is neither satisfied, unit nor falsified"}}) {
    const absl::Status status =
        TryTranslate(kRatFormula, step + "\n9 0 8 6 3 4 0\n", ProofFormat::kLrat).status();
    EXPECT_TRUE(IsWrongProof(status));
    EXPECT_THAT(std::string(MessageOf(status)), HasSubstr(cause));
  }
}

// Flipping the pivot would also flip the parity.
TEST(Rat, IsRefusedAmongParities) {
  const absl::Status status = TryTranslate("p xnf 2 3\n1+2 0\n2 0\n-1 2 0\n",
                                           "4 1 0 -3 2 0\n5 0 4 2 1 0\n", ProofFormat::kLrat)
                                  .status();
  EXPECT_TRUE(IsWrongProof(status));
  EXPECT_THAT(std::string(MessageOf(status)),
              HasSubstr("step 4: the hints end without a conflict, and RAT is allowed only if"));
}

TEST(Rat, StepsThatTheRefutationDoesNotNeedSuitEveryFormat) {
  const std::string proof = "7 d 5 0\n8 3 0 -6 1 2 0\n9 1 0 1 2 0\n10 0 9 8 3 4 0\n";
  for (const ProofFormat format : {ProofFormat::kLrup, ProofFormat::kTrace, ProofFormat::kLrat}) {
    EXPECT_EQ(ExpectTranslates(kRatFormula, proof, format).report.kept.lemmas, 2U);
  }
}

}  // namespace
}  // namespace xnfkit::trim
