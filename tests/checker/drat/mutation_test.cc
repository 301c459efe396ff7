// Both directions against the naive reference and the truth table, on valid and damaged proofs.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>

#include "tests/checker/drat/specimens.h"

namespace xnfkit::testing::drat {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr size_t kMutantsPerProof = 20;

size_t MutantCount() {
  const char* wanted = std::getenv("XNFKIT_MUTANTS");
  return wanted == nullptr ? 2000 : std::stoul(wanted);
}

ProofFormat FormatFor(size_t number) {
  return number % 2 == 0 ? ProofFormat::kDrat : ProofFormat::kDratBinary;
}

std::string AsText(const Specimen& specimen) {
  return FormulaText(specimen.formula) + "\n" + ProofBytes(specimen.proof, ProofFormat::kDrat);
}

// One that the backward check needs a RAT step for.
Specimen SpecimenWithRat(Random& random) {
  while (true) {
    Specimen specimen = RandomSpecimen(random);
    const Result result =
        Check(FormulaText(specimen.formula), ProofBytes(specimen.proof, ProofFormat::kDrat));
    if (result.statistics.rat_lemmas > 0 || !result.verified()) return specimen;
  }
}

TEST(Completeness, ValidProofsAreDetectedAndVerifiedAndSoIsTheirLrat) {
  for (size_t seed = 0; seed < MutantCount() / 10; ++seed) {
    Random random(seed);
    const Specimen valid = RandomSpecimen(random);
    ASSERT_TRUE(ReferenceAccepts(valid.formula, valid.proof, true)) << AsText(valid);
    const std::string formula = FormulaText(valid.formula);
    for (const bool forward : {false, true}) {
      std::string lrat;
      const Result result = Check(formula, ProofBytes(valid.proof, FormatFor(seed)),
                                  {.strict = true, .format = {}, .forward = forward}, &lrat);
      ASSERT_EQ(result.summary, "verified") << AsText(valid) << forward;
      ASSERT_EQ(result.statistics.format, FormatFor(seed));
      const Result again = Check(formula, lrat, {.strict = true, .format = {}});
      ASSERT_EQ(again.summary, "verified") << AsText(valid) << forward;
      ASSERT_EQ(again.statistics.format, ProofFormat::kLratBinary) << AsText(valid);
      ASSERT_EQ(again.statistics.last_lemma_id, valid.formula.size() + again.statistics.lemmas);
    }
  }
}

TEST(Mutation, NoSatisfiableFormulaIsRefutedAndNoValidProofRefused) {
  const size_t mutant_count = MutantCount();
  size_t valid_count = 0;
  size_t satisfiable_count = 0;
  size_t only_backward_count = 0;
  for (size_t seed = 0; seed < mutant_count / kMutantsPerProof; ++seed) {
    Random random(seed);
    const Specimen original = SpecimenWithRat(random);
    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      Specimen mutant = original;
      for (uint64_t changes = 1 + random() % 3 / 2; changes > 0; --changes) {
        MutateProof(mutant.proof, random);
      }
      if (i % 3 != 0) MutateFormula(mutant.formula, random);
      const bool strict = random() % 4 == 0;
      const std::string formula = FormulaText(mutant.formula);
      const std::string proof = ProofBytes(mutant.proof, FormatFor(i));
      const Result backward = Check(formula, proof, {.strict = strict, .format = FormatFor(i)});
      const Result forward =
          Check(formula, proof, {.strict = strict, .format = FormatFor(i), .forward = true});
      const bool is_valid = ReferenceAccepts(mutant.formula, mutant.proof, strict);
      const bool is_satisfiable = Satisfiable(mutant.formula);
      ASSERT_FALSE(is_satisfiable && (backward.verified() || forward.verified())) << AsText(mutant);
      ASSERT_EQ(forward.verified(), is_valid) << AsText(mutant) << forward.summary;
      ASSERT_TRUE(backward.verified() || !is_valid) << AsText(mutant) << backward.summary;
      // The kernel would catch a wrong search, but should never have to.
      ASSERT_THAT(backward.summary + forward.summary, Not(HasSubstr("internal"))) << AsText(mutant);
      ASSERT_TRUE(backward.outcome && forward.outcome) << AsText(mutant);
      valid_count += is_valid;
      satisfiable_count += is_satisfiable;
      only_backward_count += backward.verified() && !is_valid;
    }
  }
  std::cout << satisfiable_count << " mutants had a satisfiable formula; " << valid_count
            << " were valid, and " << only_backward_count << " more in the steps that are used\n";
  EXPECT_GT(satisfiable_count, mutant_count / 4);
  EXPECT_GT(valid_count, mutant_count / 20);
  EXPECT_GT(only_backward_count, 0);
}

TEST(Mutation, DamagedBytesGetAVerdictAndRefuteNoSatisfiableFormula) {
  for (size_t seed = 0; seed < MutantCount() / kMutantsPerProof / 4; ++seed) {
    Random random(seed);
    Specimen specimen = SpecimenWithRat(random);
    while (!Satisfiable(specimen.formula)) MutateFormula(specimen.formula, random);
    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      std::string proof = ProofBytes(specimen.proof, FormatFor(i));
      proof[random() % proof.size()] ^= static_cast<char>(1 << random() % 8);
      if (i % 5 == 0) proof.erase(random() % proof.size(), 1 + random() % 4);
      const Result result =
          Check(FormulaText(specimen.formula), proof, {.format = {}, .forward = i % 4 < 2});
      ASSERT_TRUE(result.outcome && !result.verified()) << AsText(specimen) << result.summary;
      ASSERT_THAT(result.summary, Not(HasSubstr("internal")));
    }
  }
}

TEST(Mutation, NoPrefixIsAcceptedUnderStrict) {
  Random random(1);
  const Specimen specimen = SpecimenWithRat(random);
  for (const ProofFormat format : {ProofFormat::kDrat, ProofFormat::kDratBinary}) {
    const std::string proof = ProofBytes(specimen.proof, format);
    for (size_t length = 0; length < proof.size() - proof.ends_with('\n'); ++length) {
      const Result result = Check(FormulaText(specimen.formula), proof.substr(0, length),
                                  {.strict = true, .format = {}});
      EXPECT_TRUE(result.outcome && !result.verified()) << length << ": " << result.summary;
    }
  }
}

}  // namespace
}  // namespace xnfkit::testing::drat
