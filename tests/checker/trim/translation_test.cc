// Every output of the trimmer goes before the checkers that read it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <random>

#include "checker/trim/input_proof.h"
#include "common/text.h"
#include "formats/proof_writer.h"
#include "tests/checker/trim/judges.h"
#include "tests/checker/trim/small_problems.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using testing::ParseFormula;
using testing::ReadFile;
using testing::SourcePath;
using testing::WriteScratchFile;

constexpr std::array kFormats = {
    ProofFormat::kLrup,       ProofFormat::kLrupBinary, ProofFormat::kTrace,     ProofFormat::kLrat,
    ProofFormat::kLratBinary, ProofFormat::kDrat,       ProofFormat::kDratBinary};

TEST_P(Judged, ProofsOfAnotherSolverInHalfTheLinesOfThePlainConstruction) {
  const std::vector<std::tuple<std::string, std::string, uint64_t>> proofs = {
      {"tseitin_n30_k4", ".cnf", 15837},
      {"matching_n31_k4", ".cnf", 258225},
      {"dense_k3_n12", ".xnf", 155881}};
  // drat-trim has to search for the hints, which takes seconds on the last of them.
  for (const auto& [name, extension, plain_lines] :
       std::span(proofs).first(GetParam() == "drat-trim" ? ShareOf(3) : 3)) {
    SCOPED_TRACE(name);
    const std::string stem = SourcePath("tests/data/proofs/" + name);
    for (const ProofFormat format : Formats()) {
      const Translation result =
          ExpectTranslationAccepted(ReadFile(stem + extension), ReadFile(stem + ".lrup"), format);
      if (format == ProofFormat::kLrat) {
        EXPECT_LE(result.report.written.lines, plain_lines / 2);
      }
    }
  }
}

TEST_P(Judged, EveryUnsatisfiableCase) {
  size_t count = 0;
  for (const testing::Case& entry : testing::Cases()) {
    if (entry.expect != "unsat" && entry.expect != "verified") continue;
    SCOPED_TRACE(entry.name);
    const ProofFormat format = ClausalFormats()[count++ % 2];
    const std::string cnf = testing::ScratchPath("cnf");
    const ProcessResult result =
        testing::RunTool({"xnf-trim", WriteScratchFile("case", entry.formula), "-", "-", "--to",
                          std::string(NameOf(format)), "--cnf", cnf},
                         entry.proof ? *entry.proof : Solved(entry.formula));
    ASSERT_EQ(result.exit_code, 0) << result.errors;
    ExpectAccepted(ReadFile(cnf), result.output, format);
  }
  EXPECT_GT(count, 10U);
}

TEST_P(Judged, UntidyCnfsAsTheyAre) {
  const std::string parity = "1 2 0\n-1 -2 0\n2 3 0\n-2 -3 0\n1 3 0\n-1 -3 0\n";
  for (const std::string& cnf : std::vector<std::string>{
           // Unused variables, in the header and below the largest; a comment that --cnf keeps too.
           "p cnf 1000 7\nc ind 1 2 0\n" + parity + "500 0\n",
           // Tautologies, duplicates and repeated literals, around parities.
           "p cnf 3 11\n1 -1 0\n1 2 0\n2 1 1 0\n3 2 -3 0\n" + parity + "1 3 0\n",
           // The same around units and Boolean clauses.
           "p cnf 5 9\n4 4 0\n4 0\n5 -5 0\n1 1 2 -4 0\n1 -2 -2 3 0\n-1 2 -1 0\n-1 -2 3 3 0\n"
           "-3 -4 -3 0\n-1 2 -1 0\n",
           "p cnf 1 2\n1 1 0\n-1 -1 0\n", "p cnf 2 4\n1 2 0\n0\n0\n-1 0\n", "p cnf 0 1\n0\n"}) {
    SCOPED_TRACE(cnf);
    const std::string trace = Solved(cnf);
    for (const ProofFormat format : ClausalFormats()) ExpectTranslationAccepted(cnf, trace, format);
  }
}

TEST_P(Judged, FamiliesOfGrowingSize) {
  const std::vector<std::vector<std::string>> families = {
      {"tseitin", "--vertices", "10", "50", "200"},
      {"matching", "--vertices", "9", "21", "51"},
      {"pigeonhole", "--holes", "3", "5", "6"},
      {"pebbling", "--height", "3", "10", "30"}};
  for (const std::vector<std::string>& family : families) {
    for (const std::string& size : std::span(family).subspan(2, ShareOf(3))) {
      SCOPED_TRACE(family[0] + " " + size);
      const std::string formula = Generated({family[0], family[1], size});
      const std::string proof = Solved(formula);
      for (const ProofFormat format : Formats()) ExpectTranslationAccepted(formula, proof, format);
    }
  }
}

TEST_P(Judged, RandomFormulas) {
  size_t refuted = 0;
  for (uint64_t seed = 0; refuted < ShareOf(400) && !HasFailure(); ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    std::mt19937_64 random(seed);
    const SmallProblem problem = DrawProblem(random, 8, false);
    const ProofFormat source = seed % 4 < 2 ? kFormats[seed % 4] : ProofFormat::kTrace;
    const std::optional<std::string> proof = Refute(problem, source, random);
    if (!proof) continue;
    ++refuted;
    const size_t cache_size = random() % 2 == 0 ? 1 : kDefaultCacheSize;
    for (const ProofFormat format : Formats()) {
      ExpectTranslationAccepted(problem.FormulaText(), *proof, format, cache_size);
    }
  }
}

TEST(Trimming, CoresAreUnsatisfiablePartsOfTheFormula) {
  int cores = 0;
  for (uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    std::mt19937_64 random(seed);
    const SmallProblem problem = DrawProblem(random, 7, true);
    const std::optional<std::string> proof = Refute(problem, kFormats[seed % 3], random);
    if (!proof) continue;
    const std::string text = Translate(problem.FormulaText(), *proof, kFormats[seed % 7]).core;
    const Formula formula = ParseFormula(problem.FormulaText());
    const Formula core = ParseFormula(text);
    EXPECT_FALSE(testing::SatisfiableByBruteForce(core.clauses, problem.variable_count));
    for (size_t index = 0, at = 0; index < core.clauses.size(); ++index) {
      at = text.find("c id ", at) + 5;
      EXPECT_EQ(ToText(core.clauses[index]), ToText(formula.clauses[std::stoul(&text[at]) - 1]));
    }
    ++cores;
  }
  EXPECT_GT(cores, 150);
}

// A proof of one formula may happen to refute another, but never one that has a model.
TEST(Trimming, NoProofPassesForASatisfiableFormula) {
  int tried = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    std::mt19937_64 random(seed);
    SmallProblem problem = DrawProblem(random, 7, seed % 2 == 0);
    const std::optional<std::string> proof = Refute(problem, kFormats[seed % 3], random);
    if (!proof) continue;
    const uint64_t model = random() | 1;
    const auto is_true = [model](uint64_t word) { return std::popcount(word & model) % 2 == 1; };
    for (std::vector<PackedLineral>& clause : problem.clauses) {
      if (std::ranges::none_of(clause, is_true)) clause[0] ^= 1;
    }
    TrimReport report;
    const absl::Status status =
        Trim(ParseFormula(problem.FormulaText()), *Input::FromBytes("proof", *proof), {}, report);
    EXPECT_TRUE(IsWrongProof(status)) << "seed " << seed << ": " << status;
    ++tried;
  }
  EXPECT_GT(tried, 200);
}

TEST(Trimming, BooleanProofGetsNoGates) {
  const std::string formula = "p cnf 3 5\n1 2 2 -3 0\n1 -2 0\n-1 2 0\n-1 -2 0\n3 0\n";
  const Translation result =
      ExpectTranslates(formula, "6 1 0 5 2 1 0\n7 0 6 3 4 0\n", ProofFormat::kLrat);
  EXPECT_EQ(result.report.written.gates, 0U);
}

TEST(Trimming, ShortLratDeletesEachClauseAfterItsLastUse) {
  EXPECT_EQ(ExpectTranslates("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n",
                             "5 1 0 1 2 0\n6 0 5 3 4 0\n", ProofFormat::kLrat)
                .proof,
            "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n");
  EXPECT_THAT(ExpectTranslates("p xnf 3 4\n1+2 3 0\n-1+2 3 0\n1 -3 0\n-1 -3 0\n",
                               "5 3 0 1 2 0\n6 0 5 3 4 0\n", ProofFormat::kLrat)
                  .proof,
              ::testing::HasSubstr("\n9 d 1 2 0\n"));
}

// Hint 1 enters the reduction of both other hints, and cancels. In one word, and in several.
TEST(Trimming, DropsAHintWhoseFactCancels) {
  for (const std::string far : {"4", "70"}) {
    std::string formula = "p xnf 70 4\n2+3 0\n1+3 0\n-1+3 0\n";
    // Enough to keep the variables in columns of their own number.
    for (int copy = 0; copy < 5; ++copy) formula += far + " ";
    const Translation result =
        ExpectTranslates(formula + "0\n", "5 0 1 2 3 0\n", ProofFormat::kLrup);
    EXPECT_EQ(result.proof, "5 0 2 3 0\n");
  }
}

TEST(Trimming, LemmaMayHoldAVariableWhoseNumberAGateHas) {
  const std::string formula = "p xnf 2 3\n1+2 1 0\n-1 0\n-2 0\n";
  const std::string proof = "4 1+3 3 0 2 1 3 0\n5 3 0 2 4 0\n6 -3 0 2 3 1 0\n7 0 5 6 0\n";
  for (const ProofFormat format : {ProofFormat::kLrup, ProofFormat::kTrace, ProofFormat::kLrat}) {
    ExpectTranslates(formula, proof, format);
  }
}

TEST(Trimming, LongSumOfXorsGrowsAboutAsNLogN) {
  const auto lines_for = [](int count) {
    const std::string formula =
        Generated({"tseitin", "--keep-xors", "--vertices", std::to_string(count)});
    std::string proof = Concat(count + 1, " 0 ");
    for (int id = 1; id <= count; ++id) proof += Concat(id, " ");
    ExpectTranslates(formula, proof + "0\n", ProofFormat::kLrup);
    return ExpectTranslates(formula, proof + "0\n", ProofFormat::kLrat).report.written.lines;
  };
  const uint64_t lines = lines_for(1000);
  EXPECT_LE(lines, 246745U / 2);
  EXPECT_LE(lines_for(4000), 6 * lines);
}

// As many as variables. They are consistent only if `planted`.
std::string RandomXors(int count, bool planted) {
  std::mt19937_64 random(count);
  std::string formula = Concat("p cnf ", count, " ", count, "\n");
  for (int i = 0; i < count; ++i) {
    const auto variable = [&] { return 1 + random() % count; };
    formula += planted || random() % 2 == 0 ? "x" : "x-";
    for (const char* end : {" ", " ", " 0\n"}) formula += Concat(variable(), end);
  }
  return formula;
}

// With no hint, so that it rests on the units alone.
std::string TraceOfTheEmptyClause(ClauseId id) {
  std::string bytes;
  const auto output = Output::ToString(&bytes, {.compress = true});
  MakeProofWriter(*output, ProofFormat::kTrace, std::nullopt)->Add(id, {}, {});
  EXPECT_TRUE(output->Close().ok());
  return bytes;
}

TEST(Trimming, RandomXorsAreRefutedByOneSumAndNotByTheirElimination) {
  constexpr int kCount = 12'000;
  const std::string formula = RandomXors(kCount, /*planted=*/false);
  const std::string trace = TraceOfTheEmptyClause(kCount + 1);
  // The elimination takes about ten hints for each equation at this size.
  EXPECT_LT(ExpectTranslates(formula, trace, ProofFormat::kLrup).report.written.steps.hints,
            kCount);
  ExpectTranslates(formula, trace, ProofFormat::kTrace);
  EXPECT_FALSE(TryTranslate(RandomXors(kCount, /*planted=*/true), trace, ProofFormat::kLrup).ok());
}

TEST(Trimming, UnitsAreNamedOncePerClauseAndNotInEveryStep) {
  const std::string formula = Generated({"restricted", "--variables", "26", "--clauses", "90"});
  const std::string proof = Solved(formula);
  const TrimReport trace = ExpectTranslates(formula, proof, ProofFormat::kTrace).report;
  const TrimReport standard = ExpectTranslates(formula, proof, ProofFormat::kLrup).report;
  EXPECT_GT(trace.kept.lemmas, 50U);
  EXPECT_LE(standard.kept.hints, trace.written.steps.hints);
  EXPECT_LE(standard.helpers.hints,
            26 * standard.core.clauses.size() + trace.written.steps.hints / 2);
}

}  // namespace
}  // namespace xnfkit::trim
