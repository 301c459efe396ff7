// Helpers for all test suites. Each one fails the running test when it cannot do its job.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/process.h"
#include "formats/formula.h"

namespace xnfkit::testing {

Formula ParseFormula(std::string_view text);
// "1+2 -3", with no closing 0.
Clause ParseClause(std::string_view text);

// A path in a folder that lasts as long as the test program.
std::string ScratchPath(std::string_view name);
// Returns the path.
std::string WriteScratchFile(std::string_view name, std::string_view content);
std::string ReadFile(const std::string& path);

// Paths in the repository, and of a program that was built with the tests.
std::string SourcePath(std::string_view relative_path);
std::string ToolPath(std::string_view program);
// A path in the folder $XNFKIT_SHARED, or else "shared" beside the repository, if it is there.
std::optional<std::string> SharedPath(std::string_view relative_path);

// arguments[0] is one of our programs, such as "xnf-solve".
ProcessResult RunTool(std::vector<std::string> arguments, std::string_view standard_input = {});

// The entries of tests/data/cases.jsonl.
struct Case {
  std::string name;
  std::string formula;
  std::optional<std::string> proof;
  std::string expect;
};
std::vector<Case> Cases();

// By trying every assignment; for up to about 20 variables.
bool SatisfiableByBruteForce(const ClauseList& clauses, Variable variable_count);

}  // namespace xnfkit::testing
