// Assumptions, lists of solutions and polynomial systems, from the solver to each checker.
#include <gtest/gtest.h>

#include <bit>
#include <filesystem>
#include <set>

#include "tests/end_to_end/tools.h"

namespace xnfkit::testing {
namespace {

constexpr int kDrawnVariables = 9;

// A formula or a system as text, and what brute force needs of it. Bit v of a point is variable v,
// and bit 0 is set.
struct Drawn {
  std::string text;
  std::vector<uint32_t> models;
  uint32_t projection = (2U << kDrawnVariables) - 2;
};

bool IsTrueAt(uint32_t lineral, uint32_t point) { return std::popcount(lineral & point) % 2 == 1; }

std::string JoinVariables(uint32_t variables, std::string_view prefix, std::string_view between) {
  std::string text;
  for (int variable = 1; variable <= kDrawnVariables; ++variable) {
    if ((variables >> variable & 1) != 0)
      text += Concat(text.empty() ? "" : between, prefix, variable);
  }
  return text;
}

std::string LineralText(uint32_t lineral) {
  return Concat(lineral % 2 == 1 ? "-" : "", JoinVariables(lineral, "", "+"));
}

uint32_t DrawVariables(std::mt19937& random) {
  uint32_t variables = 0;
  for (size_t count = 1 + random() % 3; count > 0; --count) {
    variables |= 2U << random() % kDrawnVariables;
  }
  return variables;
}

uint32_t DrawLineral(std::mt19937& random) {
  const uint32_t variables = DrawVariables(random);
  return variables | random() % 2;
}

Drawn Draw(bool as_system, std::mt19937& random) {
  Drawn drawn;
  for (uint32_t point = 1; point < 2U << kDrawnVariables; point += 2) drawn.models.push_back(point);
  const size_t count = as_system ? 4 + random() % 7 : 8 + random() % 16;
  drawn.text = as_system ? JoinVariables(drawn.projection, "k", ", ") + "\n"
                         : Concat("p xnf ", kDrawnVariables, " ", count, "\n");
  for (size_t i = 0; i < count; ++i) {
    std::vector<uint32_t> terms(as_system ? 5 : 2);
    for (uint32_t& term : terms) {
      term = as_system ? DrawVariables(random) : DrawLineral(random);
      drawn.text += as_system ? JoinVariables(term, "k", "*") + " + " : LineralText(term) + " ";
    }
    const bool constant = as_system && random() % 2 == 0;
    drawn.text += constant ? "1\n" : "0\n";
    std::erase_if(drawn.models, [&](uint32_t point) {
      if (!as_system) return !IsTrueAt(terms[0], point) && !IsTrueAt(terms[1], point);
      bool value = constant;
      for (const uint32_t term : terms) value ^= (point & term) == term;
      return value;
    });
  }
  if (!as_system && random() % 2 == 0) {
    drawn.projection &= random();
    drawn.text += Concat("c ind ", JoinVariables(drawn.projection, "", " "), " 0\n");
  }
  return drawn;
}

// Returns them as text, and keeps the models that make them true.
std::string DrawAssumptions(size_t count, Drawn& drawn, std::mt19937& random) {
  std::string text;
  for (; count > 0; --count) {
    const uint32_t lineral = DrawLineral(random);
    text += LineralText(lineral) + " ";
    std::erase_if(drawn.models, [&](uint32_t point) { return !IsTrueAt(lineral, point); });
  }
  return "--assume=" + text + "0";
}

// The "f" line as an option.
std::string AssumeFailed(const ProcessResult& result) {
  const std::string text = "\n" + result.output;
  const size_t line = text.find("\nf ");
  if (line == std::string::npos) return "no f line";
  return "--assume=" + text.substr(line + 3, text.find('\n', line + 1) - line - 3);
}

void ExpectCertifiedAsByBruteForce(const Command& options) {
  std::set<int> exit_codes;
  for (unsigned seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    Drawn drawn = Draw(seed % 2 == 0, random);
    const std::string formula = WriteScratchFile("drawn", drawn.text);
    const std::string assume = DrawAssumptions(seed % 5, drawn, random);
    SCOPED_TRACE(drawn.text + assume);
    Command command = {"xnf-certify", formula, "--proof", ScratchPath("drawn.trace")};
    if (seed % 5 > 0) command.push_back(assume);
    command.insert(command.end(), options.begin(), options.end());
    const ProcessResult result = RunTool(command);
    ASSERT_EQ(result.exit_code, drawn.models.empty() ? 20 : 10) << result.errors;
    EXPECT_EQ(result.errors, "");
    exit_codes.insert(result.exit_code);
    Command check = {"xnf-check", formula, "--model", "-", assume};
    if (drawn.models.empty()) {
      check = {"xnf-check", formula, ScratchPath("drawn.trace")};
      if (seed % 5 > 0) check.push_back(AssumeFailed(result));
    } else if (seed % 2 == 0) {
      EXPECT_THAT(result.output, ::testing::HasSubstr("\nc k9 = "));
    }
    EXPECT_EQ(RunTool(check, result.output).exit_code, 0) << result.output;
  }
  EXPECT_EQ(exit_codes.size(), 2);
}

TEST(Claims, AreCertifiedAsByBruteForce) { ExpectCertifiedAsByBruteForce({}); }

TEST(Claims, AreCertifiedByTheVerifierToo) {
  if (!std::filesystem::exists(ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify is not built";
  ExpectCertifiedAsByBruteForce({"--verified"});
}

TEST(Claims, ListsAreCountedAsByBruteForce) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    std::mt19937 random(seed);
    Drawn drawn = Draw(seed % 3 == 0, random);
    const std::string formula = WriteScratchFile("drawn", drawn.text);
    const std::string assume = DrawAssumptions(seed % 2, drawn, random);
    SCOPED_TRACE(drawn.text + assume);
    std::set<uint32_t> projected;
    for (const uint32_t model : drawn.models) projected.insert(model & drawn.projection);
    const std::string proof = ScratchPath("list.trace");
    Command solve = {"xnf-solve", "--solutions", "all", formula, proof, assume};
    if (seed % 4 < 2) solve.emplace_back("--projected-model");
    const std::string list = RunTool(solve).output;
    const Command check = {"xnf-check", formula, proof, "--solutions", "-", assume};
    const ProcessResult result = RunTool(check, list);
    EXPECT_EQ(VerdictOf(result), Concat("s VERIFIED ", projected.size(), " SOLUTIONS"))
        << result.errors;
    if (projected.empty()) continue;
    EXPECT_EQ(VerdictOf(RunTool(check, list.substr(0, list.rfind("\nv ") + 1))), "s NOT VERIFIED");
  }
}

TEST(Claims, AProofUnderAssumptionsIsCheckedInEachFormatAndAfterTrimming) {
  const std::string formula =
      WriteScratchFile("guarded.cnf", "p cnf 4 4\n-3 1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n");
  const std::string proof = ScratchPath("guarded");
  const std::string assumed = WriteScratchFile(
      "assumed.cnf", RunTool({"xnf-check", formula, "--print-formula", "--assume=4 3"}).output);
  for (const char* format : {"trace", "lrup", "lrup-binary"}) {
    SCOPED_TRACE(format);
    const ProcessResult solved =
        RunTool({"xnf-solve", formula, proof, "--assume=4 3", "--proof-format", format});
    EXPECT_EQ(AssumeFailed(solved), "--assume=3 0") << solved.errors;
    EXPECT_EQ(RunTool({"xnf-check", "-q", "--strict", formula, proof, "--assume=4 3"}).output,
              "f 3 0\ns VERIFIED UNSAT\n");
    EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, proof, "--assume=4"})), "s NOT VERIFIED");
    const ProcessResult trimmed = RunTool({"xnf-trim", formula, proof, "-", "--assume=4 3"});
    EXPECT_EQ(VerdictOf(RunTool({"xnf-check", "--strict", assumed, "-"}, trimmed.output)),
              "s VERIFIED UNSAT");
  }
}

TEST(Claims, TheTraceOfOneSystemRefutesNoOther) {
  const std::string system = WriteScratchFile("none.anf", "a, b, c\na*b + 1\nb*c\na*c + 1\n");
  const std::string other = WriteScratchFile("one.anf", "a, b, c\na*b + 1\nb*c + 1\na*c + 1\n");
  const std::string proof = ScratchPath("none.trace");
  ASSERT_EQ(RunTool({"xnf-solve", system, proof}).exit_code, 20);
  EXPECT_EQ(VerdictOf(RunTool({"xnf-check", system, proof})), "s VERIFIED UNSAT");
  const ProcessResult result = RunTool({"xnf-check", other, proof});
  EXPECT_EQ(VerdictOf(result), "s NOT VERIFIED");
  EXPECT_THAT(result.errors, ::testing::HasSubstr("wrong encoding"));
}

}  // namespace
}  // namespace xnfkit::testing
