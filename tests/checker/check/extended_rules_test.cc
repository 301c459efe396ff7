// The right and wrong uses of each extended rule, and how a wrong one is worded.
#include "tests/checker/check/claims.h"

namespace xnfkit::testing {
namespace {

constexpr const char* kAllTrue = "p knf 3 3\nx1 2 0\nx2 3 0\nk 3 1 2 3 0\n";
constexpr const char* kOneClause = "p cnf 9 1\n1 2 3 0\n";
constexpr const char* kCosts = "h 1 2 0\n3 -1 0\n2 -2 0\n4 1 3 0\n";
constexpr const char* kMost = "18446744073709551615";

// An extended step in text. Counts the numbers.
std::string Step(const std::string& head, const std::string& linerals, const std::string& ids,
                 const std::vector<uint64_t>& numbers) {
  std::string text = Concat(head, " ", linerals, " 0 ", ids, " 0 ", numbers.size());
  for (const uint64_t number : numbers) text += Concat(" ", number);
  return text + "\n";
}

// "verified", "valid" if only the empty clause is missing, or else the rejection.
std::string Judgement(const std::string& formula, const std::string& proof,
                      const check::Options& options = {}) {
  const absl::StatusOr<check::Report> report = CheckFiles({formula, proof}, options);
  if (!report.ok()) return report.status().ToString();
  if (report->outcome == check::Outcome::kNoEmptyClause) return "valid";
  return report->verified() ? "verified" : report->message;
}

void ExpectWrong(const std::string& formula, const std::string& proof, const std::string& cause,
                 const check::Options& options = {}) {
  EXPECT_THAT(Judgement(formula, proof, options), HasSubstr(cause)) << proof;
}

TEST(ExtendedInput, TakesUpABoundOfTheFormula) {
  const std::string tree = "4 t 1 2 0 3 1 0 10  0  0 4 1 3  4 0 1 1 1\n";
  EXPECT_EQ(Judgement(kAllTrue, "3 k 0 0 1 1\n" + tree, {.strict = true}), "verified");
  ExpectWrong(kAllTrue, tree, "proof:1:1: wrong step 4 (a tree): premise 0 (id 3) is not live");
  ExpectWrong(kAllTrue, "3 k 0 0 1 0", "(an input): it names bound 0, but the formula has 1");
  ExpectWrong(kAllTrue, "3 k 0 0 1 2", "it names bound 2");
  for (const char* proof : {"3 k 1 0 0 1 1", "3 k 0 1 0 1 1", "3 k 0 0 0", "3 k 0 0 2 1 1"}) {
    ExpectWrong(kAllTrue, proof, "one number and nothing else");
  }
}

TEST(ExtendedIds, AreSharedWithClauses) {
  const std::string input = "3 k 0 0 1 1\n";
  ExpectWrong(kAllTrue, "2 k 0 0 1 1", "its id is taken");
  ExpectWrong(kAllTrue, input + input, "its id is taken");
  ExpectWrong(kAllTrue, input + "3 1+2 0 1 0", "its id is taken: bound 3 is live");
  ExpectWrong(kAllTrue, input + "4 1 0 3 0", "hint 1 (id 3) is a bound, which only a tree can use");
  ExpectWrong(kAllTrue, input + "3 0\n4 t 0 3 0 2 0 0", "premise 0 (id 3) is not live");
  for (const std::string& again : {input, std::string("3 1+2 0 1 0")}) {
    EXPECT_EQ(Judgement(kAllTrue, input + "3 0\n" + again), "valid");
    ExpectWrong(kAllTrue, input + "3 0\n" + again, "ids must rise", {.strict = true});
  }
  EXPECT_EQ(Judgement(kAllTrue, input + "1 3 2 0", {.strict = true}), "valid");
  EXPECT_EQ(Judgement(kAllTrue, input + "3 1 3 0"), "valid");
  ExpectWrong(kAllTrue, input + "3 1 3 0", "wrong deletion: clause 3 was deleted",
              {.strict = true});
}

TEST(ExtendedProofs, HaveNoRat) {
  const std::string definition = "3 f 5 1 0 0 2 1 1\n";
  EXPECT_EQ(Judgement(kOneClause, "2 5 0 0\n"), "valid");
  ExpectWrong(kOneClause, "2 5 0 0\n" + definition, "it follows a RAT step");
  ExpectWrong(kOneClause, definition + "4 5 0 0\n", "it has no hints, and so no conflict");
  ExpectWrong(kOneClause, definition + "4 -1 2 0 -1 0\n", "an extended proof has no RAT");
}

TEST(ExtendedDefinition, NeedsAFreshVariable) {
  EXPECT_EQ(Judgement(kOneClause, "2 f 5 1 0 0 2 1 1\n3 f 4 5 0 0 2 1 1\n"), "valid");
  ExpectWrong(kOneClause, "2 f 3 1 0 0 2 1 1",
              "variable 3 is not fresh: the formula and the claim");
  ExpectWrong("p cnf 3 1\n1 3 0\n", "2 f 2 1 0 0 2 1 1", "variable 2 is not fresh");
  ExpectWrong("p knf 4 2\n1 0\nk 0 0*4 0\n", "2 f 4 1 0 0 2 1 1", "variable 4 is not fresh");
  ExpectWrong("h 1 0\n0 4 0\n", "2 f 4 1 0 0 2 1 1", "variable 4 is not fresh");
  for (const char* proof : {"2 f 4 -1+4 0 0 2 1 1", "2 f 4 1 0 0 2 1 1\n2 0\n3 f 4 2 0 0 2 1 1",
                            "2 f 5 1+4 0 0 2 1 0\n2 0\n3 f 4 2 0 0 2 1 1"}) {
    ExpectWrong(kOneClause, proof, "variable 4 is not fresh: this or an earlier definition");
  }
  for (const char* proof : {"2 f -4 0 0 1 1", "2 f 4+5 0 0 1 1", "2 f 1+1 0 0 1 1", "2 f 0 0 0"}) {
    ExpectWrong(kOneClause, proof, "one variable without a minus");
  }
  for (const char* proof : {"2 f 4 1 0 0 1 1", "2 f 4 0 0 2 1 1", "2 f 4 0 1 0 1 1"}) {
    ExpectWrong(kOneClause, proof, "as many numbers as linerals, and no id");
  }
}

TEST(ExtendedDefinition, HasTwoSides) {
  // 4 says that 2·[1] + [2] + [3] ≥ 3.
  const std::string definition = Step("2 f", "4 1 2 3", "", {3, 2, 1, 1});
  const auto by_side = [&](const std::string& lemma, uint64_t length, uint64_t side) {
    return Judgement(kOneClause, definition + Step("3 t", lemma, "2", {length, side, 2, 0, 1}));
  };
  EXPECT_EQ(by_side("-4 1", 2, 0), "valid");
  EXPECT_EQ(by_side("-4 2 3", 3, 0), "valid");
  EXPECT_EQ(by_side("4 -1 -2", 3, 1), "valid");
  EXPECT_THAT(by_side("-4 2", 2, 0), EndsWith("falls short of a contradiction by 1"));
  EXPECT_THAT(by_side("4 -2 -3", 3, 1), EndsWith("falls short of a contradiction by 1"));
  EXPECT_THAT(by_side("-4 1", 2, 1), EndsWith("falls short of a contradiction by 5"));
}

TEST(ExtendedDefinition, MayBeConstantOrWeighMoreThanAWord) {
  const auto by_side = [&](const std::vector<uint64_t>& numbers, const std::string& lemma,
                           uint64_t length, uint64_t side) {
    return Judgement(kOneClause, Step("2 f", "4 1 2", "", numbers) +
                                     Step("3 t", lemma, "2", {length, side, 2, 0, 1}));
  };
  EXPECT_EQ(by_side({0, 1, 1}, "4", 1, 1), "valid");
  EXPECT_EQ(by_side({9, 1, 1}, "-4", 1, 0), "valid");
  EXPECT_THAT(by_side({9, 1, 1}, "4 -1 -2", 3, 1), EndsWith("by 1"));
  EXPECT_EQ(by_side({1, UINT64_MAX, UINT64_MAX}, "4 -1", 2, 1), "valid");
  EXPECT_THAT(by_side({1, UINT64_MAX, UINT64_MAX}, "4", 1, 1), EndsWith("by 1"));
  EXPECT_THAT(by_side({1, UINT64_MAX, UINT64_MAX}, "-4 2", 2, 0), EndsWith(Concat("by ", kMost)));
}

TEST(ExtendedRelaxation, AddsAClauseLikeAnyOther) {
  EXPECT_EQ(Judgement(kCosts, "2 r 4 0 0 1 3\n3 4 3 1 0 2 0\n"), "valid");
  ExpectWrong(kCosts, "2 r 4 0 0 1 3\n3 3 1 0 2 0\n", "the hints end without a conflict");
  ExpectWrong(kCosts, "2 r 4 0 0 1 4", "it names soft clause 4, but the formula has 3");
  ExpectWrong(kCosts, "2 r 4 0 0 1 0", "it names soft clause 0");
  ExpectWrong(kOneClause, "2 r 4 0 0 1 1", "but the formula has 0");
  ExpectWrong(kCosts, "2 r 3 0 0 1 1", "variable 3 is not fresh");
  ExpectWrong(kCosts, "2 r 4 0 0 1 1\n3 r 4 0 0 1 2", "variable 4 is not fresh");
  ExpectWrong(kCosts, "2 r 4 0 0 1 1\n3 f 4 0 0 1 0", "variable 4 is not fresh");
  for (const char* proof : {"2 r 4 5 0 0 1 1", "2 r 4 0 1 0 1 1", "2 r 4 0 0 0"}) {
    ExpectWrong(kCosts, proof, "one lineral, one number and no id");
  }
}

TEST(ExtendedLimit, PricesRelaxedClausesAndSingleLinerals) {
  const auto under_limit = [](const std::string& ids, uint64_t cost, const std::string& lemma) {
    return Judgement(kCosts, "2 r 4 0 0 1 3\n3 r 5 0 0 1 1\n" + Step("4 l", "", ids, {cost}) +
                                 Step("5 t", lemma, "4", {1, 0, 2, 0, 1}));
  };
  EXPECT_EQ(under_limit("", 3, "-1"), "valid");
  EXPECT_THAT(under_limit("", 4, "-1"), EndsWith("by 1"));
  EXPECT_THAT(under_limit("", 1, "-4"), EndsWith("by 1"));
  EXPECT_EQ(under_limit("2", 4, "-4"), "valid");
  EXPECT_THAT(under_limit("2", 5, "-4"), EndsWith("by 1"));
  EXPECT_EQ(under_limit("3", 3, "-5"), "valid");
  EXPECT_THAT(under_limit("3", 3, "-1"), HasSubstr("falls short"));
  EXPECT_THAT(under_limit("2 3", UINT64_MAX, "-4"), EndsWith("by 6"));
}

TEST(ExtendedLimit, NamesLiveRelaxationsOfDistinctClauses) {
  const std::string relaxation = "2 r 4 0 0 1 3\n";
  ExpectWrong(kAllTrue, "3 l 0 0 1 0", "(a limit): the formula has no objective");
  ExpectWrong(kCosts, "2 l 0 1 0 1 0", "id 1 is no live relaxation");
  ExpectWrong(kCosts, relaxation + "2 0\n3 l 0 2 0 1 0", "id 2 is no live relaxation");
  ExpectWrong(kCosts, relaxation + "2 0\n2 1 2 0 1 0\n3 l 0 2 0 1 0", "id 2 is no live relaxation");
  ExpectWrong(kCosts, relaxation + "3 l 0 2 2 0 1 0", "it relaxes soft clause 3 twice");
  ExpectWrong(kCosts, relaxation + "3 r 5 0 0 1 3\n4 l 0 2 3 0 1 0", "soft clause 3 twice");
  ExpectWrong(kCosts, "2 l 1 0 0 1 0", "one number and no lineral");
  ExpectWrong(kCosts, "2 l 0 0 0", "one number and no lineral");
}

TEST(ExtendedTree, FollowsItsCases) {
  const std::string formula = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";
  const auto with_nodes = [&](std::vector<uint64_t> nodes) {
    nodes.insert(nodes.begin(), 5, 0);
    return Judgement(formula, Step("5 t", "1 2", "1 2 3 4", nodes));
  };
  EXPECT_EQ(with_nodes({1, 5, 2, 3, 1, 2, 2, 1, 4, 0, 1, 1, 1}), "verified");
  for (const auto& [nodes, cause] : std::vector<std::pair<std::vector<uint64_t>, std::string>>{
           {{}, "the nodes end on level 0, before the lemma is proved"},
           {{1, 5, 2, 3, 1}, "the nodes end on level 1"},
           {{1, 5, 2, 3, 1, 2, 2, 1, 4, 0, 1, 1, 1, 1}, "node 5 proves the lemma, but is not the"},
           {{1, 1}, "node 2, on level 1: the case's literal 0 is already true"},
           {{1, 5, 2, 3, 1, 5}, "node 4, on level 1: the case's literal 2 is already false"},
           {{1, 5, 2, 3, 1, 2, 2, 1, 2, 1, 1}, "node 5, on level 0: the sum falls short"},
           {{9}, "the case's literal 4 is not in the table"},
           {{0}, "the sum falls short of a contradiction by 1"},
           {{2, 4, 1}, "the sum names premise 4"},
           {{4, 0, 1, 1}, "the numbers end inside the sum"},
           {{UINT64_MAX - 1}, "the numbers end inside the sum"}}) {
    EXPECT_THAT(with_nodes(nodes), HasSubstr(cause));
  }
}

TEST(ExtendedTree, OfATautologyNeedsOnlyLiveIds) {
  EXPECT_EQ(Judgement(kOneClause, Step("2 t", "1+2 -1+2", "1", {2, 7, 7})), "valid");
  EXPECT_EQ(Judgement(kOneClause, Step("2 t", "-1+1", "", {1})), "valid");
  ExpectWrong(kOneClause, Step("2 t", "-1+1", "2", {1}), "premise 0 (id 2) is not live");
  ExpectWrong(kOneClause, Step("2 t", "1 -1", "", {1}), "the nodes end");
  ExpectWrong(kOneClause, Step("2 t", "1 -1", "", {3}), "its lemma has 3 linerals, but its table");
  ExpectWrong(kOneClause, Step("2 t", "1 -1", "", {}), "it has no numbers");
}

TEST(ExtendedTree, KnowsNoLinearAlgebra) {
  const std::string formula = "p xnf 2 1\n1+2 0\n";
  ExpectWrong(formula, Step("2 t", "1 2", "1", {2, 0, 2, 0, 1}), "falls short");
  EXPECT_EQ(Judgement(formula, Step("2 t", "1 2", "1", {2, 4, 0, 2, 2, 0, 1})), "valid");
  EXPECT_EQ(Judgement(formula, Step("2 t", "1 2", "1", {2, 4, 1, 2, 2, 0, 1})), "valid");
  ExpectWrong(formula, Step("2 t", "-1 2", "1", {2, 4, 0, 2, 2, 0, 0}),
              "the sum uses premise 0, a parity that is not violated");
}

TEST(ExtendedTree, NeedsRightReadings) {
  const std::string formula = "p knf 3 5\n1+2 0\n1 1 0\n1 1+1 0\n-1+1 0\nk 1 1 0\n";
  const auto reading = [&](const std::string& id, std::vector<uint64_t> numbers) {
    numbers.insert(numbers.begin(), 0);
    return Judgement(formula, "5 k 0 0 1 1\n" + Step("6 t", "1 2 3 1+2", id, numbers));
  };
  EXPECT_THAT(reading("4", {5, 0, 2, 6}), HasSubstr("the nodes end"));
  EXPECT_THAT(reading("1", {}), EndsWith("premise 0 (id 1): the numbers end before its reading"));
  EXPECT_THAT(reading("1", {4, 0}), EndsWith("the numbers end inside its reading"));
  EXPECT_THAT(reading("1", {UINT64_MAX}), EndsWith("the numbers end inside its reading"));
  EXPECT_THAT(reading("1", {4, 0, 8}), EndsWith("its literal 8 is not in the table"));
  EXPECT_THAT(reading("1", {5, 0, 2, 4}), EndsWith("differs from the clause in variable 3"));
  EXPECT_THAT(reading("2", {3, 0}), EndsWith("it is read as a parity, but has 2 linerals"));
  EXPECT_THAT(reading("3", {3, 0}), EndsWith("it is read as a parity, but has 2 linerals"));
  EXPECT_THAT(reading("5", {3, 0}), EndsWith("it is read as a parity, but is no clause"));
  EXPECT_THAT(reading("5", {1}), EndsWith("it is read as side 1, but is no definition"));
  EXPECT_THAT(reading("1", {1}), EndsWith("it is read as side 1, but is no definition"));
}

TEST(ExtendedTree, SeesAClauseAsWrittenInEveryAlgebra) {
  // Plain clauses, machine words and sparse rows.
  for (const char* other : {"2", "2+3", "2+300"}) {
    const std::string formula = Concat("p xnf 300 3\n1 1 0\n-1 0\n", other, " 0\n");
    ExpectWrong(formula, Step("4 t", "", "1 2", {0, 0, 0, 4, 0, 1, 1, 1}), "by 1");
    EXPECT_EQ(Judgement(formula, Step("4 t", "", "1 2", {0, 0, 0, 4, 0, 1, 1, 2})), "verified");
  }
}

TEST(ExtendedTree, RefusesNumbersBeyondItsArithmetic) {
  // Side 0 is k·[¬4] ≥ k.
  const auto times = [](uint64_t k, const std::vector<uint64_t>& multipliers) {
    std::vector<uint64_t> numbers = {1, 0, 0, 2 * multipliers.size()};
    for (size_t i = 0; i < multipliers.size(); ++i) {
      numbers.insert(numbers.end(), {i % 2, multipliers[i]});
    }
    return Judgement(kOneClause, Step("2 f", "4", "", {k}) + Step("3 t", "-4", "2 2", numbers));
  };
  constexpr uint64_t kHalf = uint64_t{1} << 63;
  EXPECT_EQ(times(kHalf, {kHalf - 1}), "valid");
  EXPECT_EQ(times(kHalf, {kHalf / 2, kHalf / 2 - 1}), "valid");
  EXPECT_EQ(times(1, {UINT64_MAX, UINT64_MAX, UINT64_MAX}), "valid");
  EXPECT_THAT(times(kHalf, {kHalf}), EndsWith("numbers reach 2^126 with premise 0"));
  EXPECT_THAT(times(kHalf, {kHalf / 2, kHalf / 2}), EndsWith("reach 2^126 with premise 1"));
  EXPECT_THAT(times(UINT64_MAX, {UINT64_MAX}), HasSubstr("reach 2^126"));
}

TEST(ExtendedTree, IsExplainedPremiseByPremise) {
  const std::string wrong =
      "3 k 0 0 1 1\n" + Step("4 t", "1 2 3", "3 1", {0, 0, 4, 1, 3, 11, 2, 0, 1, 1, 4, 0, 2, 1, 0});
  const check::Report rejected = CheckFiles({kAllTrue, wrong}, {.explain = true}).value();
  EXPECT_EQ(rejected.message,
            "proof:2:1: wrong step 4 (a tree): node 4, on level 1: the sum falls short of a "
            "contradiction by 1");
  EXPECT_THAT(rejected.details,
              ::testing::ElementsAre(
                  "the step adds the empty clause", "true on the open levels: '1'",
                  "true since a level was closed: '3'", "2 times premise 0 (id 3), a bound: 2 >= 1",
                  "0 times premise 1 (id 1), an odd number of '-1 -2', of which "
                  "none is true: -2 >= 1"));
}

}  // namespace
}  // namespace xnfkit::testing
