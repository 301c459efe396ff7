// What the tests of assumptions, lists, cubes and systems share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

#include "common/text.h"
#include "tests/checker/check/specimens.h"
#include "tests/support/support.h"

namespace xnfkit::testing {

using ::testing::EndsWith;
using ::testing::HasSubstr;

// How many random cases a test draws: XNFKIT_MUTANTS, but no fewer than `usual`, since the tests
// insist on having met the rare kinds.
inline size_t CaseCount(size_t usual) {
  const char* wanted = std::getenv("XNFKIT_MUTANTS");
  return wanted == nullptr ? usual : std::max<size_t>(usual, std::stoul(wanted));
}

inline Points ModelsOf(const std::vector<Words>& formula) {
  Points models = ~Points();
  for (const Words& clause : formula) models &= ~Falsifying(clause);
  return models;
}

inline Words Negated(Words linerals) {
  for (PackedLineral& lineral : linerals) lineral ^= 1;
  return linerals;
}

inline std::vector<Lineral> LineralsOf(const Words& words, Embedding embedding) {
  std::vector<Lineral> linerals;
  for (const LineralView lineral : Embed(words, embedding)) {
    linerals.push_back({{lineral.variables.begin(), lineral.variables.end()}, lineral.negated});
  }
  return linerals;
}

inline std::string XnfText(const std::vector<Words>& clauses, Embedding embedding,
                           Variable variable_count) {
  std::string text = Concat("p xnf ", variable_count, " ", clauses.size(), "\n");
  for (const Words& clause : clauses) text += ToText(Embed(clause, embedding)) + " 0\n";
  return text;
}

// Runs xnf-check -q on scratch files with these contents, and then these options.
inline ProcessResult CheckTexts(std::string_view formula, std::string_view proof,
                                std::vector<std::string> options) {
  options.insert(options.begin(), {"xnf-check", "-q", WriteScratchFile("formula", formula)});
  if (!proof.empty()) options.push_back(WriteScratchFile("proof", proof));
  return RunTool(options);
}

inline void ExpectRejected(const ProcessResult& result, const std::string& cause) {
  EXPECT_EQ(result.exit_code, 1) << cause;
  EXPECT_THAT(result.output, EndsWith("s NOT VERIFIED\n")) << cause;
  EXPECT_THAT(result.errors, HasSubstr(cause));
}

inline void ExpectRefused(const ProcessResult& result, const std::string& cause) {
  EXPECT_EQ(result.exit_code, 2) << cause;
  EXPECT_EQ(result.output, "") << cause;
  EXPECT_THAT(result.errors, HasSubstr(cause));
}

}  // namespace xnfkit::testing
