// The formulas that --encode writes.
#include "checker/trim/encode.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "common/text.h"
#include "tests/checker/trim/judges.h"
#include "tests/checker/trim/small_problems.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using testing::ParseFormula;

// The assignments of the first `projected` variables that extend to a model, once for each model.
void CollectModels(const Formula& formula, Variable projected, std::vector<bool>& values,
                   std::multiset<std::vector<bool>>& models) {
  const auto may_be_true = [&values](LineralView lineral) {
    if (!lineral.variables.empty() && lineral.variables.back() > values.size()) return true;
    for (const Variable variable : lineral.variables) lineral.negated ^= values[variable - 1];
    return lineral.negated;
  };
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    bool open = false;
    for (const LineralView lineral : formula.clauses[index]) open = open || may_be_true(lineral);
    if (!open) return;
  }
  if (values.size() == formula.summary.variable_count) {
    models.emplace(values.begin(), values.begin() + projected);
    return;
  }
  for (const bool value : {false, true}) {
    values.push_back(value);
    CollectModels(formula, projected, values, models);
    values.pop_back();
  }
}

TEST(Encodings, KeepTheModels) {
  size_t model_count = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    std::mt19937_64 random(seed);
    SmallProblem problem = DrawProblem(random, 6, true);
    problem.clauses.resize(std::min<size_t>(problem.clauses.size(), 5));
    const auto models_of = [&](const std::string& text) {
      std::vector<bool> values;
      std::multiset<std::vector<bool>> models;
      CollectModels(ParseFormula(text), problem.variable_count, values, models);
      return models;
    };
    const std::string formula = problem.FormulaText();
    const auto models = models_of(formula);
    model_count += models.size();
    for (const std::string& cnf :
         {Encoded(formula, Encoding::kCnf), Encoded(formula, Encoding::kCnf, 3 + seed % 3)}) {
      EXPECT_TRUE(ParseFormula(cnf).summary.plain_cnf);
      EXPECT_EQ(models_of(cnf), models);
    }
    const std::string with_xors = Encoded(formula, Encoding::kCnfXor);
    EXPECT_EQ(with_xors.find('+'), std::string::npos);
    EXPECT_EQ(models_of(with_xors), models);
    const std::string in_pairs = Encoded(formula, Encoding::kTwoXnf);
    EXPECT_EQ(models_of(in_pairs), models);
    const ClauseList pairs = ParseFormula(in_pairs).clauses;
    for (size_t index = 0; index < pairs.size(); ++index) {
      EXPECT_LE(pairs[index].CountLinerals(), 2U);
    }
  }
  EXPECT_GT(model_count, 500U);
}

TEST(Encodings, GateEncodingIsTheDocumentedOne) {
  EXPECT_EQ(Encoded("p xnf 3 2\n-1+2+3 1 0\n2+3 0\n", Encoding::kCnf),
            "p cnf 5 10\n-5 1 0\n4 0\n"
            "-4 2 3 0\n-4 -2 -3 0\n4 2 -3 0\n4 -2 3 0\n"
            "-5 1 4 0\n-5 -1 -4 0\n5 1 -4 0\n5 -1 4 0\n");
}

TEST(Encodings, KeepTheProjectionAsItIsSpelled) {
  for (const auto& [comments, kept] : std::vector<std::pair<std::string, std::string>>{
           {"c ind 3 0\nc ind 1 0\n", "\nc ind 1 3 0\n"},
           {"c p show 2 0\n", "\nc p show 2 0\n"},
           {"c ind 0\n", "\nc ind 0\n"},
           // 4 will be a new variable.
           {"c ind 1 4 0\n", "\nc ind 1 0\n"}}) {
    const std::string formula = comments + "p xnf 3 1\n1+2 3 -1 0\n";
    for (const std::string& encoded :
         {Encoded(formula, Encoding::kCnf), Encoded(formula, Encoding::kCnf, 3),
          Encoded(formula, Encoding::kCnfXor), Encoded(formula, Encoding::kTwoXnf)}) {
      EXPECT_THAT(encoded, ::testing::HasSubstr(kept));
    }
  }
}

TEST(Encodings, LongXorsStayLinear) {
  std::string formula = "p cnf 3000 1\nx";
  for (int variable = 1; variable <= 3000; ++variable) formula += Concat(variable, " ");
  formula += "0\n";
  EXPECT_EQ(ParseFormula(Encoded(formula, Encoding::kCnf)).clauses.size(), 4 * 2999U + 1);
  EXPECT_EQ(ParseFormula(Encoded(formula, Encoding::kCnf, 4)).clauses.size(), 8 * 1499U);
  EXPECT_EQ(ParseFormula(Encoded(formula, Encoding::kCnfXor)).clauses.size(), 1U);
}

}  // namespace
}  // namespace xnfkit::trim
