// What the encoder makes of known shapes. tests/fuzz/systems_test.cc shows that it is right.
#include "solver/encoder/encoder.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <random>

#include "common/text.h"
#include "solver/encoder/load.h"
#include "tests/support/support.h"

namespace xnfkit::solver {
namespace {

using ::testing::ElementsAre;

PolynomialSystem SystemOf(const std::string& text) {
  return std::get<PolynomialSystem>(ReadProblem(*Input::FromBytes("f", text)).value());
}

std::vector<std::string> ProductsOf(const std::string& text, const Options& options = {}) {
  const ClauseList products = encoder::Encode(SystemOf(text), options).value().products;
  std::vector<std::string> texts;
  for (size_t index = 0; index < products.size(); ++index) texts.push_back(ToText(products[index]));
  return texts;
}

// Each monomial of degree 2 is in each polynomial with the chance of one in `rarity`.
std::string RandomQuadratics(int variables, int polynomials, unsigned rarity) {
  std::mt19937 random(1);
  std::string text;
  for (; polynomials > 0; --polynomials, text += "1\n") {
    for (int second = 0; second < variables; ++second) {
      for (int first = 0; first < second; ++first) {
        if (random() % rarity == 0) text += Concat("x", first, "*x", second, " + ");
      }
    }
  }
  return text;
}

TEST(Encoder, RecoversProductsOfSums) {
  EXPECT_THAT(ProductsOf("x0*x3 + x0*x4 + x1*x3 + x1*x4 + x2"), ElementsAre("1+2 4+5"));
  EXPECT_THAT(ProductsOf("x0*x1 + x0*x2 + x1*x2"), ElementsAre("1+2 1+3"));
  EXPECT_THAT(ProductsOf("(x0 + x3)*(x1 + x4 + x6)*(x2 + x5 + x7 + x8) + x9"),
              ::testing::SizeIs(2));
}

TEST(Encoder, NegatesFactorsToShortenTheSum) {
  EXPECT_THAT(ProductsOf("(x0 + 1)*(x1 + x2) + x3"), ElementsAre("-1 2+3"));
  EXPECT_THAT(ProductsOf("x0*x1 + x0 + x1 + x2"), ElementsAre("-1 -2"));
}

TEST(Encoder, SharesProductsThatDifferByALineral) {
  EXPECT_THAT(ProductsOf("(x0 + x1)*(x2 + x3) + x4\n(x0 + x1 + 1)*(x0 + x1 + x2 + x3) + x5"),
              ElementsAre("1+2 3+4"));
}

TEST(Encoder, AnExpandedClauseTakesAProductForEachLiteral) {
  std::string text = "1";
  for (int index = 0; index < 10; ++index) text += Concat("*(x", index, " + 1)");
  EXPECT_THAT(ProductsOf(text), ::testing::SizeIs(9));
}

TEST(Encoder, ALongMonomialIsATreeOfWideGates) {
  std::string text = "1 + x0";
  for (int index = 1; index < 256; ++index) text += Concat("*x", index);
  const std::vector<std::string> products = ProductsOf(text);
  ASSERT_EQ(products.size(), 7U);
  EXPECT_THAT(products[0], ::testing::EndsWith(" 63 64"));
  EXPECT_EQ(products[6], "259 262");
}

TEST(Encoder, FactorsOnlyWhereItPays) {
  EXPECT_THAT(ProductsOf(RandomQuadratics(12, 24, 2)), ::testing::SizeIs(66));
  EXPECT_LE(ProductsOf(RandomQuadratics(30, 2, 2)).size(), 30U);
}

TEST(Encoder, FallsBackWhenEliminationFillsIn) {
  const size_t count = ProductsOf(RandomQuadratics(400, 1, 20)).size();
  EXPECT_GT(count, 200U);
  EXPECT_LT(count, 400U);
}

TEST(Encoder, WithoutFactoringBuildsMonomialsOnShorterOnes) {
  Options options;
  options.factor_sums = false;
  EXPECT_THAT(ProductsOf("x0*x1 + x0*x1*x2 + x1*x2*x3", options),
              ElementsAre("1 2", "3 5", "2 3 4"));
}

TEST(Encoder, RefusesToPassTheLastVariable) {
  EXPECT_TRUE(encoder::Encode(SystemOf("x0*x2147483645"), {}).ok());
  EXPECT_TRUE(IsLimit(encoder::Encode(SystemOf("x0*x2147483646"), {}).status()));
}

TEST(Encoder, ModelsAreTestedOnThePolynomials) {
  const PolynomialSystem system = SystemOf("x0*x1 + x2 + 1\nx0 + x1");
  EXPECT_TRUE(TestModel(system, std::vector<Variable>{1, 2, 4}).ok());
  EXPECT_THAT(MessageOf(TestModel(system, std::vector<Variable>{1, 3})),
              ::testing::HasSubstr("polynomial 2"));
}

TEST(Encoder, LoadsEverySharedSystem) {
  const std::optional<std::string> folder =
      xnfkit::testing::SharedPath("instances/public/polynomials");
  if (!folder) GTEST_SKIP() << "the shared instances are not there";
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(*folder)) {
    if (entry.path().extension() != ".xz") continue;
    const absl::StatusOr<LoadedProblem> loaded = LoadProblem(entry.path(), {}, {});
    ASSERT_TRUE(loaded.ok()) << loaded.status();
    EXPECT_NE(loaded->source, nullptr) << entry.path();
    ++count;
  }
  EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace xnfkit::solver
