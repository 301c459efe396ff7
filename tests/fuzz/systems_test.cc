// Drawn systems against the readers, the encoder, and both checks of an encoding.
#include <gmock/gmock.h>

#include <map>

#include "checker/check/check.h"
#include "checker/trim/encoding_check.h"
#include "formats/problem.h"
#include "formats/proof_writer.h"
#include "fuzz/driver/shrinker.h"
#include "fuzz/driver/system_oracle.h"
#include "fuzz/generators/encoding_mutants.h"
#include "fuzz/targets/support.h"
#include "solver/encoder/encoder.h"

namespace xnfkit::fuzz {
namespace {

uint64_t Rounds(uint64_t usual) {
  const char* factor = std::getenv("XNFKIT_SYSTEM_ROUNDS");
  return factor != nullptr ? usual * std::stoull(factor) : usual;
}

PolynomialSystem ReadBack(const WrittenSystem& system) {
  return std::get<PolynomialSystem>(ReadProblem(*InputOf(Spell(system, {}))).value());
}

SystemEncoding EncodeSomehow(const PolynomialSystem& system, Random& random) {
  solver::Options options;
  options.factor_sums = !random.OneIn(5);
  options.factor_small_group = random.Pick({0, 32});
  options.factor_percent = random.Pick({30, 1000});
  return solver::encoder::Encode(system, options).value();
}

TEST(SystemsTest, EverySpellingIsReadAsItIsMeant) {
  std::map<Spelling, int> counts;
  for (uint64_t seed = 0; seed < Rounds(600); ++seed) {
    Random random(seed);
    Instance instance;
    instance.system = DrawSystem(kMaxSystemVariables, random);
    if (CanProject(instance.system->spelling) && random.Coin()) {
      instance.shown = RandomVariables(2, instance.system->variable_count, random);
    }
    const std::optional<Finding> finding = JudgeReading(instance).value();
    ASSERT_FALSE(finding) << finding->detail << "\n" << TextOf(instance);
    ++counts[instance.system->spelling];
  }
  EXPECT_EQ(counts.size(), 6U);
}

// A right encoding loses no model. It must also gain none, and fix each product.
TEST(SystemsTest, TheEncodingHasTheSameModels) {
  for (uint64_t seed = 0; seed < Rounds(200); ++seed) {
    Random random(seed);
    const Instance instance = InstanceOf(DrawSystem(6, random));
    SCOPED_TRACE(TextOf(instance));
    const SystemEncoding encoding = EncodeSomehow(ReadBack(*instance.system), random);
    ASSERT_TRUE(IsRightEncoding(*instance.system, encoding));
    Assignment values = RandomAssignment(instance.variable_count, random);
    for (size_t index = 0; index < encoding.products.size(); ++index) {
      values.push_back(
          std::ranges::all_of(LineralsOf(encoding.products[index]),
                              [&](const Lineral& factor) { return Holds(factor, values); }));
    }
    ASSERT_EQ(Holds(encoding.clauses, values), Holds(instance.clauses, values));
    for (size_t product = instance.variable_count + 1; product < values.size(); ++product) {
      ClauseList definitions;
      for (size_t index = 0; index < encoding.clauses.size(); ++index) {
        if (encoding.reasons[index].empty()) definitions.Add(encoding.clauses[index]);
      }
      values[product].flip();
      ASSERT_FALSE(Holds(definitions, values)) << product;
      values[product].flip();
    }
  }
}

TEST(SystemsTest, MutantsAreTakenExactlyIfTheyAreRight) {
  std::map<bool, int> counts;
  for (uint64_t seed = 0; seed < Rounds(100); ++seed) {
    Random random(seed);
    const WrittenSystem written = DrawSystem(6, random);
    const std::string text = Spell(written, {});
    const PolynomialSystem system = ReadBack(written);
    const SystemEncoding encoding = EncodeSomehow(system, random);
    for (int round = 0; round < 10; ++round) {
      SystemEncoding mutant = encoding;
      const std::string change = Mutate(mutant, written.equations.size(), random);
      const bool is_right = IsRightEncoding(written, mutant);
      ++counts[is_right];
      ASSERT_EQ(trim::CheckEncoding(system, mutant, "t").ok(), is_right) << change << "\n" << text;
      const std::string trace = Written([&](Output& output) {
        MakeProofWriter(output, ProofFormat::kTrace, std::nullopt, &mutant);
      });
      const check::Report report = check::CheckProof(*InputOf(text), *InputOf(trace)).value();
      ASSERT_EQ(report.verified() || report.outcome == check::Outcome::kNoEmptyClause, is_right)
          << change << ": " << report.message << "\n"
          << text;
    }
  }
  EXPECT_GT(counts[true], 50);
  EXPECT_GT(counts[false], 500);
}

TEST(SystemsTest, ShrinkingLeavesOneProduct) {
  WrittenSystem system;
  system.variable_count = 3;
  system.equations = {{{Literal(1)}, {}}, {{Literal(3)}, {Literal(1), Literal(2), Literal(3)}}};
  const TestCase shrunk = Shrink({InstanceOf(system), {{}}}, [](const TestCase& candidate) {
    for (const Equation& equation : candidate.instance.system->equations) {
      for (const Term& term : equation) {
        if (term.size() >= 2) return Attempt::kStillFails;
      }
    }
    return Attempt::kPasses;
  });
  using ::testing::ElementsAre;
  EXPECT_THAT(shrunk.instance.system->equations, ElementsAre(ElementsAre(::testing::SizeIs(2))));
}

}  // namespace
}  // namespace xnfkit::fuzz
