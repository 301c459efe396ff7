#include "tests/support/support.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <bit>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <utility>

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"
#include "common/temporary.h"
#include "common/text.h"

namespace xnfkit::testing {
namespace {

constexpr double kToolTimeLimit = 300;

// The strings of a flat JSON object whose values are all strings.
std::map<std::string, std::string> ParseStringFields(std::string_view line) {
  std::vector<std::string> strings;
  for (size_t start = line.find('"'); start != std::string_view::npos;) {
    size_t end = start + 1;
    while (line.at(end) != '"') end += line[end] == '\\' ? 2 : 1;
    EXPECT_TRUE(
        absl::CUnescape(ToAbsl(line.substr(start + 1, end - start - 1)), &strings.emplace_back()));
    start = line.find('"', end + 1);
  }
  std::map<std::string, std::string> fields;
  for (size_t i = 0; i + 1 < strings.size(); i += 2) fields[strings[i]] = strings[i + 1];
  return fields;
}

// Bit v of `assignment` is variable v, and bit 0 is set.
bool Satisfies(uint64_t assignment, const std::vector<std::vector<PackedLineral>>& clauses) {
  for (const std::vector<PackedLineral>& clause : clauses) {
    bool satisfied = false;
    for (const PackedLineral lineral : clause)
      satisfied |= std::popcount(lineral & assignment) % 2 == 1;
    if (!satisfied) return false;
  }
  return true;
}

}  // namespace

Formula ParseFormula(std::string_view text) {
  absl::StatusOr<Formula> formula = ReadFormula(*Input::FromBytes("formula", std::string(text)));
  EXPECT_TRUE(formula.ok()) << formula.status();
  return std::move(formula).value_or(Formula());
}

Clause ParseClause(std::string_view text) {
  const Formula formula = ParseFormula(Concat("p xnf ", kMaxVariable, " 1\n", text, " 0\n"));
  EXPECT_EQ(formula.clauses.size(), 1U) << text;
  return formula.clauses.size() == 1 ? Clause(formula.clauses[0]) : Clause();
}

std::string ScratchPath(std::string_view name) {
  static const std::unique_ptr<TemporaryFolder> folder = TemporaryFolder::Create().value();
  return folder->PathOf(name);
}

std::string WriteScratchFile(std::string_view name, std::string_view content) {
  std::string path = ScratchPath(name);
  // Some file systems flush a file that is truncated and written again, which is slow.
  unlink(path.c_str());
  std::ofstream file(path, std::ios::binary);
  file << content << std::flush;
  EXPECT_TRUE(file.good()) << "cannot write " << path;
  return path;
}

std::string ReadFile(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  EXPECT_TRUE(file.good()) << "cannot read " << path;
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

std::string SourcePath(std::string_view relative_path) {
  return Concat(XNFKIT_SOURCE_DIR "/", relative_path);
}

std::string ToolPath(std::string_view program) { return Concat(XNFKIT_PROGRAM_DIR "/", program); }

std::optional<std::string> SharedPath(std::string_view relative_path) {
  const char* chosen = std::getenv("XNFKIT_SHARED");
  std::string path =
      Concat(chosen != nullptr ? chosen : SourcePath("../shared"), "/", relative_path);
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

ProcessResult RunTool(std::vector<std::string> arguments, std::string_view standard_input) {
  static std::atomic<int> serial = 0;
  ProcessOptions options;
  options.arguments = std::move(arguments);
  options.arguments.at(0) = ToolPath(options.arguments.at(0));
  options.time_limit = kToolTimeLimit;
  if (!standard_input.empty()) {
    const std::string path = WriteScratchFile(Concat("standard-input-", serial++), standard_input);
    options.input_descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    unlink(path.c_str());
  }
  absl::StatusOr<ProcessResult> result = RunProcess(options);
  if (options.input_descriptor >= 0) close(options.input_descriptor);
  EXPECT_TRUE(result.ok()) << result.status();
  EXPECT_FALSE(result.ok() && result->timed_out) << options.arguments[0] << " did not end";
  return std::move(result).value_or(ProcessResult());
}

std::vector<Case> Cases() {
  std::vector<Case> cases;
  const std::string text = ReadFile(SourcePath("tests/data/cases.jsonl"));
  for (const absl::string_view line : absl::StrSplit(text, '\n', absl::SkipEmpty())) {
    std::map<std::string, std::string> fields = ParseStringFields(ToStd(line));
    cases.push_back({fields["name"], fields["formula"], std::nullopt, fields["expect"]});
    if (fields.contains("proof")) cases.back().proof = fields["proof"];
  }
  EXPECT_FALSE(cases.empty());
  return cases;
}

bool SatisfiableByBruteForce(const ClauseList& clauses, Variable variable_count) {
  constexpr Variable kMostVariables = 30;
  EXPECT_LE(variable_count, kMostVariables);
  if (variable_count > kMostVariables) return false;
  std::vector<std::vector<PackedLineral>> packed(clauses.size());
  for (size_t i = 0; i < clauses.size(); ++i) {
    for (const LineralView lineral : clauses[i]) {
      PackedLineral& word = packed[i].emplace_back(lineral.negated ? 1 : 0);
      for (const Variable variable : lineral.variables) {
        EXPECT_LE(variable, variable_count);
        word ^= uint64_t{1} << (variable % 64);
      }
    }
  }
  for (uint64_t values = 0; values < uint64_t{1} << variable_count; ++values) {
    if (Satisfies(values << 1 | 1, packed)) return true;
  }
  return false;
}

}  // namespace xnfkit::testing
