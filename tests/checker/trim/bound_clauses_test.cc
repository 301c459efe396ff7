// What --encode makes of bounds and soft clauses.
#include "checker/trim/bound_clauses.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>
#include <random>

#include "checker/trim/encode.h"
#include "common/text.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

// By variable, from 1.
using PartialValues = std::vector<std::optional<bool>>;

Formula ParseWeighted(const std::string& text) {
  absl::StatusOr<Formula> formula =
      ReadFormula(*Input::FromBytes("formula", text), {.strict = true, .takes_weights = true});
  EXPECT_TRUE(formula.ok()) << formula.status() << text;
  return std::move(formula).value_or(Formula());
}

Formula Converted(Formula formula, Encoding encoding, uint64_t cut = 0) {
  std::string text;
  const auto output = Output::ToString(&text);
  EXPECT_EQ(ReplaceBoundsByClauses(formula), absl::OkStatus());
  EXPECT_EQ(Encode(formula, encoding, cut, *output), absl::OkStatus());
  EXPECT_TRUE(output->Close().ok());
  if (encoding == Encoding::kCnf) {
    EXPECT_EQ(text.find_first_of("xk+*"), std::string::npos);
  }
  Formula converted = ParseWeighted(text);
  EXPECT_TRUE(converted.bounds.empty());
  return converted;
}

// Unset variables count as false.
bool IsTrueUnder(LineralView lineral, const PartialValues& values) {
  for (const Variable variable : lineral.variables) lineral.negated ^= values[variable] == true;
  return lineral.negated;
}

// Nothing unless `values` are a model.
std::optional<Weight> CostUnder(const Formula& formula, const PartialValues& values) {
  const auto holds = [&values](ClauseView clause) {
    bool found = false;
    for (const LineralView lineral : clause) found = found || IsTrueUnder(lineral, values);
    return found;
  };
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    if (!holds(formula.clauses[index])) return std::nullopt;
  }
  for (const Bound& bound : formula.bounds) {
    Weight sum = 0;
    auto weight = bound.weights.begin();
    for (const LineralView lineral : bound.linerals)
      sum += *weight++ * IsTrueUnder(lineral, values);
    if (sum < bound.at_least) return std::nullopt;
  }
  Weight cost = 0;
  for (size_t index = 0; formula.objective && index < formula.objective->clauses.size(); ++index) {
    if (!holds(formula.objective->clauses[index])) cost += formula.objective->weights[index];
  }
  return cost;
}

// Sets the variable that `clause` forces, if there is one.
bool SetForcedVariable(ClauseView clause, PartialValues& values) {
  size_t unset_count = 0;
  Variable unset = 0;
  bool value = false;
  for (const LineralView lineral : clause) {
    const size_t before = unset_count;
    for (const Variable variable : lineral.variables) {
      if (values[variable]) continue;
      ++unset_count;
      unset = variable;
      value = !IsTrueUnder(lineral, values);
    }
    if (unset_count == before && IsTrueUnder(lineral, values)) return false;
  }
  if (unset_count == 1) values[unset] = value;
  return unset_count == 1;
}

// Propagation must give every new variable a value, so there is no other extension to try.
std::optional<Weight> CostOfOnlyExtension(const Formula& formula, PartialValues values) {
  values.resize(std::max<size_t>(values.size(), formula.summary.variable_count + 1));
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t index = 0; index < formula.clauses.size(); ++index) {
      changed |= SetForcedVariable(formula.clauses[index], values);
    }
  }
  EXPECT_EQ(std::count(values.begin() + 1, values.end(), std::nullopt), 0);
  return CostUnder(formula, values);
}

// Over six variables, with repeats and constants.
std::string DrawLineralText(std::mt19937_64& random) {
  std::string text = Concat(random() % 2 == 0 ? "-" : "", 1 + random() % 6);
  while (random() % 3 == 0) text += Concat("+", 1 + random() % 6);
  return text + " ";
}

std::string DrawClauseText(std::mt19937_64& random, uint64_t length) {
  std::string text;
  while (length-- > 0) text += DrawLineralText(random);
  return text + "0\n";
}

std::string DrawBoundText(std::mt19937_64& random) {
  const uint64_t length = random() % 10;
  const uint64_t kind = random() % 4;
  std::string terms;
  Weight part = 0;
  for (uint64_t index = 0; index < length; ++index) {
    // The large ones have few ones in binary, which keeps the adders few.
    const Weight weights[] = {1, 3, random() % 8, (7 / length << 60) + random() % 4};
    terms += Concat(weights[kind], "*", DrawLineralText(random));
    if (random() % 2 == 0) part += weights[kind];
  }
  return Concat("k ", std::min(part + random() % 2, kMaxTotalWeight), " ", terms, "0\n");
}

// Returns the number of models.
size_t ExpectSameCosts(const Formula& formula, const Formula& converted) {
  size_t model_count = 0;
  for (uint32_t bits = 0; bits < 64; ++bits) {
    PartialValues values(1);
    for (int index = 0; index < 6; ++index) values.emplace_back((bits >> index & 1) != 0);
    const std::optional<Weight> cost = CostUnder(formula, values);
    EXPECT_EQ(CostOfOnlyExtension(converted, values), cost) << "assignment " << bits;
    model_count += cost.has_value();
  }
  return model_count;
}

TEST(BoundClauses, KeepTheModels) {
  size_t model_count = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    std::mt19937_64 random(seed);
    std::string text = "p knf 6 3\n" + DrawClauseText(random, 3);
    for (int index = 0; index < 2; ++index) text += DrawBoundText(random);
    SCOPED_TRACE(text);
    const Formula formula = ParseWeighted(text);
    for (const Encoding encoding :
         {Encoding::kCnf, Encoding::kCnfXor, Encoding::kTwoXnf, Encoding::kXnf}) {
      ExpectSameCosts(formula, Converted(formula, encoding));
    }
    model_count += ExpectSameCosts(formula, Converted(formula, Encoding::kCnf, 3 + seed % 3));
  }
  EXPECT_GT(model_count, 2000U);
}

TEST(BoundClauses, TakeTheLargestWeights) {
  constexpr Weight kThird = kMaxTotalWeight / 3;
  static_assert(3 * kThird + 1 == kMaxTotalWeight);
  for (const auto& [at_least, model_count] : std::vector<std::pair<Weight, size_t>>{
           {2 * kThird, 32}, {2 * kThird + 1, 24}, {2 * kThird + 2, 8}, {kMaxTotalWeight, 8}}) {
    const Formula formula = ParseWeighted(Concat("p knf 6 1\nk ", at_least, " ", kThird, "*-1 ",
                                                 kThird, "*2+3 ", kThird + 1, "*-4 0\n"));
    EXPECT_EQ(ExpectSameCosts(formula, Converted(formula, Encoding::kCnf, 4)), model_count);
  }
}

TEST(BoundClauses, KeepTheCostOfEachModel) {
  size_t model_count = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    std::mt19937_64 random(seed);
    std::string text = Concat("p wcnf 6 ", 4 + seed % 4, " ", kMaxTotalWeight, "\n");
    if (seed % 4 > 0) text += DrawBoundText(random);
    for (uint64_t index = 1; index < seed % 4; ++index) {
      text += Concat(kMaxTotalWeight, " ", DrawClauseText(random, 2));
    }
    for (int index = 0; index < 4; ++index) {
      text += Concat(random() % 3 == 0 ? random() >> 3 : random() % 4, " ");
      text += DrawClauseText(random, random() % 4);
    }
    SCOPED_TRACE(text);
    const Formula formula = ParseWeighted(text);
    const Formula converted = Converted(formula, Encoding::kCnf, seed % 3 == 0 ? 3 : 0);
    EXPECT_GE(converted.summary.variable_count, 6U);
    model_count += ExpectSameCosts(formula, converted);
  }
  EXPECT_GT(model_count, 2000U);
}

std::string AtLeastText(size_t at_least, size_t count) {
  std::string text = Concat("p knf ", count, " 1\nk ", at_least);
  for (size_t variable = 1; variable <= count; ++variable) text += Concat(" ", variable);
  return text + " 0\n";
}

TEST(BoundClauses, CountExactlyOnBothSidesOfTheTotalizersLimit) {
  constexpr size_t kCount = 141;
  for (const size_t at_least : {2U, 7U, 64U, 65U, 77U, 78U, 135U, 140U}) {
    std::mt19937_64 random(at_least);
    const Formula converted =
        Converted(ParseWeighted(AtLeastText(at_least, kCount)), Encoding::kXnf);
    for (size_t round = 0; round < 30; ++round) {
      const size_t true_count = at_least - 1 + round % 3;
      PartialValues values(kCount + 1, false);
      std::fill_n(values.begin() + 1, true_count, true);
      std::shuffle(values.begin() + 1, values.end(), random);
      EXPECT_EQ(CostOfOnlyExtension(converted, values).has_value(), true_count >= at_least);
    }
  }
}

TEST(BoundClauses, StayLinear) {
  for (const size_t at_least : {1500U, 2999U}) {
    const Formula formula = ParseWeighted(AtLeastText(at_least, 3000));
    EXPECT_LT(Converted(formula, Encoding::kCnf, 4).clauses.size(), 15 * 3000U);
  }
}

TEST(BoundClauses, AreWrittenByTheCommand) {
  const auto encode = [](const char* encoding, const std::string& formula) {
    return testing::RunTool({"xnf-trim", "--encode", encoding, "-", "-"}, formula);
  };
  EXPECT_THAT(encode("xnf", "c ind 1 4 0\np knf 3 1\nk 2 1 2 3 0\n").output,
              ::testing::StartsWith("p xnf 7 14\nc ind 1 0\n"));
  EXPECT_EQ(encode("cnf", "h 1 2 0\nk 2 2*-1 3*-2 0\n5 1+2 0\n0 1 0\n7 0\n").output,
            "h 1 2 0\nh -1 -2 0\nh -1 2 3 0\nh 1 -2 3 0\nh 1 2 -3 0\nh -1 -2 -3 0\n5 3 0\n"
            "h -4 0\n7 4 0\n");
  EXPECT_EQ(encode("cnf", "p wcnf 2 1\n3 2 0\n").output, "3 2 0\nh 2 -2 0\n");
  for (const char* formula :
       {"p knf 2147483646 1\nk 2 1 2 3 0\n", "p wcnf 2147483647 1\n1 1+2 0\n"}) {
    const ProcessResult result = encode("cnf", formula);
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.errors, ::testing::HasSubstr("past the limit"));
  }
}

}  // namespace
}  // namespace xnfkit::trim
