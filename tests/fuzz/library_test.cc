// Generators, brute force, shrinking, and the bodies of the libFuzzer targets.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <set>

#include "common/shell_words.h"
#include "fuzz/driver/enumeration.h"
#include "fuzz/driver/option_table.h"
#include "fuzz/driver/runner.h"
#include "fuzz/driver/shrinker.h"
#include "fuzz/generators/brute_force.h"
#include "fuzz/generators/ciphers.h"
#include "fuzz/generators/draw.h"
#include "fuzz/generators/families.h"
#include "fuzz/generators/transforms.h"
#include "fuzz/targets/targets.h"
#include "tests/support/support.h"

namespace xnfkit::fuzz {
namespace {

using ::testing::ElementsAre;
using testing::ParseFormula;

// From Beaulieu et al., "The Simon and Speck Families of Lightweight Block Ciphers".
TEST(CipherTest, SimonMatchesItsTestVector) {
  Circuit circuit;
  const Word key = circuit.InputWord(0x1918111009080100, 64);
  const Word plaintext = circuit.InputWord(0x65656877, 32);
  const Word ciphertext = SimonEncrypt(circuit, SimonRoundKeys(circuit, key, 32), plaintext);
  EXPECT_EQ(circuit.ValueOf(ciphertext), 0xc69be9bb);
  EXPECT_TRUE(Holds(circuit.ToInstance().clauses, circuit.values()));
}

// The first known answer of Ascon-128 v1.2: key and nonce 00 01 ... 0f, and no data.
TEST(CipherTest, AsconMatchesItsTestVector) {
  Circuit circuit;
  const Word high = circuit.InputWord(0x0001020304050607, 64);
  const Word low = circuit.InputWord(0x08090a0b0c0d0e0f, 64);
  AsconState state =
      AsconPermute(circuit, {ConstantWord(0x80400c0600000000, 64), high, low, high, low}, 12);
  const Word padding = ConstantWord(uint64_t{1} << 63, 64);
  const Word separation = ConstantWord(1, 64);
  state = AsconPermute(circuit,
                       {state[0] ^ padding, state[1] ^ high, state[2] ^ low, state[3] ^ high,
                        state[4] ^ low ^ separation},
                       12);
  EXPECT_EQ(circuit.ValueOf(state[3] ^ high), 0xe355159f292911f7);
  EXPECT_EQ(circuit.ValueOf(state[4] ^ low), 0x94cb1432a0103a8a);
  EXPECT_TRUE(Holds(circuit.ToInstance().clauses, circuit.values()));
}

TEST(CipherTest, GatesHaveNoOtherModelsThanTheirRuns) {
  Circuit circuit;
  const Word inputs = circuit.InputWord(0, 2);
  circuit.Name(circuit.And(inputs[0], !inputs[1]) ^ inputs[1]);
  EXPECT_THAT(ProjectedModels(circuit.ToInstance().clauses, {1, 2, 3, 4}),
              ElementsAre(0b0000, 0b1010, 0b1011, 0b1101));
}

TEST(BruteForceTest, AgreesWithTheSlowOne) {
  std::set<Verdict> seen;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    const Instance instance = *Generate("mixed", {{"variables", 1 + seed % 10}}, seed);
    const Verdict verdict = BruteForce(instance.clauses);
    seen.insert(verdict);
    EXPECT_EQ(verdict == Verdict::kSatisfiable,
              testing::SatisfiableByBruteForce(instance.clauses, instance.variable_count));
  }
  EXPECT_THAT(seen, ElementsAre(Verdict::kSatisfiable, Verdict::kUnsatisfiable));
}

TEST(BruteForceTest, FindsTheLastAssignmentAndKnowsItsLimit) {
  ClauseList clauses;
  for (Variable variable = 1; variable <= kMaxBruteForceVariables; ++variable) {
    clauses.Add(ClauseOf({Literal(100 * variable)}));
  }
  EXPECT_EQ(BruteForce(clauses), Verdict::kSatisfiable);
  clauses.Add(ClauseOf({Literal(1)}));
  EXPECT_EQ(BruteForce(clauses), Verdict::kUnknown);
}

TEST(FamilyTest, SmallMembersHaveTheirStatedAnswers) {
  const std::vector<std::pair<std::string, Arguments>> members = {
      {"dense", {{"variables", 10}, {"clauses", 300}, {"planted", 1}}},
      {"restricted", {{"variables", 12}, {"clauses", 300}, {"planted", 1}}},
      {"easy-cnf", {{"variables", 14}}},
      {"pebbling", {{"height", 2}, {"lift", 3}}},
      {"pebbling", {{"height", 2}, {"planted", 1}}},
      {"tseitin", {{"vertices", 10}}},
      {"tseitin", {{"vertices", 5}, {"degree", 4}, {"planted", 1}, {"keep-xors", 1}}},
      {"matching", {{"vertices", 9}}},
      {"pigeonhole", {{"holes", 4}}},
      {"pigeonhole", {{"holes", 4}, {"planted", 1}}},
      {"miter", {{"bits", 2}}},
      {"miter", {{"bits", 2}, {"wrong-bit", 1}, {"keep-xors", 1}}},
      {"quadratic", {{"variables", 5}}},
  };
  for (const auto& [family, arguments] : members) {
    const Instance instance = Generate(family, arguments, 3).value();
    EXPECT_NE(instance.answer, Verdict::kUnknown) << family;
    EXPECT_EQ(BruteForce(instance.clauses), instance.answer) << family;
  }
  const Instance wrong = *Generate("quadratic", {{"variables", 5}, {"wrong-bit", 1}}, 3);
  EXPECT_EQ(BruteForce(wrong.clauses), Verdict::kUnsatisfiable);
}

TEST(FamilyTest, GraphsAreRegularAndSimple) {
  const Instance instance =
      *Generate("tseitin", {{"vertices", 8}, {"degree", 5}, {"keep-xors", 1}}, 1);
  std::map<Variable, std::set<size_t>> ends;
  for (size_t vertex = 0; vertex < instance.clauses.size(); ++vertex) {
    const LineralView edges = *instance.clauses[vertex].begin();
    EXPECT_EQ(edges.variables.size(), 5);
    for (const Variable edge : edges.variables) ends[edge].insert(vertex);
  }
  std::set<std::set<size_t>> pairs;
  for (const auto& [edge, vertices] : ends) pairs.insert(vertices);
  EXPECT_EQ(pairs.size(), 20);
  EXPECT_THAT(pairs, ::testing::Each(::testing::SizeIs(2)));
}

// Benchmarks and bug reports name formulas by recipe, so a recipe must never change its meaning.
TEST(FamilyTest, FormulasAreTheSameOnEveryPlatform) {
  uint64_t hash = 0;
  for (const Family& family : Families()) {
    if (family.name == "knf") {
      EXPECT_EQ(hash, 915540760017727573U) << "of those without weights";
    }
    for (const char letter : TextOf(Generate(family.name, {}, 1).value())) {
      hash = hash * 1'000'003 + static_cast<uint64_t>(letter);
    }
  }
  EXPECT_EQ(hash, 5934822703503905612U);
}

TEST(TransformTest, EachKeepsTheAnswer) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Instance instance = *Generate(seed % 2 == 0 ? "mixed" : "sparse", {{"variables", 7}}, seed);
    const Verdict answer = BruteForce(instance.clauses);
    Pad(instance, 11, random);
    ChangeVariables(instance, 20, random);
    ChangeClauseBases(instance, random);
    AddRedundancy(instance, random);
    Rename(instance, 70, random);
    EXPECT_EQ(BruteForce(Scramble(instance, random).clauses), answer) << seed;
  }
}

TEST(DrawTest, ReachesEveryFamilyAndStatesTrueAnswers) {
  std::set<std::string> families;
  for (uint64_t run = 0; run < 1000; ++run) {
    Random random(1, run);
    const DrawnInstance drawn =
        DrawInstance({.size = run % (kMaxSize + 1), .with_weights = true}, random).value();
    families.insert(drawn.family);
    const absl::StatusOr<Formula> read =
        ReadFormula(*Input::FromBytes("drawn", TextOf(drawn.instance)),
                    {.strict = true, .takes_weights = true});
    ASSERT_EQ(read.status(), absl::OkStatus()) << drawn.origin;
    const Formula& reread = *read;
    ASSERT_EQ(reread.bounds, drawn.instance.bounds) << drawn.origin;
    ASSERT_EQ(reread.objective, drawn.instance.objective) << drawn.origin;
    ASSERT_EQ(reread.clauses, drawn.instance.clauses) << drawn.origin;
    ASSERT_LE(reread.summary.max_variable, drawn.instance.variable_count) << drawn.origin;
    const Verdict verdict = SolveByBruteForce(drawn.instance, 16).verdict;
    if (verdict != Verdict::kUnknown && drawn.instance.answer != Verdict::kUnknown) {
      EXPECT_EQ(drawn.instance.answer, verdict) << drawn.origin;
    }
  }
  EXPECT_EQ(families.size(), Families().size());
}

TEST(ShrinkTest, RemovesOptionsClausesLineralsAndVariables) {
  const TestCase test_case = {*Generate("dense", {}, 1), {{"--a", "--b", "--c"}}};
  const TestCase shrunk = Shrink(test_case, [](const TestCase& candidate) {
    bool has_sum = false;
    for (const std::vector<Lineral>& clause : Editable(candidate.instance.clauses)) {
      for (const Lineral& lineral : clause) has_sum = has_sum || lineral.variables.size() >= 3;
    }
    const bool fails = has_sum && std::ranges::count(candidate.options[0], "--b") == 1;
    return fails ? Attempt::kStillFails : Attempt::kPasses;
  });
  EXPECT_THAT(shrunk.options[0], ElementsAre("--b"));
  EXPECT_THAT(TextOf(shrunk.instance), ::testing::MatchesRegex("p xnf 3 1\n-?1\\+2\\+3 0\n"));
}

// As with a wrong refutation beyond brute force: only the known answer shows the fault.
TEST(ShrinkTest, NoFruitlessPassUsesUpTheAttempts) {
  const TestCase test_case = {
      *Generate("sparse", {{"variables", 300}, {"clauses", 1600}, {"planted", 1}}, 1), {{}}};
  ASSERT_EQ(test_case.instance.answer, Verdict::kSatisfiable);
  int attempts = 0;
  const TestCase shrunk = Shrink(test_case, [&](const TestCase& candidate) {
    if (++attempts > 100) return Attempt::kGiveUp;
    const bool fails =
        candidate.instance.answer == Verdict::kSatisfiable && candidate.instance.clauses.size() > 0;
    return fails ? Attempt::kStillFails : Attempt::kPasses;
  });
  EXPECT_EQ(shrunk.instance.clauses.size(), 1);
}

TEST(ShrinkTest, KeepsAKnownAnswerOnlyWhereItStillHolds) {
  std::set<Verdict> kept;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    TestCase test_case = {*Generate("mixed", {{"variables", 6}}, seed), {{}}};
    test_case.instance.answer = BruteForce(test_case.instance.clauses);
    Shrink(test_case, [&](const TestCase& candidate) {
      const Instance& instance = candidate.instance;
      if (instance.answer == Verdict::kUnknown) return Attempt::kPasses;
      EXPECT_EQ(BruteForce(instance.clauses), instance.answer) << seed;
      kept.insert(instance.answer);
      return Attempt::kStillFails;
    });
  }
  EXPECT_THAT(kept, ElementsAre(Verdict::kSatisfiable, Verdict::kUnsatisfiable));
}

TEST(EnumerationTest, WantsEachModelOnce) {
  const Instance instance = {
      .variable_count = 3, .clauses = ParseFormula("p xnf 3 1\n1+2 0\n").clauses, .shown = {1, 2}};
  const auto fault = [&](uint64_t wanted, const std::string& output) {
    const std::optional<Finding> finding = JudgeEnumeration(instance, wanted, output).value();
    return finding ? NameOf(finding->fault) : "none";
  };
  EXPECT_EQ(fault(9, "v 1 -2 3 0\nv -1\nv 2 3 0\n"), "none");
  EXPECT_EQ(fault(1, "v 1 -2 3 0\n"), "none");
  EXPECT_EQ(fault(9, "v 1 -2 3 0\n"), "wrong-verdict");
  EXPECT_EQ(fault(9, "v 1 -2 3 0\nv 1 -2 -3 0\n"), "wrong-model");
  EXPECT_EQ(fault(1, "v 1 2 3 0\n"), "wrong-model");
}

TEST(OptionTableTest, DrawsWithinRangesAndShrinksIntervals) {
  const OptionTable table = *OptionTable::Parse(
      "wait\tinterval\t4\t2\t1000\thelp\non\tswitch\ttrue\tfalse\ttrue\t\n"
      "way\tchoice\ta\ta|b\t\t\ndepth\tinteger\t0\t-1\t1\t\n");
  std::set<std::string> seen;
  Random random(1);
  for (int draw = 0; draw < 500; ++draw) {
    for (const std::string& argument : table.Draw(random)) seen.insert(argument);
  }
  EXPECT_THAT(seen, ElementsAre("--depth=-1", "--depth=0", "--depth=1", "--no-on", "--wait=2",
                                "--wait=3", "--wait=4", "--way=a", "--way=b"));
  EXPECT_FALSE(OptionTable::Parse("Usage: solver FILE").ok());
}

TEST(ShellWordsTest, SplitsWithoutExpanding) {
  EXPECT_THAT(*SplitWords(R"(a  'b c'd "\"$x\y" \; '')"),
              ElementsAre("a", "b cd", "\"$x\\y", ";", ""));
  const std::vector<std::string> words = {"it's", "$(a) | b", "", "\\", "--x={formula}"};
  EXPECT_EQ(*SplitWords(JoinWords(words)), words);
  EXPECT_FALSE(SplitWords("a 'b").ok());
}

TEST(ShellWordsTest, JoinsWordsThatBashDoesNotExpand) {
  const std::vector<std::string> words = {"run{1..2}", "{a,b}", "~",  "a=~", "*",   "[a]",
                                          "#",         "!1",    "$x", "%1",  "=ls", "a\nb"};
  ProcessOptions bash;
  bash.arguments = {"bash", "-c", "printf '%s|' " + JoinWords(words)};
  std::string expected;
  for (const std::string& word : words) expected += word + "|";
  EXPECT_EQ(RunProcess(bash).value().output, expected);
  EXPECT_EQ(JoinWords({"a=b/solver", "--c=d"}), "'a=b/solver' --c=d");
}

TEST(LibFuzzerTest, TheCorpusPasses) {
  const std::map<std::string, void (*)(const std::string&)> targets = {
      {"formula", FuzzFormulaReader},
      {"system", FuzzSystemReader},
      {"proof", FuzzProofReader},
      {"code", FuzzCodeReader},
      {"checker", FuzzChecker}};
  for (const auto& [name, target] : targets) {
    int count = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(testing::SourcePath("fuzz/corpus/" + name))) {
      // A target aborts the program if a property fails.
      target(testing::ReadFile(entry.path()));
      ++count;
    }
    EXPECT_GE(count, 5) << name;
  }
}

}  // namespace
}  // namespace xnfkit::fuzz
