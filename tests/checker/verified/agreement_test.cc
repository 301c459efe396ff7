// xnf-verify against the naive reference on damaged proofs, and against the formula reader of the
// other tools on damaged formulas.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "tests/checker/check/extended_specimens.h"
#include "tests/checker/check/specimens.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

class Agreement : public ::testing::Test {
 protected:
  void SetUp() override {
#ifndef XNFKIT_VERIFIED
    GTEST_SKIP() << "xnf-verify is not built; scripts/build --verified builds it";
#endif
  }
};

size_t MutantCount() {
  const char* wanted = std::getenv("XNFKIT_MUTANTS");
  return wanted == nullptr ? 400 : std::stoul(wanted);
}

bool Verified(const Files& files) {
  const ProcessResult result =
      RunTool({"xnf-verify", "-q", WriteScratchFile("formula", files.formula), "-"}, files.proof);
  const bool verified = result.exit_code == 0;
  EXPECT_EQ(result.output, verified ? "s VERIFIED UNSAT\n" : "s NOT VERIFIED\n") << result.errors;
  return verified;
}

std::string AsText(Specimen specimen) {
  specimen.format = ProofFormat::kLrup;
  const Files files = Write(specimen, Embedding::kAsIs);
  return files.formula + files.proof;
}

TEST_F(Agreement, WithTheReferenceOnMutants) {
  constexpr size_t kMutantsPerProof = 20;
  const size_t mutant_count = MutantCount();
  size_t accepted = 0;
  size_t satisfiable = 0;
  for (size_t seed = 0; seed < mutant_count / kMutantsPerProof; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Specimen valid =
        RandomSpecimen(seed % 2 == 0 ? ProofFormat::kLrup : ProofFormat::kLrupBinary, random);
    const auto embedding = static_cast<Embedding>(seed / 2 % kEmbeddingCount);
    ASSERT_TRUE(Verified(Write(valid, embedding))) << AsText(valid);
    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      Specimen mutant = valid;
      for (size_t changes = 1 + i % 3 / 2; changes > 0; --changes) Mutate(mutant, random);
      const bool verified = Verified(Write(mutant, embedding));
      ASSERT_EQ(verified, ReferenceAccepts(mutant, false)) << AsText(mutant);
      accepted += verified;
      satisfiable += Satisfiable(mutant.formula);
    }
  }
  std::cout << accepted << " mutants accepted; " << satisfiable << " had a satisfiable formula\n";
  EXPECT_GT(accepted, mutant_count / 10);
  EXPECT_LT(accepted, mutant_count * 2 / 3);
  EXPECT_GT(satisfiable, 0);
}

std::string VerdictLineFor(const ExtendedSpecimen& specimen, Embedding embedding) {
  const ExtendedFiles files = Write(specimen, embedding);
  std::vector<std::string> command = {"xnf-verify", "-q",
                                      WriteScratchFile("formula", files.formula), "-"};
  if (!files.model.empty()) command.push_back("--model=" + WriteScratchFile("model", files.model));
  const ProcessResult result = RunTool(command, files.proof);
  EXPECT_EQ(result.exit_code, result.output.starts_with("s VERIFIED") ? 0 : 1) << result.errors;
  return result.output;
}

TEST_F(Agreement, WithTheReferenceOnExtendedMutants) {
  constexpr size_t kMutantsPerProof = 20;
  // By the start of the verdict.
  std::map<std::string, size_t> verdicts;
  for (size_t seed = 0; seed < MutantCount() / kMutantsPerProof; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ExtendedSpecimen valid = RandomExtendedSpecimen(
        seed % 2 == 0 ? ProofFormat::kLrup : ProofFormat::kLrupBinary, random);
    const auto embedding = static_cast<Embedding>(seed / 2 % kEmbeddingCount);
    ASSERT_EQ(VerdictLineFor(valid, embedding), ExpectedVerdict(valid, false)) << TextOf(valid);
    for (size_t i = 0; i < kMutantsPerProof; ++i) {
      ExtendedSpecimen mutant = valid;
      for (size_t changes = 1 + i % 3 / 2; changes > 0; --changes) Mutate(mutant, random);
      const std::string verdict = VerdictLineFor(mutant, embedding);
      ASSERT_EQ(verdict, ExpectedVerdict(mutant, false)) << TextOf(mutant);
      ++verdicts[verdict.substr(0, verdict.find_first_of("0123456789\n"))];
    }
  }
  for (const auto& [verdict, times] : verdicts) std::cout << times << " times " << verdict << "\n";
  EXPECT_EQ(verdicts.size(), 4);
}

// Writes each variable as a sum of up to 400 scattered ones, some of them shared, so that rows
// cross the length at which xnf-verify keeps them as tries.
class LongSums {
 public:
  explicit LongSums(Random& random) {
    constexpr uint64_t kPoolSize = 2000;
    const uint64_t spacing = random() % 2 == 0 ? 31 : 1'000'003;
    for (size_t variable = 0; variable < sums_.size(); ++variable) {
      // One variable of its own keeps the sums independent.
      sums_[variable] = std::to_string(random() % kPoolSize * spacing + variable + 2);
      for (uint64_t i = random() % 3 == 0 ? 0 : random() % 400; i > 0; --i) {
        sums_[variable] += "+" + std::to_string(random() % kPoolSize * spacing + 1);
      }
    }
  }

  Files Spell(const Specimen& specimen) const {
    Files files{"p xnf 2147483647 " + std::to_string(specimen.formula.size()) + "\n", ""};
    for (const Words& clause : specimen.formula) files.formula += Spell(clause) + "\n";
    for (const PlainStep& step : specimen.proof) {
      if (step.id != 0) files.proof += std::to_string(step.id) + " " + Spell(step.clause) + " ";
      for (const int64_t id : step.ids) files.proof += std::to_string(id) + " ";
      files.proof += "0\n";
    }
    return files;
  }

 private:
  std::string Spell(const Words& clause) const {
    std::string text;
    for (const PackedLineral lineral : clause) {
      text += lineral % 2 == 1 ? "-1+1" : "1+1";
      for (size_t variable = 0; variable < sums_.size(); ++variable) {
        if ((lineral >> (variable + 1) & 1) != 0) text += "+" + sums_[variable];
      }
      text += " ";
    }
    return text + "0";
  }

  std::array<std::string, kReferenceVariables> sums_;
};

TEST_F(Agreement, WithTheReferenceOnLongRows) {
  for (size_t seed = 0; seed < std::max<size_t>(MutantCount() / 1000, 5); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Specimen valid = RandomSpecimen(ProofFormat::kLrup, random);
    const LongSums sums(random);
    ASSERT_TRUE(Verified(sums.Spell(valid))) << AsText(valid);
    for (int i = 0; i < 3; ++i) {
      Specimen mutant = valid;
      Mutate(mutant, random);
      ASSERT_EQ(Verified(sums.Spell(mutant)), ReferenceAccepts(mutant, false)) << AsText(mutant);
    }
  }
}

// Over the variables 1 to 3, whose values are the bits of `point`; all others are false.
bool Holds(const ClauseList& clauses, unsigned point) {
  for (size_t i = 0; i < clauses.size(); ++i) {
    bool holds = false;
    for (const LineralView lineral : clauses[i]) {
      bool value = lineral.negated;
      for (const Variable v : lineral.variables) value ^= v <= 3 && (point >> (v - 1) & 1) != 0;
      holds |= value;
    }
    if (!holds) return false;
  }
  return true;
}

std::string Damaged(std::string text, Random& random) {
  const std::vector<std::string> pieces = {"\n",   "\r", "\r\n", " ", "\t", "\f", "c",
                                           "c ",   "x",  "%",    "0", " 0", "-",  "+",
                                           "\x1a", "1",  "2",    "p", "h",  "k",  "*"};
  for (uint64_t changes = 1 + random() % 2; changes > 0; --changes) {
    const size_t place = random() % text.size();
    const size_t length = random() % 2;
    text.replace(place, length, random() % 5 == 0 ? "" : pieces[random() % pieces.size()]);
  }
  return text;
}

// Whatever xnf-verify reads, the other tools read too, and with the same models.
TEST_F(Agreement, WithTheOtherReaderOnDamagedFormulas) {
  const size_t count = std::max<size_t>(MutantCount() / 50, 100);
  size_t read = 0;
  for (size_t seed = 0; seed < count; ++seed) {
    Random random(seed);
    const std::string text =
        Damaged("c 1 0\np xnf 3 3\n-1+2 3 0\nc -3 0\nx1 -2\n3 0 -2 1+3 0\n%\n0\n", random);
    SCOPED_TRACE(::testing::PrintToString(text));
    const std::string path = WriteScratchFile("formula", text);
    if (RunTool({"xnf-verify", "-q", path, "-"}).exit_code == 2) continue;
    ++read;
    const absl::StatusOr<Formula> formula = ReadFormulaFile(path);
    ASSERT_TRUE(formula.ok()) << formula.status();
    for (unsigned point = 0; point < 8; ++point) {
      std::string model = "v";
      for (Variable v = 1; v <= std::max<Variable>(formula->summary.max_variable, 3); ++v) {
        model += (v <= 3 && (point >> (v - 1) & 1) != 0 ? " " : " -") + std::to_string(v);
      }
      ASSERT_EQ(RunTool({"xnf-verify", "-q", path, "--model", "-"}, model + " 0\n").exit_code,
                Holds(formula->clauses, point) ? 0 : 1)
          << model;
    }
  }
  EXPECT_GT(read, count / 5);
  EXPECT_LT(read, count * 4 / 5);
}

// The verdict on a model, and what it costs.
std::string JudgementBy(const char* tool, const std::string& formula, const std::string& model) {
  const ProcessResult result = RunTool({tool, formula, "--model", "-"}, model);
  const size_t cost = result.output.find("c the model costs");
  if (cost == std::string::npos) return std::to_string(result.exit_code);
  return result.output.substr(cost, result.output.find('\n', cost) - cost);
}

TEST_F(Agreement, WithTheOtherCheckerOnDamagedWeightedFormulas) {
  const std::array<std::string, 4> texts = {
      "p knf 3 3\nk 3 2*1 -2 2*1+3 0\nc 1 0\nx1 -2 3 0\n-1+2 3 0\n",
      "p wcnf 3 4 12\n12 1 2 0\n11 -1+3 0\nx2 1 3 0\nx 21 2 3 0\n",
      "p wcnf 3 3\n12 1 2 0\nx 1 -1 3 0\nk 1 2 3 0\n", "2 1 3 0\nh 1 -2 0\nx h 1 3 0\nx1 2 0\n"};
  const size_t count = std::max<size_t>(MutantCount() / 20, 120);
  size_t read = 0;
  for (size_t seed = 0; seed < count; ++seed) {
    Random random(seed);
    const std::string text = Damaged(texts[seed % texts.size()], random);
    SCOPED_TRACE(::testing::PrintToString(text));
    const std::string path = WriteScratchFile("formula", text);
    if (JudgementBy("xnf-verify", path, "") == "2") continue;
    ++read;
    for (int point = 0; point < 4; ++point) {
      std::string model = "v";
      for (int v = 1; v < 400; ++v) model += (random() % 2 == 0 ? " " : " -") + std::to_string(v);
      model += " 0\n";
      ASSERT_EQ(JudgementBy("xnf-verify", path, model), JudgementBy("xnf-check", path, model));
    }
  }
  EXPECT_GT(read, count / 10);
  EXPECT_LT(read, count * 4 / 5);
}

}  // namespace
}  // namespace xnfkit::testing
