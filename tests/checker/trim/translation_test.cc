// Every output of the trimmer goes before xnf-check, and before cake_lpr and drat-trim where they
// are on PATH.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <iostream>
#include <set>

#include "checker/check/check.h"
#include "checker/trim/encode.h"
#include "checker/trim/intake.h"
#include "checker/trim/trim.h"
#include "common/text.h"
#include "tests/checker/trim/small_problems.h"
#include "tests/support/support.h"

namespace xnfkit::trim {
namespace {

using ::testing::HasSubstr;
using testing::ParseFormula;
using testing::ReadFile;
using testing::RunTool;
using testing::ScratchPath;
using testing::SourcePath;
using testing::WriteScratchFile;

struct Result {
  std::string proof;
  std::string core;
  TrimReport report;
};

Result Translate(const std::string& formula, const std::string& proof, ProofFormat format,
                 size_t cache_size = kDefaultCacheSize) {
  Result result;
  const auto output = Output::ToString(&result.proof, {.compress = format == ProofFormat::kTrace});
  const auto core = Output::ToString(&result.core);
  EXPECT_EQ(Trim(ParseFormula(formula), *Input::FromBytes("proof", proof),
                 {format, output.get(), core.get(), cache_size}, result.report),
            absl::OkStatus());
  EXPECT_TRUE(output->Close().ok() && core->Close().ok());
  return result;
}

std::string Encoded(const std::string& formula, Encoding encoding, uint64_t cut = 0) {
  std::string text;
  const auto output = Output::ToString(&text);
  EXPECT_EQ(Encode(ParseFormula(formula), encoding, cut, *output), absl::OkStatus());
  EXPECT_TRUE(output->Close().ok());
  return text;
}

bool HasPeer(const std::string& program) {
  const bool found = FindOnPath(program).has_value();
  if (!found) std::cout << "[  SKIPPED ] " << program << " is not on PATH\n";
  return found;
}

std::string PeerOutput(std::vector<std::string> arguments) {
  // In megabytes; cake_lpr reserves gigabytes otherwise.
  setenv("CML_HEAP_SIZE", "128", 0);
  setenv("CML_STACK_SIZE", "16", 0);
  ProcessOptions options;
  options.arguments = std::move(arguments);
  const ProcessResult result = RunProcess(options).value();
  return result.output + result.errors;
}

bool IsDrat(ProofFormat format) { return NameOf(format).starts_with("drat"); }

// drat-trim takes long to start, so by default it sees only some of the cases.
bool IsFullRound() { return std::getenv("XNFKIT_FULL_ROUND") != nullptr; }

struct Trial {
  bool with_peers = true;
  size_t cache_size = kDefaultCacheSize;
};

void ExpectAccepted(const std::string& formula, const std::string& proof, ProofFormat format,
                    bool with_peers) {
  static const bool has_cake_lpr = HasPeer("cake_lpr");
  static const bool has_drat_trim = HasPeer("drat-trim");
  SCOPED_TRACE(NameOf(format));
  const bool is_drat = IsDrat(format);
  if (!is_drat) {
    const check::Report report =
        check::CheckProof(*Input::FromBytes("formula", formula), *Input::FromBytes("proof", proof),
                          {.strict = true, .format = format})
            .value();
    EXPECT_TRUE(report.verified()) << report.message;
  }
  if (!with_peers || !IsClausal(format) || !(is_drat ? has_drat_trim : has_cake_lpr)) return;
  std::vector<std::string> arguments = {is_drat ? "drat-trim" : "cake_lpr",
                                        WriteScratchFile("formula", formula),
                                        WriteScratchFile("proof", proof)};
  if (is_drat) arguments.emplace_back(format == ProofFormat::kDrat ? "-I" : "-i");
  EXPECT_THAT(PeerOutput(arguments), HasSubstr(is_drat ? "s VERIFIED" : "s VERIFIED UNSAT"));
}

Result ExpectTranslates(const std::string& formula, const std::string& proof, ProofFormat format,
                        const Trial& trial = {}) {
  Result result = Translate(formula, proof, format, trial.cache_size);
  const bool as_it_is = !IsClausal(format) || ParseFormula(formula).summary.plain_cnf;
  ExpectAccepted(as_it_is ? formula : Encoded(formula, Encoding::kCnf), result.proof, format,
                 trial.with_peers);
  return result;
}

constexpr std::array kFormats = {
    ProofFormat::kLrup,       ProofFormat::kLrupBinary, ProofFormat::kTrace,     ProofFormat::kLrat,
    ProofFormat::kLratBinary, ProofFormat::kDrat,       ProofFormat::kDratBinary};

std::string Generated(std::vector<std::string> recipe) {
  recipe.insert(recipe.begin(), {"xnf-fuzz", "generate"});
  const ProcessResult result = RunTool(recipe);
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  return result.output;
}

std::string Solved(const std::string& formula) {
  const ProcessResult result = RunTool({"xnf-solve", "-", ScratchPath("trace")}, formula);
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  return ReadFile(ScratchPath("trace"));
}

TEST(Translation, ProofsOfAnotherSolverInHalfTheLinesOfThePlainConstruction) {
  const std::vector<std::tuple<std::string, std::string, uint64_t>> proofs = {
      {"tseitin_n30_k4", ".cnf", 15837},
      {"matching_n31_k4", ".cnf", 258225},
      {"dense_k3_n12", ".xnf", 155881}};
  for (const auto& [name, extension, plain_lines] : proofs) {
    SCOPED_TRACE(name);
    const std::string stem = SourcePath("tests/data/proofs/" + name);
    for (const ProofFormat format : kFormats) {
      const Result result =
          ExpectTranslates(ReadFile(stem + extension), ReadFile(stem + ".lrup"), format);
      if (format == ProofFormat::kLrat) {
        EXPECT_LE(result.report.written.lines, plain_lines / 2);
      }
    }
  }
}

TEST(Translation, EveryUnsatisfiableCase) {
  for (const testing::Case& entry : testing::Cases()) {
    if (entry.expect != "unsat" && entry.expect != "verified") continue;
    SCOPED_TRACE(entry.name);
    const std::string proof = entry.proof ? *entry.proof : Solved(entry.formula);
    for (const ProofFormat format : kFormats) {
      if (!IsClausal(format)) continue;
      ExpectAccepted(Encoded(entry.formula, Encoding::kCnf),
                     Translate(entry.formula, proof, format).proof, format,
                     !IsDrat(format) || IsFullRound());
    }
  }
}

TEST(Translation, FamiliesOfGrowingSize) {
  const std::vector<std::vector<std::string>> families = {
      {"tseitin", "--vertices", "10", "50", "200"},
      {"matching", "--vertices", "9", "21", "51"},
      {"pigeonhole", "--holes", "3", "5", "6"},
      {"pebbling", "--height", "3", "10", "30"}};
  for (const std::vector<std::string>& family : families) {
    for (const std::string& size : std::span(family).subspan(2)) {
      SCOPED_TRACE(family[0] + " " + size);
      const std::string formula = Generated({family[0], family[1], size});
      const std::string proof = Solved(formula);
      for (const ProofFormat format : kFormats) {
        ExpectTranslates(formula, proof, format,
                         {size == family[2] || !IsDrat(format) || IsFullRound()});
      }
    }
  }
}

class RandomFormulas : public ::testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Thousand, RandomFormulas, ::testing::Range(0, 5));

TEST_P(RandomFormulas, TwoHundredInEveryFormat) {
  uint64_t seed = uint64_t{1'000'000} * GetParam();
  for (int refuted = 0; refuted < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(Concat("seed ", seed));
    std::mt19937_64 random(seed);
    const SmallProblem problem = DrawProblem(random, 8, false);
    const ProofFormat source = seed % 4 < 2 ? kFormats[seed % 4] : ProofFormat::kTrace;
    const std::optional<std::string> proof = Refute(problem, source, random);
    if (!proof) continue;
    ++refuted;
    const size_t cache_size = random() % 2 == 0 ? 1 : kDefaultCacheSize;
    for (const ProofFormat format : kFormats) {
      // Before the peers, text and binary take turns.
      const bool turn = NameOf(format).ends_with("binary") == ((refuted + GetParam()) % 2 == 0);
      const bool with_peers =
          IsDrat(format) ? turn && (refuted == 1 || IsFullRound()) : turn || IsFullRound();
      ExpectTranslates(problem.FormulaText(), *proof, format, {with_peers, cache_size});
    }
  }
}

TEST(Translation, CoresAreUnsatisfiablePartsOfTheFormula) {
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
  }
}

// A proof of one formula may happen to refute another, but never one that has a model.
TEST(Translation, NoProofPassesForASatisfiableFormula) {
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

TEST(Translation, BooleanProofGetsNoGates) {
  const std::string formula = "p cnf 3 5\n1 2 2 -3 0\n1 -2 0\n-1 2 0\n-1 -2 0\n3 0\n";
  const Result result =
      ExpectTranslates(formula, "6 1 0 5 2 1 0\n7 0 6 3 4 0\n", ProofFormat::kLrat);
  EXPECT_EQ(result.report.written.gates, 0U);
}

TEST(Translation, LemmaMayHoldAVariableWhoseNumberAGateHas) {
  const std::string formula = "p xnf 2 3\n1+2 1 0\n-1 0\n-2 0\n";
  const std::string proof = "4 1+3 3 0 2 1 3 0\n5 3 0 2 4 0\n6 -3 0 2 3 1 0\n7 0 5 6 0\n";
  for (const ProofFormat format : {ProofFormat::kLrup, ProofFormat::kTrace, ProofFormat::kLrat}) {
    ExpectTranslates(formula, proof, format);
  }
}

TEST(Translation, LongSumOfXorsGrowsAboutAsNLogN) {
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

TEST(Translation, UnitsAreNamedOncePerClauseAndNotInEveryStep) {
  const std::string formula = Generated({"restricted", "--variables", "26", "--clauses", "90"});
  const std::string proof = Solved(formula);
  const TrimReport trace = ExpectTranslates(formula, proof, ProofFormat::kTrace).report;
  const TrimReport standard = ExpectTranslates(formula, proof, ProofFormat::kLrup).report;
  EXPECT_GT(trace.kept.lemmas, 50U);
  EXPECT_LE(standard.kept.hints, trace.written.steps.hints);
  EXPECT_LE(standard.helpers.hints, 26 * standard.core_clauses + trace.written.steps.hints / 2);
}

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
