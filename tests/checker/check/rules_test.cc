// Each rule and each rejection's message, in process.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "common/text.h"
#include "formats/proof_writer.h"
#include "tests/checker/check/specimens.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using check::Outcome;
using check::Report;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string kFour = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
const std::string kRefutation = "50 1 0 1 2 0\n51 0 50 3 4 0\n";
const check::Options kStrict = {.strict = true, .format = std::nullopt};

// "verified", or the message.
std::string Summary(const absl::StatusOr<Report>& report) {
  if (!report.ok()) return Concat("no verdict: ", MessageOf(report.status()));
  return report->verified() ? "verified" : report->message;
}

std::string Check(const std::string& formula, const std::string& proof,
                  const check::Options& options = {}) {
  return Summary(CheckFiles({formula, proof}, options));
}

std::string CheckModel(const std::string& formula, const std::string& model,
                       const check::Options& options = {}) {
  return Summary(check::CheckModel(*Input::FromBytes("formula", formula),
                                   *Input::FromBytes("model", model), options));
}

// A step without an id deletes.
struct TraceStep {
  ClauseId id;
  std::string clause;
  std::vector<ClauseId> ids;
};

std::string Trace(const std::vector<TraceStep>& steps, const std::string& formula = "") {
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = true});
  const auto writer = MakeProofWriter(
      *output, ProofFormat::kTrace,
      formula.empty() ? std::nullopt : std::optional(ParseFormula(formula).summary.fingerprint));
  for (const TraceStep& step : steps) {
    if (step.id == 0) {
      writer->Delete(step.ids);
    } else {
      writer->Add(step.id, ParseClause(step.clause), step.ids);
    }
  }
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

TEST(Cases, HaveTheirOutcomeAndMessage) {
  const std::map<std::string, std::string> messages = {
      {"hintless empty clause", "proof:1:1: wrong step 2: it has no hints, and so no conflict"},
      {"empty proof, overstated header", "proof: no empty clause: the proof adds no clause"},
      {"true clause, wrong hints", "proof:1:1: wrong step 5: the hints end without a conflict"},
      {"wrong step that is never used", "1:1: wrong step 5: the hints end without a conflict"},
      {"step cites itself", "proof:1:1: wrong step 2: hint 1 (clause 2) is the step itself"},
      {"hint after its deletion", "proof:2:1: wrong step 5: hint 1 (clause 1) was deleted"},
      {"no empty clause", "proof: no empty clause: the proof ends after step 5, valid so far"},
      {"cut before the last zero", "proof:2:10: the proof is cut off"},
      {"hint that wraps 32 bits", "wrong step 5: hint 1 (clause 4294967297) has not been added"},
      {"satisfied clause taken for a unit", "wrong step 4: the hints end without a conflict"},
  };
  for (const Case& entry : Cases()) {
    SCOPED_TRACE(entry.name);
    const std::string result = Check(entry.formula, entry.proof.value_or(""));
    if (entry.expect == "verified") {
      EXPECT_EQ(result, "verified");
    } else if (entry.expect == "rejected") {
      EXPECT_THAT(result, HasSubstr(messages.at(entry.name)));
    } else if (entry.expect == "error") {
      EXPECT_THAT(result, HasSubstr("no verdict: formula:"));
      EXPECT_THAT(CheckModel(entry.formula, "v 1 0\n"), HasSubstr("no verdict: formula:"));
    }
  }
}

TEST(Rules, ProofsOfAnotherImplementationAreStrict) {
  for (const std::string name : {"dense_k3_n12.xnf", "matching_n31_k4.cnf", "tseitin_n30_k4.cnf"}) {
    const std::string path = SourcePath("tests/data/proofs/" + name);
    EXPECT_EQ(Check(ReadFile(path), ReadFile(path.substr(0, path.size() - 3) + "lrup"), kStrict),
              "verified");
  }
}

TEST(Rules, FailuresAreToldApart) {
  EXPECT_EQ(CheckFiles({kFour, "5 1 0 1 2"})->outcome, Outcome::kCutOff);
  EXPECT_EQ(CheckFiles({kFour, "5 1 0 1 2 0"})->outcome, Outcome::kNoEmptyClause);
  EXPECT_EQ(CheckFiles({kFour, "5 1 0 1 0"})->outcome, Outcome::kWrongStep);
  EXPECT_EQ(CheckFiles({kFour, kRefutation + "?"})->outcome, Outcome::kMalformed);
  EXPECT_EQ(CheckFiles({kFour, "5 0 18446744073709551617 0"})->outcome, Outcome::kMalformed);
}

TEST(Rules, AnEmptyClauseOfTheFormulaNeedsNoStepUnlessStrict) {
  for (const char* empty : {"0", "x 0", "1+1 2+2 0"}) {
    const std::string formula = Concat("p cnf 2 3\n1 2 0\n", empty, "\n-1 0\n");
    for (const std::string& proof : {std::string(), std::string("s UNSATISFIABLE\n"), Trace({})}) {
      EXPECT_EQ(Check(formula, proof), "verified");
      EXPECT_THAT(Check(formula, proof, kStrict),
                  HasSubstr("clause 2 of the formula is empty, but --strict wants a step that "
                            "cites it, such as '4 0 2 0'"));
    }
    EXPECT_EQ(Check(formula, "2 0\n"), "verified");
    EXPECT_EQ(Check(formula, "4 0 2 0", kStrict), "verified");
    EXPECT_THAT(Check(formula, "4 0 1 0\n"), HasSubstr("wrong step 4"));
    EXPECT_THAT(Check(formula, "4 2 0 1"), HasSubstr("cut off"));
  }
  EXPECT_THAT(Check("p xnf 1 1\n-1+1 0\n", ""), HasSubstr("no empty clause"));
  EXPECT_THAT(Check("p cnf 1 1\n1 0\n%\n0\n", ""), HasSubstr("no empty clause"));
}

TEST(Rules, OnlyFalseLineralsMakeAnEmptyClause) {
  EXPECT_EQ(Check(kFour, "5 1 0 1 2 0\n6 1+1 0 5 3 4 0\n"), "verified");
  EXPECT_THAT(Check(kFour, "5 -1+1 0 0\n"), HasSubstr("no empty clause"));
}

TEST(Rules, AnIdMustNotBeLive) {
  EXPECT_EQ(Check(kFour, "9 1 0 1 2 0\n6 0 9 3 4 0\n"), "verified");
  EXPECT_EQ(Check(kFour, "9 1 0 1 2 0\n1 0\n1 2 0 9 3 0\n2 0\n2 0 1 9 4 0\n"), "verified");
  EXPECT_EQ(Check(kFour, "4 1 0 1 2 0\n"),
            "proof:1:1: wrong step 4: its id is taken: clause 4 is live");
  EXPECT_THAT(Check(kFour, "9 1 0 1 2 0\n9 0 9 3 4 0\n"), HasSubstr("clause 9 is live"));
  // An id that is taken again names the new clause only, in each algebra.
  for (const char* lemma : {"1 2", "1+2 1 2", "1+99 1 2"}) {
    EXPECT_THAT(Check(kFour, Concat("9 1 0 1 2 0\n9 0\n9 ", lemma, " 0 1 0\n6 0 9 3 4 0\n")),
                HasSubstr("wrong step 6: hint 1 (clause 9) is neither unit nor falsified"));
  }
  EXPECT_THAT(Check(kFour, "9 1 0 1 2 0\n6 2 0 9 3 0\n"), HasSubstr("ends after step 6"));
}

TEST(Rules, IdsRiseUnderStrict) {
  EXPECT_THAT(
      Check(kFour, "4 1 0 1 2 0\n", kStrict),
      HasSubstr("step 4: under --strict ids must rise, but the formula's last clause is 4"));
  EXPECT_THAT(
      Check(kFour, "9 1 0 1 2 0\n6 0 9 3 4 0\n", kStrict),
      HasSubstr("proof:2:1: wrong step 6: under --strict ids must rise, but the step before is 9"));
  EXPECT_THAT(Check(kFour, "9 1 0 1 2 0\n10 0 7 0\n"), HasSubstr("was deleted or never added"));
  EXPECT_EQ(Check(kFour,
                  "18446744073709551614 1 0 1 2 0\n"
                  "18446744073709551615 0 18446744073709551614 3 4 0\n"),
            "verified");
}

TEST(Rules, StrictRefusesWhatIsNeedless) {
  const std::map<std::string, std::string> needless = {
      {"5 1 0 3 1 2 0\n", "hint 1 (clause 3) is already satisfied, which --strict refuses"},
      {"5 1 0 1 2 9 0\n", "hint 3 (clause 9) comes after the conflict, which --strict refuses"},
      {"9 0\n", "proof:1:1: wrong deletion: clause 9 has not been added, which --strict refuses"},
  };
  for (const auto& [step, message] : needless) {
    EXPECT_EQ(Check(kFour, step + kRefutation), "verified");
    EXPECT_THAT(Check(kFour, step + kRefutation, kStrict), HasSubstr(message));
  }
  EXPECT_THAT(Check("p cnf 1 3\n1 0\n-1 0\n", "3 0 1 2 0\n", kStrict), HasSubstr("no verdict"));
}

// As docs/formats.md says where it compares checkers.
TEST(Rules, ARepeatedUnitHintPassesUnlessStrict) {
  const std::string formula = "p xnf 2 3\n1 2 0\n-1 0\n-2 0\n";
  const std::string proof = "4 1 0 3 3 1 0\n5 0 2 4 0\n";
  EXPECT_EQ(Check(formula, proof), "verified");
  EXPECT_EQ(
      Check(formula, proof, kStrict),
      "proof:1:1: wrong step 4: hint 2 (clause 3) is already satisfied, which --strict refuses");
}

TEST(Rat, IsCheckedAgainstEveryCandidate) {
  const std::string definition = "5 3 -1 0 0\n6 -3 1 0 -5 0\n";
  EXPECT_EQ(Check(kFour, definition + kRefutation, kStrict), "verified");
  EXPECT_THAT(Check(kFour, "5 3 0 0\n6 -3 0 0\n"),
              HasSubstr("no conflict (nor is it RAT: clause 5 holds the negation of the first"));
  EXPECT_THAT(Check(kFour, "5 3 0 0\n6 -3 0 -5 0\n"),
              HasSubstr("wrong step 6: RAT candidate 5: its hints end without a conflict"));
  EXPECT_THAT(Check(kFour, "5 3 -1 0 0\n6 3 0 0\n7 -3 1 0 -5 -5 0\n"),
              HasSubstr("clause 6 holds the negation of the first literal but is not a listed"));
  EXPECT_THAT(Check(kFour, "5 3 0 -1 0\n"),
              HasSubstr("hint 1 (clause 1) does not hold the negation of the first literal"));
}

TEST(Rat, IsRefusedBesideParities) {
  const std::string refusal = "RAT is allowed only in LRAT, where formula and proof are plain CNF";
  // Both 1 and 2 would pass as pure literals.
  EXPECT_THAT(Check("p xnf 2 1\n1+2 0\n", "2 1 0 0\n3 2 0 0\n4 0 2 3 1 0\n"),
              HasSubstr("wrong step 2: it has no hints"));
  EXPECT_THAT(Check("p cnf 2 2\nx 1 0\n-2 0\n", "3 2 0 -2 0\n"), HasSubstr(refusal));
  EXPECT_THAT(Check(kFour, "5 1+2 1 0 1 2 0\n6 -1 0 -1 0\n"), HasSubstr(refusal));
  EXPECT_THAT(Check(kFour, "5 3 0 0\n6 1+2 1 0 1 2 0\n"), HasSubstr("parity clause follows a RAT"));
  EXPECT_THAT(Check(kFour, "5 3 0 0\n" + kRefutation, {.format = ProofFormat::kLrup}),
              HasSubstr("wrong step 5"));
  EXPECT_THAT(Check(kFour, Trace({{5, "3", {}}})), HasSubstr("wrong step 5"));
}

TEST(Traces, KeepEveryClauseOfRankOne) {
  for (const std::string big : {"3", "2000000000"}) {
    const std::string formula =
        Concat("p xnf ", big, " 3\n1+1 2 0\n", big, " ", big, " 0\n2+", big, " 0\n");
    EXPECT_EQ(Check(formula, Trace({{0, "", {1, 2, 3}}, {4, "", {}}}), kStrict), "verified");
    EXPECT_THAT(Check(formula, "4 0 0\n"), HasSubstr("wrong step 4"));
    const std::string no_units =
        Concat("p xnf ", big, " 4\n1 -1 0\n-1+1 1 0\n1 2 0\n-1 0\n", big, " 0\n");
    EXPECT_THAT(Check(no_units, Trace({{6, "", {}}})), HasSubstr("wrong step 6"));
  }
}

TEST(Traces, KeepDeletedUnitsWhenTheyOutgrowWords) {
  EXPECT_EQ(
      Check(kFour, Trace({{5, "1", {1, 2}}, {0, "", {1, 2, 5}}, {6, "1 99", {}}, {7, "", {3, 4}}})),
      "verified");
}

TEST(MixUps, AreNamed) {
  const std::string other = "p cnf 2 3\n1 2 0\n1 -2 0\n-1 2 0\n";
  const std::vector<TraceStep> steps = {{5, "1", {1, 2}}, {6, "", {3, 4}}};
  EXPECT_THAT(Check(other, Trace(steps, kFour)),
              HasSubstr("the trace was made for another formula than formula (4 clauses, not 3)"));
  EXPECT_EQ(Check(kFour, Trace(steps, other)), "verified");
  EXPECT_THAT(Check(kFour, "s SATISFIABLE\nv 1 2 0\n"), HasSubstr("check a model with --model"));
  EXPECT_THAT(CheckModel("s SATISFIABLE\nv 1 2 0\n", kFour), HasSubstr("arguments swapped"));
}

TEST(Explanation, ShowsTheUnitsAndTheReducedHint) {
  const std::string formula = "p xnf 5 3\n-5 0\n1 2+5 0\n2+3 1+4 0\n";
  const auto report =
      CheckFiles({formula, Trace({{4, "1+5", {2, 3}}})}, {.format = std::nullopt, .explain = true});
  EXPECT_THAT(report->message,
              HasSubstr("step 4: hint 2 (clause 3) is neither unit nor falsified"));
  EXPECT_THAT(
      report->details,
      ElementsAre("the step adds '1+5'", "units kept from earlier: 1; they make it '1'",
                  "assumed units: '-1+5'", "hint 1 (clause 2) is '1 2+5' and yields the unit '2'",
                  "hint 2 (clause 3) is '2+3 1+4' and reduces to '-3 4'"));
}

// The vertex equations of a ring with random chords. They add up to 0 = 1 if `odd`.
std::string Ring(int size, bool odd, Random& random) {
  std::vector<int> ends(size);
  std::iota(ends.begin(), ends.end(), 0);
  std::ranges::shuffle(ends, random);
  std::string formula = Concat("p xnf ", size + size / 2, " ", size, "\n");
  for (int v = 0; v < size; ++v) {
    formula += Concat(v == 0 && odd ? "" : "-", v + 1, "+", (v + 1) % size + 1, "+",
                      size + ends[v] / 2 + 1, " 0\n");
  }
  return formula;
}

TEST(ManyUnits, AreEliminatedTogether) {
  constexpr int kSize = 3000;
  Random random(1);
  const std::string odd = Ring(kSize, true, random);
  const std::string even = Ring(kSize, false, random);
  EXPECT_EQ(Check(odd, Trace({{kSize + 1, "", {}}})), "verified");
  EXPECT_THAT(Check(even, Trace({{kSize + 1, "", {}}})), HasSubstr("no conflict"));

  std::string hints;
  for (int i = 1; i < kSize; ++i) hints += Concat(" ", i * 7 % kSize + 1);
  const auto step = [&](const std::string& before, const std::string& after) {
    return Concat(kSize + 1, " 0", before, hints, after, " 0\n");
  };
  EXPECT_EQ(Check(odd, step("", " 1"), kStrict), "verified");
  EXPECT_THAT(Check(odd, step("", "")), HasSubstr("without a conflict"));
  EXPECT_THAT(Check(even, step("", " 1")), HasSubstr("without a conflict"));
  EXPECT_EQ(Check(odd, step(" 8 1", " 2")), "verified");
  EXPECT_THAT(Check(odd, step(" 8", " 1"), kStrict), HasSubstr("(clause 8) is already satisfied"));
  EXPECT_THAT(Check(odd, step(" 1", " 2"), kStrict), HasSubstr("which --strict refuses"));
}

TEST(Models, MustSatisfyEveryClause) {
  const std::string formula = "p xnf 4 3\n1+2 3 0\n-1 0\nx 2 3 0\n";
  EXPECT_EQ(CheckModel(formula, "s SATISFIABLE\nv -1 2\nv -3 4 0\n"), "verified");
  EXPECT_EQ(CheckModel(formula, "v 1 -2 -3 0\n"),
            "formula:3:1: the model falsifies clause 2, '-1'");
  EXPECT_EQ(CheckModel(formula, "v -1 2 -3 1 0\n"),
            "model: the model is contradictory: it lists both -1 and 1");
  EXPECT_THAT(CheckModel(formula, "s UNSATISFIABLE\n"), HasSubstr("no model"));
  EXPECT_THAT(CheckModel("p cnf 0 0\n", ""), HasSubstr("no model"));
  EXPECT_THAT(CheckModel("p cnf 1 1\n0\n", "v 1 0"), HasSubstr("falsifies clause 1"));
  EXPECT_EQ(CheckModel(formula, "v -1 2 -3 9 0\n"), "verified");
  EXPECT_THAT(CheckModel(formula, "v -1 2 -3 9 0\n", kStrict), HasSubstr("sets variable 9"));
}

TEST(Models, NeedNoClosingZeroIfFull) {
  const std::string formula = "p xnf 9 2\n1 2 0\n2+3 1 0\n";
  EXPECT_EQ(CheckModel(formula, "sat\n1 2 -3 \n"), "verified");
  EXPECT_EQ(CheckModel(formula, "s SATISFIABLE\nv 1 2"),
            "model: cut off: the model does not end with 0, and variable 3 has no value");
  EXPECT_THAT(CheckModel(formula, "v -1 2 3"), HasSubstr("falsifies clause 2"));
  EXPECT_EQ(CheckModel(formula, "v 1 2 -3", kStrict),
            "model: cut off: the model does not end with 0, which --strict refuses");
}

TEST(Models, MayBePartialIfEveryCompletionIsAModel) {
  EXPECT_EQ(CheckModel("p xnf 3 2\n1 2 0\n2 3 -1+2+3 0\n", "v 1 0"),
            "formula:3:1: the model is partial and does not satisfy clause 2, '2 3 -1+2+3': "
            "variable 2 has no value");
  EXPECT_EQ(CheckModel("p xnf 3 2\n1 2 0\n2 3 1+2+3 0\n", "v 1 0"), "verified");
  EXPECT_THAT(CheckModel("p cnf 1 1\n-1 0\n", "v 0"), HasSubstr("partial"));
}

}  // namespace
}  // namespace xnfkit::testing
