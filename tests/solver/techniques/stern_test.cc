#include "solver/search/decoder/stern.h"

#include <cmath>
#include <vector>

#include "formats/linerals.h"
#include "solver/search/decoder/hunt.h"
#include "tests/solver/techniques/solve.h"

namespace xnfkit::solver::decoder {
namespace {

SystematicCode CodeOf(std::span<const Lineral> linerals, const Screen& screen = {}) {
  const Context context({});
  Interruption interruption(context);
  return SystematicCode::Of(linerals, screen, interruption).value();
}

std::vector<Word> OneRound(SystematicCode& code, const Plan& plan, size_t weight, size_t capacity,
                           Random& random) {
  code.BeginRenewal(random);
  while (!code.is_renewed()) code.ContinueRenewal();
  const FlatHashSet<Word> none;
  LightWords words{.weight_below = weight + 1, .capacity = capacity, .unwanted = none};
  Stern().Run(code, plan, random, words);
  std::vector<Word> found;
  for (const auto& [its_weight, word] : words.by_weight) {
    EXPECT_EQ(word.Weight(), its_weight + code.constant_weight());
    found.push_back(word);
  }
  return found;
}

// The words at the points where the clause is true.
FlatHashSet<Word> AllWords(std::span<const Lineral> linerals, Variable variables,
                           ClauseView clause) {
  FlatHashSet<Word> words;
  for (uint32_t point = 0; point < 1U << variables; ++point) {
    std::vector<bool> values(variables + 1);
    for (Variable variable = 1; variable <= variables; ++variable)
      values[variable] = (point >> (variable - 1) & 1) != 0;
    Word word(linerals.size());
    for (size_t bit = 0; bit < linerals.size(); ++bit) {
      if (IsTrue(linerals[bit], values)) word.Set(bit);
    }
    for (const LineralView lineral : clause) {
      if (IsTrue(lineral, values)) words.insert(word);
    }
  }
  return words;
}

// A dense code, one of whose words has its first `planted` positions set.
std::vector<Lineral> PlantedCode(Variable dimension, size_t length, size_t planted,
                                 Random& random) {
  std::vector<Lineral> linerals(length);
  for (size_t position = 0; position < length; ++position) {
    linerals[position].negated = position < planted;
    for (Variable variable = 1; variable <= dimension; ++variable) {
      if (random.Flip()) linerals[position].variables.push_back(variable);
    }
  }
  return linerals;
}

TEST(Hunt, ListsOnlyLightWordsOfAnyLineralsAndFindsTheLightest) {
  Random random(1);
  size_t total = 0;
  for (int run = 0; run < 200; ++run) {
    const Variable variables = 1 + random.Below(8);
    std::vector<Lineral> linerals(1 + random.Below(run % 2 == 0 ? 10 : 140));
    for (Lineral& lineral : linerals) {
      lineral = random.Below(10) == 0 ? Lineral{{}, random.Flip()}
                                      : RandomLineral(random, variables, 1 + run % 5);
    }
    SystematicCode code = CodeOf(linerals);
    const size_t weight = std::max(code.constant_weight(), linerals.size() * 4 / 9);
    FlatHashSet<Word> light;
    for (const Word& word : AllWords(linerals, variables, ClauseOf({Lineral{{}, true}}))) {
      if (word.Weight() <= weight) light.insert(word);
    }
    Ticks ticks = 0;
    Hunt::Experience experience;
    Hunt hunt(std::move(code), weight, experience, ticks);
    for (int round = 0; round < 3000 && experience.rejected.size() <= light.size(); ++round) {
      while (!hunt.Step(random, ticks)) {
      }
      while (const std::optional<Word> word = hunt.TakeWord())
        ASSERT_TRUE(experience.rejected.insert(*word).second) << run;
    }
    for (const Word& word : experience.rejected) ASSERT_TRUE(light.contains(word)) << run;
    if (!light.empty()) {
      const auto weight_of = [](const Word& word) { return word.Weight(); };
      ASSERT_FALSE(experience.rejected.empty()) << run;
      EXPECT_EQ(std::ranges::min(experience.rejected, {}, weight_of).Weight(),
                std::ranges::min(light, {}, weight_of).Weight())
          << run;
    }
    total += light.size();
  }
  EXPECT_GT(total, 1000);
}

TEST(Stern, KeepsTheLightestWordsThatPassTheScreen) {
  constexpr Variable kVariables = 8;
  Random random(1);
  for (const size_t clause_length : {2, 70}) {
    const std::vector<Lineral> linerals = PlantedCode(kVariables, 70, 0, random);
    Clause clause;
    for (size_t index = 0; index < clause_length; ++index) clause.Add(linerals[index]);
    ClauseList clauses;
    clauses.Add(clause);
    SimplifiedProblem simplified(clauses, {.plain = true});
    Ticks ticks = 0;
    SystematicCode code =
        CodeOf(linerals, MakeScreen(simplified.problem, linerals, CopyOf, random, ticks));

    const FlatHashSet<Word> wanted = AllWords(linerals, kVariables, clause);
    const Plan everything{.rows = kVariables / 2};
    const std::vector<Word> all = OneRound(code, everything, 70, SIZE_MAX, random);
    EXPECT_EQ(all.size(), wanted.size());
    EXPECT_TRUE(FlatHashSet<Word>(all.begin(), all.end()) == wanted);
    const std::vector<Word> few = OneRound(code, everything, 70, 5, random);
    ASSERT_EQ(few.size(), 5);
    for (size_t index = 0; index < few.size(); ++index)
      EXPECT_EQ(few[index].Weight(), all[index].Weight());
  }
}

TEST(Stern, IgnoresAClauseThatTheWordDoesNotDecide) {
  const std::vector<Lineral> linerals = {{{1, 2}}, {{1, 2}}};
  SystematicCode code = CodeOf(linerals, {.tags = {{1, 1}}, .masks = {1}});
  Random random(1);
  EXPECT_EQ(OneRound(code, {}, 2, SIZE_MAX, random).size(), 2);
}

TEST(Plan, ForetellsHowOftenARoundFindsAWord) {
  constexpr int kRounds = 3000;
  Random random(1);
  for (const auto& [dimension, length, weight] :
       {std::tuple(60U, 120U, 9U), std::tuple(110U, 150U, 5U), std::tuple(24U, 200U, 40U)}) {
    SystematicCode code = CodeOf(PlantedCode(dimension, length, weight, random));
    Ticks ticks = 0;
    const Plan plan =
        ChoosePlan({.dimension = dimension, .columns = length - dimension}, weight, ticks);
    EXPECT_GT(plan.rows, 0);
    size_t finds = 0;
    for (int round = 0; round < kRounds; ++round)
      finds += OneRound(code, plan, weight, SIZE_MAX, random).size();
    const double expected = plan.chance * kRounds;
    EXPECT_GT(expected, 50);
    EXPECT_NEAR(static_cast<double>(finds), expected, 4 * std::sqrt(expected)) << dimension;
  }
}

TEST(Plan, IsCheapUnderALooseBoundAndFiniteUnderAHopelessOne) {
  Ticks ticks = 0;
  const CodeShape code{.dimension = 5000, .columns = 5000};
  const Plan loose = ChoosePlan(code, 4000, ticks);
  EXPECT_EQ(loose.rows, 0);
  EXPECT_EQ(loose.chance_of_any, 1);
  const Plan hopeless = ChoosePlan(code, 1050, ticks);
  EXPECT_GT(hopeless.chance, 0);
  EXPECT_LT(hopeless.chance_of_any, 1e-100);
}

}  // namespace
}  // namespace xnfkit::solver::decoder
