// The checker against the naive reference, on valid extended proofs and on damaged ones.
#include <array>
#include <iostream>
#include <map>

#include "tests/checker/check/claims.h"
#include "tests/checker/check/extended_specimens.h"

namespace xnfkit::testing {
namespace {

// Rejections are explained too, so that the explanation meets every kind of damage.
std::string VerdictLineOf(const ExtendedSpecimen& specimen, Embedding embedding, bool strict) {
  const ExtendedFiles files = Write(specimen, embedding);
  const auto formula = Input::FromBytes("formula", files.formula);
  const auto proof = Input::FromBytes("proof", files.proof);
  const check::Options options = {.strict = strict, .format = specimen.format, .explain = true};
  const absl::StatusOr<check::Report> report =
      files.model.empty()
          ? check::CheckProof(*formula, *proof, options)
          : check::CheckOptimum(*formula, *proof, *Input::FromBytes("model", files.model), options);
  if (!report.ok()) return report.status().ToString();
  if (!report->verified()) return "s NOT VERIFIED\n";
  if (files.model.empty()) return "s VERIFIED UNSAT\n";
  const Weight lower = report->lower_bound.value();
  const Weight upper = report->upper_bound.value();
  return lower == upper ? Concat("s VERIFIED OPTIMUM ", upper, "\n")
                        : Concat("s VERIFIED BOUNDS ", lower, " ", upper, "\n");
}

TEST(ExtendedMutants, AreJudgedAsByTheReferenceAndShowNothingFalse) {
  constexpr std::array kRuleFormats = {ProofFormat::kTrace, ProofFormat::kLrup,
                                       ProofFormat::kLrupBinary};
  constexpr size_t kMutantsPerProof = 20;
  const size_t count = CaseCount(6000);
  // By the start of the verdict.
  std::map<std::string, size_t> verdicts;
  std::map<char, size_t> rules;
  for (size_t seed = 0; seed < count / kMutantsPerProof; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ExtendedSpecimen valid = RandomExtendedSpecimen(kRuleFormats[seed % 3], random);
    ASSERT_TRUE(JudgeExtended(valid, /*strict=*/true).complete) << TextOf(valid);
    for (const RuleStep& step : valid.proof) ++rules[step.rule];
    const auto embedding = static_cast<Embedding>(seed % kEmbeddingCount);
    ASSERT_EQ(VerdictLineOf(valid, embedding, true), ExpectedVerdict(valid, true)) << TextOf(valid);
    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      ExtendedSpecimen mutant = valid;
      for (size_t changes = 1 + i % 3 / 2; changes > 0; --changes) Mutate(mutant, random);
      ASSERT_TRUE(ShowsNothingFalse(mutant)) << TextOf(mutant);
      for (const bool strict : {false, true}) {
        const std::string verdict = VerdictLineOf(mutant, embedding, strict);
        ASSERT_EQ(verdict, ExpectedVerdict(mutant, strict)) << TextOf(mutant) << strict;
        if (!strict) ++verdicts[verdict.substr(0, verdict.find_first_of("0123456789\n"))];
      }
    }
  }
  for (const auto& [verdict, times] : verdicts) std::cout << times << " times " << verdict << "\n";
  EXPECT_EQ(verdicts.size(), 4);
  EXPECT_EQ(rules.size(), 7);
  EXPECT_GT(verdicts["s NOT VERIFIED"], count / 3);
  EXPECT_LT(verdicts["s NOT VERIFIED"], count * 9 / 10);
}

}  // namespace
}  // namespace xnfkit::testing
