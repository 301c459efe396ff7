// The generators of bounds, objectives and counters, and brute force on them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <bit>
#include <set>

#include "fuzz/driver/runner.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/counters.h"
#include "fuzz/generators/families.h"
#include "fuzz/generators/transforms.h"

namespace xnfkit::fuzz {
namespace {

Instance ParseWeighted(const std::string& text) {
  return InstanceOf(ReadFormula(*Input::FromBytes("text", text), {.takes_weights = true}).value());
}

TEST(WeightsTest, BruteForceHeedsBoundsCostsAndAssumptions) {
  Instance instance = ParseWeighted("h 1 2 3 0\n5 -1 0\n4 -2 0\n7 -3 0\nk 3 2*1 2 1+3 -1+1 0\n");
  EXPECT_EQ(SolveByBruteForce(instance).least_cost, 5);
  EXPECT_THAT(ProjectedModels(instance, {1, 2}), ::testing::ElementsAre(0b01, 0b10, 0b11));
  instance.assumptions = {!Literal(1)};
  EXPECT_EQ(SolveByBruteForce(instance).least_cost, 11);
  instance.assumptions.push_back(Literal(2) ^ Literal(3));
  EXPECT_EQ(SolveByBruteForce(instance).verdict, Verdict::kUnsatisfiable);
}

TEST(WeightsTest, ACounterAdmitsExactlyTheSmallCounts) {
  for (const CounterShape shape : {CounterShape::kSequential, CounterShape::kTotalizer}) {
    for (Variable length = 1; length <= 6; ++length) {
      for (size_t variant = 0; variant < 2 * (length + 1); ++variant) {
        const size_t at_most = variant / 2;
        const bool both_ways = variant % 2 == 1;
        Instance instance;
        std::vector<Lineral> inputs;
        std::vector<Variable> shown;
        while (instance.variable_count < length) {
          shown.push_back(++instance.variable_count);
          inputs.push_back(Literal(shown.back()));
        }
        AddCounter(inputs, at_most, shape, both_ways, instance);
        std::vector<uint32_t> small;
        for (uint32_t bits = 0; bits >> length == 0; ++bits) {
          if (static_cast<size_t>(std::popcount(bits)) <= at_most) small.push_back(bits);
        }
        EXPECT_EQ(ProjectedModels(instance, shown), small) << length << " " << variant;
        if (!both_ways) continue;
        while (shown.size() < instance.variable_count) shown.push_back(shown.back() + 1);
        EXPECT_EQ(ProjectedModels(instance, shown).size(), small.size())
            << length << " " << variant;
      }
    }
  }
}

TEST(WeightsTest, EveryFormOfADistanceHasTheSameAnswer) {
  std::set<Verdict> seen;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Arguments arguments = {
        {"variables", 6}, {"checks", 3}, {"degree", 2}, {"errors", 1}, {"observables", seed % 3}};
    const Verdict answer = SolveByBruteForce(*Generate("distance", arguments, seed)).verdict;
    seen.insert(answer);
    EXPECT_EQ(BruteForce(Generate("counter", arguments, seed)->clauses), answer) << seed;
    arguments["chains"] = 1;
    const Instance chained = *Generate("distance", arguments, seed);
    EXPECT_TRUE(IsClausal(chained.clauses, /*allow_xors=*/false));
    EXPECT_EQ(chained.answer, answer) << seed;
    EXPECT_EQ(SolveByBruteForce(chained).verdict, answer) << seed;
    arguments["minimize"] = 1;
    const Truth least = SolveByBruteForce(*Generate("distance", arguments, seed));
    EXPECT_EQ(least.verdict == Verdict::kSatisfiable && least.least_cost <= 1,
              answer == Verdict::kSatisfiable)
        << seed;
  }
  EXPECT_EQ(seen, std::set({Verdict::kSatisfiable, Verdict::kUnsatisfiable}));
}

TEST(WeightsTest, AnEvenCodeCostsAnEvenMultipleOfItsScale) {
  const Arguments arguments = {{"variables", 12}, {"checks", 5}, {"observables", 3},
                               {"even", 1},       {"scale", 7},  {"minimize", 1}};
  std::set<Weight> costs;
  for (uint64_t seed = 0; seed < 30; ++seed) {
    const Truth least = SolveByBruteForce(*Generate("distance", arguments, seed));
    ASSERT_EQ(least.verdict, Verdict::kSatisfiable) << seed;
    costs.insert(least.least_cost);
  }
  EXPECT_EQ(costs, std::set<Weight>({14, 28}));
}

TEST(WeightsTest, TransformsKeepTheLeastCost) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Instance instance = *Generate("wcnf", {{"variables", 6}, {"bounds", seed % 2}}, seed);
    const Truth before = SolveByBruteForce(instance);
    Pad(instance, 9, random);
    AddRedundancy(instance, random);
    const Truth after = SolveByBruteForce(Scramble(instance, random));
    EXPECT_EQ(after.verdict, before.verdict) << seed;
    EXPECT_EQ(after.least_cost, before.least_cost) << seed;
  }
}

TEST(WeightsTest, WcnfComesInEveryDialect) {
  std::string texts;
  for (uint64_t seed = 0; seed < 40; ++seed) texts += TextOf(*Generate("wcnf", {}, seed));
  for (const char* line : {"p wcnf 12 24\n", "p wcnf 12 [0-9]+ 18446744073709551615\n", "\nh ",
                           "\nx h ", "\nx[0-9]+ ", "\n[0-9]+ 0\n"}) {
    EXPECT_THAT(texts, ::testing::ContainsRegex(line));
  }
}

}  // namespace
}  // namespace xnfkit::fuzz
