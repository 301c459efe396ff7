// Each rule of the DRAT check, and each refusal's message.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "tests/checker/drat/specimens.h"

namespace xnfkit::testing::drat {
namespace {

using check::Outcome;
using ::testing::HasSubstr;
using namespace std::string_literals;  // NOLINT(google-build-using-namespace)

const std::string kFourClauses = "1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
const std::string kFour = "p cnf 2 4\n" + kFourClauses;
const std::string kEight =
    "p cnf 3 8\n1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n"
    "-1 2 3 0\n-1 2 -3 0\n-1 -2 3 0\n-1 -2 -3 0\n";

// The parameter tells whether the check goes forward.
class Steps : public ::testing::TestWithParam<bool> {
 protected:
  static Result Run(const std::string& formula, const std::string& proof, bool strict = false) {
    return Check(formula, proof, {.strict = strict, .format = {}, .forward = GetParam()});
  }
};

INSTANTIATE_TEST_SUITE_P(Drat, Steps, ::testing::Bool(),
                         [](const auto& info) { return info.param ? "Forward" : "Backward"; });

TEST_P(Steps, AWrongLemmaIsNamedWithItsPlaceAndCause) {
  const std::string cause =
      "wrong step 2: unit propagation does not imply '1', nor is it RAT: its resolvent on '1' with "
      "'-1 2' is not implied";
  const std::string formula = "p cnf 3 3\n-1 2 0\n-1 -2 0\n1 3 0\n";
  const Result text = Run(formula, "d 3 1 0\nc why\n  1 0\n0\n");
  EXPECT_EQ(text.summary, "proof:3:3: " + cause);
  EXPECT_EQ(text.outcome, Outcome::kWrongStep);
  EXPECT_EQ(Run(formula, "d\6\2\0a\2\0a\0"s).summary, "proof: byte 4: " + cause);
}

TEST_P(Steps, TheEmptyClauseNeedsAConflict) {
  EXPECT_EQ(Run(kFour, "0\n").summary,
            "proof:1:1: wrong step 1: it adds the empty clause, but unit propagation finds no "
            "conflict");
  EXPECT_THAT(Run(kFour, "d -1 2 0\n1 0\n0\n").summary, HasSubstr("proof:3:1: wrong step 3"));
}

TEST_P(Steps, PropagationMayRefuteWhatIsLeftUnlessStrict) {
  const std::string chain = "p cnf 2 3\n1 0\n-1 2 0\n-2 0\n";
  for (const auto& [formula, proof] : {std::pair(kFour, "1 0\n"s),
                                       {kFour, "-1 0"},
                                       {kFour, "a\2\0"s},
                                       {chain, ""},
                                       {chain, "c nothing\n"}}) {
    EXPECT_EQ(Run(formula, proof).summary, "verified") << proof;
    EXPECT_EQ(Run(formula, proof, /*strict=*/true).outcome, Outcome::kNoEmptyClause) << proof;
  }
  // The false twins: each of these formulas has a model.
  EXPECT_EQ(Run("p cnf 2 3\n1 -2 0\n-1 2 0\n-1 -2 0\n", "1 0\n").outcome, Outcome::kWrongStep);
  EXPECT_EQ(Run("p cnf 2 3\n1 2 0\n1 -2 0\n-1 2 0\n", "1 0\n").outcome, Outcome::kNoEmptyClause);
  EXPECT_EQ(Run("p cnf 2 2\n1 0\n-1 2 0\n", "").outcome, Outcome::kNoEmptyClause);
  EXPECT_EQ(Run(kFour, "1").outcome, Outcome::kCutOff);
}

TEST_P(Steps, AProofWithWitnessesIsRefusedByName) {
  const std::string formula = "p cnf 3 3\n-1 2 0\n-1 -2 0\n1 3 0\n";
  for (const std::string& proof :
       {"d 3 1 0\n-3 -1 -3 -1 2 0\n1 0\n0\n"s, "c\n-3 -1 -3 -1 2 0\n0\n"s}) {
    const Result result = Run(formula, proof);
    EXPECT_THAT(result.summary, HasSubstr("proof:2:1: this looks like a PR proof"));
    EXPECT_EQ(result.outcome, Outcome::kMalformed);
  }
  EXPECT_THAT(Run(formula, "a\7\3\7\3\4\0a\0"s).summary, HasSubstr("byte 0: this looks like a PR"));
  EXPECT_EQ(Run(kFour, "1 1 0\n0\n").summary, "verified");
  EXPECT_EQ(Run(formula, "3 -1 -1 0\n0\n").outcome, Outcome::kWrongStep);
}

TEST_P(Steps, AStrictProofMustAddTheEmptyClauseUnlessTheFormulaHasIt) {
  const Result early = Run(kEight, "-1 2 0\nd 1 2 3 0\n");
  EXPECT_EQ(early.summary, "proof: no empty clause: the proof ends after step 2");
  EXPECT_EQ(early.outcome, Outcome::kNoEmptyClause);
  EXPECT_THAT(Run(kFour, "-1 0\n", /*strict=*/true).summary,
              HasSubstr("ends after step 1, though unit propagation would imply it there"));
  EXPECT_EQ(Run(kFour, "d 1 2 0\n").summary, "proof: no empty clause: the proof adds no clause");
  for (const ProofFormat format : {ProofFormat::kDrat, ProofFormat::kDratBinary}) {
    const check::Options options{.strict = true, .format = format, .forward = GetParam()};
    std::string lrat;
    EXPECT_EQ(Check("p cnf 1 3\n1 0\n-1 0\n0\n", "", options, &lrat).summary, "verified");
    EXPECT_THAT(lrat, ::testing::EndsWith("a\x08\0\6\0"s));
    EXPECT_THAT(Check(kFour, "", options).summary, HasSubstr("the proof adds no clause"));
  }
}

TEST_P(Steps, AnUnusedWrongLemmaFailsOnlyTheForwardCheck) {
  const Result result = Run("p cnf 4 5\n-3 4 0\n" + kFourClauses, "3 0\n1 0\n0\n");
  // -3 4 makes '3' no RAT on 3, since 4 does not follow.
  EXPECT_THAT(result.summary, HasSubstr(GetParam() ? "proof:1:1: wrong step 1" : "verified"));
  EXPECT_EQ(result.statistics.drat->checked_lemmas, GetParam() ? 0 : 2);
}

TEST_P(Steps, RatMayUseAFreshVariableOfAnySize) {
  // Bounded variable addition takes the literal 1 out of four clauses.
  const std::string proof = absl::StrReplaceAll(
      "x 1 0\n-x 2 3 0\n-x 2 -3 0\n-x -2 3 0\n-x -2 -3 0\n"
      "d 1 2 3 0\nd 1 2 -3 0\nd 1 -2 3 0\nd 1 -2 -3 0\n-x 2 0\n-x 0\n2 0\n0\n",
      {{"x", "2147483647"}});
  const Result result = Run(kEight, proof, /*strict=*/true);
  EXPECT_EQ(result.summary, "verified");
  EXPECT_EQ(result.statistics.rat_lemmas, 1);
}

TEST(ForwardSteps, AnyLiteralMayBeThePivot) {
  const auto run = [](const std::string& proof) {
    return Check("p cnf 3 2\n-1 2 0\n-3 2 0\n", proof,
                 {.format = ProofFormat::kDrat, .forward = true});
  };
  EXPECT_EQ(run("1 3 0\n").outcome, Outcome::kWrongStep);
  EXPECT_EQ(run("1 3 4 0\n").outcome, Outcome::kNoEmptyClause);
  EXPECT_EQ(run("1 3 4 0\n").statistics.rat_lemmas, 1);
}

TEST_P(Steps, UnitsOutliveTheirDeletionAndThatOfTheirReasons) {
  const std::string formula =
      "p cnf 4 6\n3 0\n-3 4 0\n-4 1 2 0\n-4 1 -2 0\n-4 -1 2 0\n-4 -1 -2 0\n";
  const Result result = Run(formula, "d 4 -3 0\nd 3 0\n1 0\n0\n", /*strict=*/true);
  EXPECT_EQ(result.summary, "verified");
  EXPECT_EQ(result.statistics.drat->deleted_units_kept, 1);
  // A unit that propagation still uses must be a RAT candidate too.
  EXPECT_THAT(Run("p cnf 1 1\n1 0\n", "d 1 0\n-1 0\n0\n").summary,
              HasSubstr("wrong step 2: unit propagation does not imply '-1', nor is it RAT"));
}

TEST_P(Steps, ADeletionTakesOneCopyInAnyOrderOfLiterals) {
  const std::string formula = "p cnf 2 5\n2 1 1 0\n" + kFourClauses;
  EXPECT_EQ(Run(formula, "d 2 1 2 0\n1 0\n0\n", /*strict=*/true).summary, "verified");
  EXPECT_THAT(Run(formula, "d 2 1 0\nd 1 2 0\n1 0\n0\n").summary, HasSubstr("wrong step 3"));
}

TEST_P(Steps, OnlyStrictRefusesTheDeletionOfAClauseThatIsNotLive) {
  const std::string proof = "d 2 -7 0\n1 0\n0\n";
  const Result result = Run(kFour, proof);
  EXPECT_EQ(result.summary, "verified");
  EXPECT_EQ(result.statistics.drat->deletions_not_live, 1);
  EXPECT_EQ(Run(kFour, proof, /*strict=*/true).summary,
            "proof:1:1: wrong step 1: it deletes '2 -7', which is not live; --strict refuses that");
}

TEST_P(Steps, TautologiesAreNeitherWrongNorCandidates) {
  EXPECT_EQ(
      Run("p cnf 3 5\n3 -3 0\n" + kFourClauses, "-2 2 0\n3 0\nd -3 3 0\n1 0\n0\n", true).summary,
      "verified");
}

TEST_P(Steps, DamageIsRefusedEvenAfterTheEmptyClause) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"1 0\n0\n-1 x 0\n", "proof:3:4: expected a literal or 0, found 'x'"},
      {"1 0\n0\nd 1", "the proof is cut off: the step that starts on line 3 has no closing 0"},
      {"-1 2147483648 0\n", "proof:1:4: a variable exceeds the limit of 2147483647"},
      {"d 1+2 0\n", "proof:1:4: expected a space after the number"},
      {"d\2\4", "proof: byte 3: the proof is cut off"},
      {"a\2\0a\0z"s, "proof: byte 5: expected 'a' or 'd' to start a step of binary DRAT"},
      {"a\2\0a\0d\2"s, "proof: byte 7: the proof is cut off"},
      {"a\2\0a\1\0a\0"s, "proof: byte 3: -0 is not a literal"},
      {"a\2\0a\x80\x80\x80\x80\x10\0a\0"s, "proof: byte 3: a variable exceeds the limit"},
  };
  for (const auto& [proof, message] : refusals) {
    const Result result = Run(kFour, proof);
    EXPECT_THAT(result.summary, HasSubstr(message));
    EXPECT_THAT(result.outcome, ::testing::AnyOf(Outcome::kMalformed, Outcome::kCutOff));
  }
}

TEST_P(Steps, AFormulaWithParitiesIsRefused) {
  for (const std::string formula : {"p xnf 2 2\n1+2 0\n-1+2 0\n", "p cnf 1 2\nx1 0\n-1 0\n"}) {
    EXPECT_THAT(Run(formula, "0\n").summary,
                HasSubstr("proof: this is DRAT, which refutes only plain CNF"));
  }
}

TEST(WrittenLrat, HasOnlyTheCoreAndDeletesEachClauseAfterItsLastUse) {
  std::string lrat;
  const std::string formula = "p cnf 4 5\n3 4 0\n1 2 0\n1 -2 1 0\n-1 2 0\n-1 -2 0\n";
  ASSERT_EQ(Check(formula, "3 4 1 0\n1 0\n0\n", {}, &lrat).summary, "verified");
  // Clause 1 is deleted, and clause 6 is clause 3 without its repeat. Two units and the end follow.
  EXPECT_THAT(lrat, ::testing::StartsWith("d\2\0a\x0c"s));
  const Result result = Check(formula, lrat, {.strict = true, .format = {}});
  EXPECT_EQ(result.summary, "verified");
  EXPECT_EQ(result.statistics.lemmas, 4);
  EXPECT_EQ(result.statistics.deletions, 5);
}

}  // namespace
}  // namespace xnfkit::testing::drat
