// xnf-check --assume, against brute force and as a process.
#include "formats/assumptions.h"

#include <algorithm>
#include <array>

#include "tests/checker/check/claims.h"

namespace xnfkit::testing {
namespace {

constexpr std::string_view kChain = "p xnf 4 2\n-1 2+3 0\n-2+3 4 0\n";
constexpr std::string_view kChainProof = "3 -1 4 0 1 2 0\n";

// The assignments under which the assumptions that the report names are true.
Points Fitting(const check::Report& report, const Words& assumed, Embedding embedding) {
  Words failed;
  const std::vector<Lineral> linerals = LineralsOf(assumed, embedding);
  for (const Lineral& lineral : report.failed) {
    failed.push_back(assumed.at(std::ranges::find(linerals, lineral) - linerals.begin()));
  }
  return Falsifying(Negated(failed));
}

TEST(Assumptions, NoMutantIsVerifiedWhileItsFailedAssumptionsHaveAModel) {
  constexpr std::array kProofFormats = {ProofFormat::kTrace, ProofFormat::kLrup,
                                        ProofFormat::kLrat};
  size_t verified = 0;
  size_t misled_by_rat = 0;
  size_t rejected_mutants = 0;
  for (size_t seed = 0; seed < CaseCount(4000) / 4; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ProofFormat format = kProofFormats[seed % kProofFormats.size()];
    const bool plain = format == ProofFormat::kLrat;
    const Embedding embedding = random() % 2 == 0 ? Embedding::kAsIs : Embedding::kSpread;
    Specimen specimen{format, RandomClauses(5, plain, random), {}};
    Words assumed(1 + random() % 4);
    for (PackedLineral& lineral : assumed) lineral = RandomLineral(5, plain, random);
    ProveGoals(specimen, {Negated(assumed)}, 5, random);
    const bool has_model = (ModelsOf(specimen.formula) & Falsifying(Negated(assumed))).any();
    if (specimen.proof.empty()) continue;
    misled_by_rat += has_model && specimen.proof.back().clause == Negated(assumed);

    for (int mutations = 0; mutations < 4; ++mutations) {
      check::Options options = {.format = format};
      options.assumptions = LineralsOf(assumed, embedding);
      const check::Report report = CheckFiles(Write(specimen, embedding), options).value();
      if (report.verified()) {
        ASSERT_TRUE((ModelsOf(specimen.formula) & Fitting(report, assumed, embedding)).none());
      }
      ASSERT_TRUE(report.verified() || mutations > 0 || has_model || plain) << report.message;
      verified += report.verified();
      rejected_mutants += mutations > 0 && !has_model && !report.verified();
      if (random() % 2 == 0 && !specimen.proof.empty()) {
        Mutate(specimen, random);
      } else {
        assumed[random() % assumed.size()] = RandomLineral(5, plain, random);
      }
    }
  }
  EXPECT_GT(verified, 200);
  EXPECT_GT(rejected_mutants, 200);
  EXPECT_GT(misled_by_rat, 20);
}

TEST(Assumptions, TheFailedOnesArePrintedInTheOrderGiven) {
  const std::string json = ScratchPath("assumed.json");
  const ProcessResult result =
      CheckTexts(kChain, kChainProof, {"--assume", "-4 2 1 -4 0", "--stats-json", json});
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(result.output, "f -4 1 0\ns VERIFIED UNSAT\n");
  EXPECT_THAT(ReadFile(json), HasSubstr("\"-4\""));
  EXPECT_EQ(CheckTexts("p cnf 1 2\n1 0\n-1 0\n", "3 0 1 2 0\n", {"--assume", "1"}).output,
            "f 0\ns VERIFIED UNSAT\n");
  ExpectRejected(CheckTexts(kChain, kChainProof, {"--assume", "1 4"}), "nor one of negated");
  ExpectRejected(CheckTexts(kChain, kChainProof, {"--assume", "1"}), "nor one of negated");
  ExpectRejected(CheckTexts(kChain, kChainProof, {}), "no empty clause: ");
}

TEST(Assumptions, ContradictoryOnesNeedNoStep) {
  EXPECT_EQ(CheckTexts(kChain, "c\n", {"--assume", "1+2 -1 -2"}).output,
            "f 1+2 -1 -2 0\ns VERIFIED UNSAT\n");
  ExpectRejected(CheckTexts(kChain, "c\n", {"--assume", "1+2 1 -2"}), "adds no clause");
}

TEST(Assumptions, ARatStepOnAnAssumedVariableProvesNothingAboutIt) {
  const std::string formula = "p cnf 3 2\n1 2 0\n-2 3 0\n";
  ExpectRejected(CheckTexts(formula, "3 1 0 0\n", {"--assume", "-1"}), "after a RAT step");
  ExpectRejected(CheckTexts(formula, "1 0\n", {"--assume", "-1", "--format", "drat"}),
                 "no empty clause");
  EXPECT_EQ(CheckTexts(formula, "3 4 0 0\n4 1 3 0 1 2 0\n", {"--assume", "-1 -3"}).output,
            "f -1 -3 0\ns VERIFIED UNSAT\n");
  EXPECT_EQ(CheckTexts(formula, "4 0\n1 3 0\n", {"--assume", "-1 -3", "--format", "drat"}).output,
            "f -1 -3 0\ns VERIFIED UNSAT\n");
}

TEST(Assumptions, AModelMustMakeThemTrue) {
  const auto check = [](const std::string& model, const std::string& assumed) {
    return CheckTexts(kChain, "", {"--assume", assumed, "--model", WriteScratchFile("m", model)});
  };
  EXPECT_EQ(check("v 1 2 -3 4 0\n", "1 -3 2+3").output, "s VERIFIED SAT\n");
  EXPECT_EQ(check("v 1 2 -3 4 5 0\n", "5").errors, "");
  ExpectRejected(check("v 1 2 -3 4 0\n", "1 2+4"), "falsifies the assumption '2+4'");
  ExpectRejected(check("v -1 4 0\n", "2"), "variable 2 has no value");
}

TEST(Assumptions, BadOnesAreUsageErrors) {
  for (const char* text : {"1 0 2", "1+", "x1", "1 c2", "1*2", "1,2", "2147483648", "-0"}) {
    ExpectRefused(CheckTexts(kChain, kChainProof, {"--assume", text}), "--assume:1:");
  }
}

TEST(Assumptions, TheFormulaIsPrintedWithThemAsUnits) {
  EXPECT_EQ(CheckTexts(kChain, "", {"--print-formula", "--assume", "1 5+-4"}).output,
            "p xnf 5 4\n-1 2+3 0\n-2+3 4 0\n1 0\n-4+5 0\n");
}

}  // namespace
}  // namespace xnfkit::testing
