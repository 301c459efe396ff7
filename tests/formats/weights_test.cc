// KNF, WCNF and the output of MaxSAT solvers.
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "common/text.h"
#include "formats/assumptions.h"
#include "formats/formula_writer.h"
#include "formats/model.h"
#include "formats/problem.h"
#include "formats/proof_reader.h"
#include "tests/support/file_forms.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Optional;
using ::testing::StartsWith;

constexpr std::string_view kKnf = "p knf 6 4\nk 7 3*1 2*-2 4+5 0*6 1 0\n1 -2+3 0\nx1 2 0\nk 0 0\n";
constexpr std::string_view kWcnf =
    "p wcnf 6 7 10\n5 -1 0\n10 1 2+3 0\nx 10 1 -2 3 0\nx3 4 5 0\n0 6 2 0\n11 0\nk 1 2*4 0\n";
constexpr std::string_view kHeaderless =
    "5 -1 0\nh 1 2+3 0\nx h 1 -2 3 0\nx3 4 5 0\n0 6 2 0\nh 0\nk 1 2*4 0\n";

absl::StatusOr<Problem> ReadAny(std::string_view text, ProblemOptions options = {}) {
  options.takes_weights = true;
  return ReadProblem(*Input::FromBytes("f", std::string(text)), options);
}

Formula ReadWeighted(std::string_view text) {
  const absl::StatusOr<Problem> problem = ReadAny(text, {.strict = true});
  const Formula* formula = problem.ok() ? std::get_if<Formula>(&*problem) : nullptr;
  EXPECT_NE(formula, nullptr) << problem.status() << "\n" << text.substr(0, 200);
  return formula != nullptr ? *formula : Formula();
}

std::vector<std::string> TextsOf(const ClauseList& clauses) {
  std::vector<std::string> texts;
  for (size_t i = 0; i < clauses.size(); ++i) texts.push_back(ToText(clauses[i]));
  return texts;
}

bool AreEqual(const Formula& left, const Formula& right) {
  return left.clauses == right.clauses && left.bounds == right.bounds &&
         left.objective == right.objective && left.summary.fingerprint == right.summary.fingerprint;
}

std::string Written(const Formula& formula) {
  std::string text;
  const auto output = Output::ToString(&text);
  WriteFormula(*output, formula);
  EXPECT_TRUE(output->Close().ok());
  return text;
}

TEST(Knf, BoundsTakeNoIds) {
  const Formula formula = ReadWeighted(kKnf);
  EXPECT_THAT(TextsOf(formula.clauses), ElementsAre("1 -2+3", "1+2"));
  EXPECT_THAT(formula.bounds,
              ElementsAre(Bound{ParseClause("1 -2 4+5 6 1"), {3, 2, 1, 0, 1}, 7}, Bound()));
  EXPECT_FALSE(formula.objective);
  EXPECT_TRUE(formula.summary.has_weights);
  EXPECT_FALSE(formula.summary.plain_cnf);
  EXPECT_EQ(formula.summary.max_variable, 6U);
  EXPECT_EQ(formula.summary.fingerprint.clause_count, 2U);
}

TEST(Knf, WithoutBoundsHasNoWeights) {
  const FormulaSummary summary = ReadWeighted("p knf 2 1\n1 2 0\n").summary;
  EXPECT_FALSE(summary.has_weights);
  EXPECT_EQ(summary.fingerprint, ParseFormula("p cnf 2 1\n1 2 0\n").summary.fingerprint);
}

TEST(Wcnf, OnlyHardClausesGetIds) {
  for (const std::string_view text : {kWcnf, kHeaderless}) {
    const Formula formula = ReadWeighted(text);
    EXPECT_THAT(TextsOf(formula.clauses), ElementsAre("1 2+3", "-1+2+3", ""));
    ASSERT_TRUE(formula.objective);
    EXPECT_THAT(TextsOf(formula.objective->clauses), ElementsAre("-1", "4+5", "6 2"));
    EXPECT_THAT(formula.objective->weights, ElementsAre(5, 3, 0));
    EXPECT_THAT(formula.bounds, ElementsAre(Bound{ParseClause("4"), {2}, 1}));
    EXPECT_EQ(formula.summary.variable_count, 6U);
    EXPECT_EQ(formula.summary.max_variable, 6U);
    EXPECT_TRUE(formula.summary.has_weights);
    std::vector<uint64_t> lines;
    const auto note = [&](ClauseView /*clause*/, const Position& start) {
      lines.push_back(start.line - (text == kWcnf ? 1 : 0));
      return absl::OkStatus();
    };
    ASSERT_TRUE(ReadAny(text, {.on_clause = note}).ok());
    EXPECT_THAT(lines, ElementsAre(2, 3, 6));
  }
}

TEST(Wcnf, WithoutATopAllIsSoft) {
  const Formula formula = ReadWeighted("p wcnf 2 2\n1000 1 0\nx 7 1 2 0\n");
  EXPECT_EQ(formula.clauses.size(), 0U);
  EXPECT_THAT(formula.objective.value().weights, ElementsAre(1000, 7));
}

TEST(Wcnf, WithAHeaderMayWrapItsClauses) {
  EXPECT_TRUE(AreEqual(ReadWeighted("p wcnf 2 3 9\n9\n1\n2 0 0 -1\n0 0 0\n"),
                       ReadWeighted("h 1 2 0\n0 -1 0\n0 0\n")));
}

TEST(Wcnf, WithoutSoftClausesHasAnObjective) {
  for (const char* text : {"h 1 0\n", "p wcnf 1 1 0\n0 1 0\n"}) {
    const Formula formula = ReadWeighted(text);
    EXPECT_THAT(formula.objective, Optional(Objective()));
    EXPECT_TRUE(formula.summary.has_weights);
    EXPECT_FALSE(formula.summary.plain_cnf);
  }
}

TEST(Weights, MayReachTheirLimits) {
  const Formula formula = ReadWeighted(
      "p wcnf 1 4 18446744073709551615\n18446744073709551615 1 0\n9223372036854775806 1 0\n"
      "1 -1 0\nk 9223372036854775807 9223372036854775806*1 1 0\n");
  EXPECT_EQ(formula.clauses.size(), 1U);
  EXPECT_THAT(formula.objective.value().weights, ElementsAre(kMaxTotalWeight - 1, 1));
  EXPECT_EQ(formula.bounds.at(0).at_least, kMaxTotalWeight);
  EXPECT_TRUE(AreEqual(ReadWeighted(Written(formula)), formula));
}

TEST(Weights, EveryFormGivesTheSameFormula) {
  for (const std::string_view text : {kKnf, kWcnf, kHeaderless}) {
    for (const FileForm& form : TextForms(text)) {
      SCOPED_TRACE(form.name);
      EXPECT_TRUE(AreEqual(ReadWeighted(form.bytes), ReadWeighted(text)));
      EXPECT_TRUE(LooksLikeFormula(*Input::FromBytes("f", form.bytes)));
    }
  }
  EXPECT_TRUE(AreEqual(ReadWeighted("P KNF 3 2\nK\n2 c note\n2*1\n-3 0 1 0"),
                       ReadWeighted("p knf 3 2\n1 0\nk 2 2*1 -3 0\n")));
}

TEST(Weights, RefusalsNameThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"p cnf 2 1\nk 1 1 2 0\n", "2:1: a k line needs the header 'p knf"},
      {"p cnf 2 1\nh 1 2 0\n", "2:1: 'h' marks a hard clause only in WCNF without a header"},
      {"p wcnf 2 1 5\nh 1 2 0\n", "2:1: 'h' marks a hard clause only in WCNF without a header"},
      {"p knf 2 1 5\n", "1:11: expected the end of the header line"},
      {"p knf 2 1\np cnf 2 1\n", "2:1: a second header, which differs"},
      {"p wcnf 2 1 5\np wcnf 2 1 6\n", "2:1: a second header, which differs"},
      {"h 1 0\np wcnf 2 1 6\n", "2:1: a header after a clause"},
      {"p knf 2 1\nk -1 1 2 0\n", "2:3: the bound of a k line cannot be negative"},
      {"p knf 2 1\nk 2*1 2 0\n", "2:4: expected a space after the bound of a k line"},
      {"p knf 2 1\nk 1 -2*1 0\n", "2:5: a weight cannot be negative"},
      {"p knf 2 1\nk 1 1.5*1 0\n", "2:5: weights and literals must be whole numbers"},
      {"p knf 2 1\nk 1 2*0\n", "2:5: 0 is no lineral"},
      {"p knf 2 1\nk 1 2* 1 0\n", "2:7: expected a lineral after '*'"},
      {"p knf 2 1\nk 1 2 *1 0\n", "2:7: '*' belongs in a k line"},
      {"p knf 2 1\nk 1 2*1*2 0\n", "2:8: a product"},
      {"p knf 2 1\nk 1 2*1+2*2 0\n", "2:10: a product"},
      {"p knf 2 1\nk 1 1 2\n", "3:1: the formula is cut off"},
      {"p knf 2 2\n1 2\nk 1 1 0\n", "3:1: expected a literal or the closing 0, found 'k'"},
      {"p knf 2 1\nk 9223372036854775808 1 0\n", "2:3: the bound of a k line exceeds the limit"},
      {"p knf 2 1\nk 1 9223372036854775807*1 2 0\n", "2:27: the sum of a k line's weights exceeds"},
      {"p knf 2 1\nk 1 1 18446744073709551615*2 0\n", "2:7: the sum of a k line's weights exceeds"},
      {"p knf 2 1\nx 1 .2 1 2 0\n", "2:5: this looks like ANF"},
      {"p wcnf 2 1 5\nx 5 T 1 0\n", "2:5: this looks like ANF"},
      {"p wcnf 2 1 -5\n", "1:12: expected the weight of hard clauses"},
      {"p wcnf 2 1 5\n-1 2 0\n", "2:1: a weight cannot be negative"},
      {"1 1 0\n-1 2 0\nh 1 0\n", "2:1: a weight cannot be negative"},
      {"p wcnf 2 1 5\nx -1 2 0\n", "2:3: a weight cannot be negative"},
      {"p wcnf 2 1 5\n0.5 2 0\n", "2:1: a weight must be a whole number"},
      {"p wcnf 2 1 5\n1e3 2 0\n", "2:1: a weight must be a whole number"},
      {"p wcnf 2 1 5\n1+2 0\n", "2:2: expected a space after a weight"},
      {"p wcnf 2 1 5\n18446744073709551616 2 0\n", "2:1: a number exceeds the limit"},
      {"h 1 0\n9223372036854775807 1 0\n1 2 0\n", "3:1: the sum of the soft clauses' weights"},
      {"h 1 0\n5 1", "2:4: the formula is cut off"},
      {"1 2 0\n3 -1 0\n", "1:1: expected the header"},
      {"k 1 1 2 0\n", "1:1: expected the header"},
      {"h 1\n2 0\n", "1:1: without a header, each line of WCNF needs its closing 0"},
      {"h 1 0\n5 -1\n3 2 0\n", "2:1: without a header, each line of WCNF needs its closing 0"},
      {"h 1 0\nk 1 2\n3 -2 0\n", "2:1: without a header, each line of WCNF needs its closing 0"},
      {"h 1 0 0\n5 -1 0\n", "1:7: this 0 closes no clause"},
      {"p wcnf 9 2 9\n5 1 0 0\n9 -1 0\n", "2:7: this 0 closes no clause"},
      {"p wcnf 9 1 9\n0 c empty\n9 -1 0\n", "2:1: this 0 closes no clause"},
      {"h 1 0\nc note\fh -1 0\n", "2:7: mixed line ends"},
      {"h 1 0\nc note\fx h 1 2 0\n", "2:7: mixed line ends"},
      {"p knf 1 0\nc note\fk 3 2*1 0\n", "2:7: mixed line ends"},
  };
  for (const auto& [text, message] : refusals) {
    EXPECT_THAT(MessageOf(ReadAny(text).status()), StartsWith("f:" + message)) << text;
  }
}

TEST(Weights, CountsThatDifferFromTheHeaderAreRefusedOnlyWhenStrict) {
  for (const char* text : {"p knf 1 0\nk 1 1 0\n", "p knf 1 1\nk 1 2 0\n", "p wcnf 1 0\n1 1 0\n",
                           "p wcnf 1 1\n1 2 0\n"}) {
    EXPECT_TRUE(ReadAny(text).ok());
    EXPECT_THAT(MessageOf(ReadAny(text, {.strict = true}).status()), HasSubstr("header")) << text;
  }
}

TEST(Weights, NoReaderDropsThem) {
  for (const std::string_view text : {kKnf, kWcnf, kHeaderless}) {
    EXPECT_THAT(MessageOf(ReadProblem(*Input::FromBytes("f", std::string(text))).status()),
                HasSubstr("this command takes no bounds or weights"));
    EXPECT_THAT(MessageOf(ReadAny(text, {.spelling = Spelling::kWdsat}).status()),
                HasSubstr("not WDSat's ANF"));
    for (const Spelling spelling :
         {Spelling::kAnf, Spelling::kBosphorus, Spelling::kSage, Spelling::kMagma, Spelling::kMq}) {
      EXPECT_FALSE(ReadAny(text, {.spelling = spelling}).ok());
    }
  }
}

TEST(HeaderlessWcnf, IsToldFromASystem) {
  for (const char* text :
       {"h -1 0\n", "h 0", "h -1 -2 0 c note\n", "1 -1 0\nh -1+2 0\n", "x10 1 2 0 c note\nh 1 0\n",
        "k 2 3*1 2 0\nh 1 0\n", "xh -1 0\n", "c a*b + 1\nh -1 0\n"}) {
    EXPECT_TRUE(ReadWeighted(text).objective) << text;
    EXPECT_FALSE(ReadAny(text, {.spelling = Spelling::kSage}).ok()) << text;
  }
  for (const char* text : {"h -1\n0\n", "h + k\nh*k + 1\n", "h - 0\n", "h -1 + 0\n", "h, k\nh\n"}) {
    const absl::StatusOr<Problem> problem = ReadAny(text);
    ASSERT_TRUE(problem.ok()) << text << problem.status();
    EXPECT_TRUE(std::holds_alternative<PolynomialSystem>(*problem)) << text;
  }
}

TEST(HeaderlessWcnf, MayHaveItsFirstHardClauseLate) {
  const std::string line = Concat("1 -1 ", std::string(1000, ' '), "0\n");
  for (const size_t count : {100, 20'000}) {
    std::string text;
    for (size_t i = 0; i < count; ++i) text += line;
    EXPECT_THAT(MessageOf(ReadAny(text).status()), HasSubstr("header"));
    EXPECT_EQ(ReadWeighted(text + "h 1 0\n").objective.value().weights.size(), count);
  }
}

TEST(HeaderlessWcnf, IsNoProofAndNoPlaceForOne) {
  EXPECT_THAT(MessageOf(OpenProof(*Input::FromBytes("p", std::string(kHeaderless)), {}).status()),
              HasSubstr("this is a formula"));
  EXPECT_FALSE(CheckNotFormula(WriteScratchFile("formula", kHeaderless)).ok());
  EXPECT_TRUE(CheckNotFormula(WriteScratchFile("proof", "3 k 0 0 1 1\n4 t 1 0 3 0 1 0\n")).ok());
}

TEST(Weights, EachPartChangesTheFingerprint) {
  std::set<uint64_t> hashes;
  const std::vector<std::string> texts = {"p knf 2 1\n1 0\n",
                                          "p knf 2 2\n1 0\nk 1 2 0\n",
                                          "p knf 2 2\n1 0\nk 2 2 0\n",
                                          "p knf 2 2\n1 0\nk 1 -2 0",
                                          "p knf 2 2\n1 0\nk 1 2*2 0\n",
                                          "h 1 0\n",
                                          "h 1 0\n1 2 0\n",
                                          "h 1 0\n2 2 0\n",
                                          "h 1 0\n1 -2 0\n"};
  for (const std::string& text : texts) hashes.insert(ReadWeighted(text).summary.fingerprint.hash);
  EXPECT_EQ(hashes.size(), texts.size());
}

Clause RandomLinerals(std::mt19937& random) {
  Clause clause;
  for (size_t length = random() % 4; length > 0; --length) {
    Lineral lineral{.variables = {}, .negated = random() % 2 == 0};
    for (Variable variable = 1; variable <= 4; ++variable) {
      if (random() % 3 == 0) lineral.variables.push_back(variable);
    }
    clause.Add(lineral);
  }
  return clause;
}

TEST(Weights, WrittenFormulasReadBackEqual) {
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    Formula formula;
    formula.summary.variable_count = 4;
    for (size_t n = random() % 3; n > 0; --n) formula.clauses.Add(RandomLinerals(random));
    for (size_t n = random() % 3; n > 0; --n) {
      Bound bound{RandomLinerals(random), {}, random() % 5};
      bound.weights.resize(bound.linerals.view().CountLinerals());
      for (Weight& weight : bound.weights) weight = random() % 3;
      formula.bounds.push_back(bound);
    }
    if (round % 2 == 0) formula.objective.emplace();
    for (size_t n = formula.objective ? random() % 3 : 0; n > 0; --n) {
      formula.objective->clauses.Add(RandomLinerals(random));
      formula.objective->weights.push_back(random() % 3);
    }
    formula.summary.fingerprint = FormulaFingerprint::Of(formula);
    AppendAssumptions(ParseAssumptions("-1+2").value(), formula);
    EXPECT_TRUE(AreEqual(ReadWeighted(Written(formula)), formula)) << Written(formula);
  }
}

absl::StatusOr<SolverOutput> ReadOutput(const std::string& text, bool is_wcnf = true) {
  return ReadSolverOutput(*Input::FromBytes("m", text), is_wcnf);
}

TEST(MaxSatOutput, HasEachFormOfModel) {
  for (const char* model : {"v 1 -2 3 0\n", "v 1 -2 3\n", "v 1\nv -2 3\n", "v 101\n"}) {
    for (const FileForm& form : TextForms(Concat("o 9\no 7\ns OPTIMUM FOUND\n", model))) {
      const absl::StatusOr<SolverOutput> output = ReadOutput(form.bytes);
      ASSERT_TRUE(output.ok()) << model << form.name << output.status();
      EXPECT_THAT(output->literals, ElementsAre(1, -2, 3));
      EXPECT_THAT(output->cost, Optional(7));
      EXPECT_EQ(output->verdict, Verdict::kSatisfiable);
      EXPECT_TRUE(output->claims_optimum && output->terminated && output->stray_lines.empty());
    }
  }
}

TEST(MaxSatOutput, OnlyALoneWordIsBits) {
  EXPECT_THAT(ReadOutput("v 10\n")->literals, ElementsAre(1, -2));
  EXPECT_THAT(ReadOutput("v 10 0\n")->literals, ElementsAre(10));
  EXPECT_THAT(ReadOutput("v 10\nv 11\n")->literals, ElementsAre(10, 11));
  EXPECT_THAT(ReadOutput("v 102\n")->literals, ElementsAre(102));
  EXPECT_THAT(ReadOutput("v 10\n", false)->literals, ElementsAre(10));
  const SolverOutput wide = ReadOutput(Concat("v ", std::string(200'000, '0'), "1\n")).value();
  ASSERT_EQ(wide.literals.size(), 200'001U);
  EXPECT_EQ(wide.literals[199'999], -200'000);
  EXPECT_EQ(wide.literals.back(), 200'001);
}

TEST(MaxSatOutput, ACostIsAStrayLineForOtherFormulas) {
  const SolverOutput output = ReadOutput("o 5\ns SATISFIABLE\nv 1\n", false).value();
  EXPECT_FALSE(output.cost || output.claims_optimum || output.terminated);
  EXPECT_EQ(output.stray_lines.size(), 1U);
}

TEST(MaxSatOutput, RefusalsNameThePlaceAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"o -5\n", "1:3: expected a cost that is not negative"},
      {"o 5.5\n", "1:4: expected a space"},
      {"o\n5\n", "1:2: expected a cost"},
      {"o 5 6\n", "1:5: expected the end of the line"},
      {"o 18446744073709551616\n", "1:3: a number exceeds the limit"},
      {"s OPTIMUM\n", "1:10: expected FOUND"},
      {"s OPTIMUM FOUND\ns UNSATISFIABLE\n", "2:1: a second verdict"},
      {"v 011\nv 010\n", "2:3: a number after a whole model"},
      {"v 111111111111 0\n", "1:16: a number after a whole model"},
      {"p wcnf 1 1\n1 1 0\n", "1:1: this is a formula"},
  };
  for (const auto& [text, message] : refusals) {
    EXPECT_THAT(MessageOf(ReadOutput(text).status()), StartsWith("m:" + message)) << text;
  }
}

}  // namespace
}  // namespace xnfkit::testing
