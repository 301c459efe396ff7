#include "checker/certify/jobs.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/input.h"
#include "common/log.h"
#include "common/text.h"

namespace xnfkit::certify {
namespace {

namespace fs = std::filesystem;

bool IsNamedLikeFormula(const fs::path& path) {
  const std::string lower_case = absl::AsciiStrToLower(path.filename().string());
  absl::string_view name = lower_case;
  for (const char* suffix : {".gz", ".xz", ".bz2", ".zst"}) absl::ConsumeSuffix(&name, suffix);
  return std::ranges::any_of(std::initializer_list<const char*>{".cnf", ".xnf", ".xcnf", ".dimacs"},
                             [&](const char* suffix) { return absl::EndsWith(name, suffix); });
}

absl::StatusOr<std::set<std::string>> FormulasUnder(const std::string& folder) {
  std::set<std::string> formulas;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    if (IsNamedLikeFormula(entry->path()) && !IsFolder(entry->path()))
      formulas.insert(entry->path());
  }
  if (error) return IoError(folder, "list", error.value());
  if (formulas.empty()) return MalformedError(folder, "no .xnf, .cnf, .xcnf or .dimacs file here");
  return formulas;
}

std::optional<Verdict> VerdictNamed(absl::string_view word) {
  const std::string name = absl::AsciiStrToLower(word);
  if (name == "sat" || name == "satisfiable" || name == "10") return Verdict::kSatisfiable;
  if (name == "unsat" || name == "unsatisfiable" || name == "20") return Verdict::kUnsatisfiable;
  return std::nullopt;
}

absl::StatusOr<std::string> ReadText(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  std::string text;
  for (std::string_view bytes = input->Peek(); !bytes.empty(); bytes = input->Peek()) {
    text += bytes;
    input->Skip(bytes.size());
  }
  XNF_RETURN_IF_ERROR(input->status());
  return std::string(absl::StripPrefix(text, "\xef\xbb\xbf"));
}

using Expectations = std::map<std::string, Verdict>;

absl::StatusOr<Expectations> ReadExpectations(const std::string& path) {
  XNF_ASSIGN_OR_RETURN(const std::string text, ReadText(path));
  Expectations expectations;
  Position position{.column = 1};
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    ++position.line;
    line = absl::StripAsciiWhitespace(line);
    if (line.empty() || line[0] == '#') continue;
    const size_t verdict_start = line.find_last_of(" \t,") + 1;
    const std::optional<Verdict> verdict = VerdictNamed(line.substr(verdict_start));
    const absl::string_view name = absl::StripAsciiWhitespace(
        absl::StripSuffix(absl::StripAsciiWhitespace(line.substr(0, verdict_start)), ","));
    if (!verdict || name.empty()) {
      return MalformedError(Locate(path, position), "expected a file name, then sat or unsat");
    }
    const auto entry =
        expectations.emplace(fs::path(name.begin(), name.end()).lexically_normal(), *verdict);
    if (entry.first->second != *verdict) {
      return MalformedError(Locate(path, position), Concat(name, " is listed with both verdicts"));
    }
  }
  return expectations;
}

// The entry that is the longest ending of the formula's full path.
Expectations::const_iterator EntryFor(const std::string& formula,
                                      const Expectations& expectations) {
  std::error_code ignored;
  const std::string as_given = fs::path(formula).lexically_normal();
  if (expectations.contains(as_given)) return expectations.find(as_given);
  for (std::string ending = fs::absolute(formula, ignored).lexically_normal();;) {
    const size_t slash = ending.find('/');
    if (expectations.contains(ending) || slash == std::string::npos)
      return expectations.find(ending);
    ending.erase(0, slash + 1);
  }
}

}  // namespace

bool IsFolder(const std::string& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

absl::StatusOr<std::vector<Job>> ListJobs(const std::vector<std::string>& paths) {
  std::vector<Job> jobs;
  for (const std::string& path : paths) {
    std::set<std::string> formulas = {path};
    if (IsFolder(path)) {
      XNF_ASSIGN_OR_RETURN(formulas, FormulasUnder(path));
    }
    for (const std::string& formula : formulas) jobs.emplace_back().formula = formula;
  }
  return jobs;
}

bool IsExpectationFile(const std::string& expect) {
  return !expect.empty() && !VerdictNamed(expect);
}

absl::Status SetExpectations(const std::string& expect, std::vector<Job>& jobs) {
  if (!IsExpectationFile(expect)) {
    for (Job& job : jobs) job.expected = VerdictNamed(expect);
    return absl::OkStatus();
  }
  XNF_ASSIGN_OR_RETURN(const Expectations expectations, ReadExpectations(expect));
  for (Job& job : jobs) {
    if (const auto entry = EntryFor(job.formula, expectations); entry != expectations.end()) {
      job.expected = entry->second;
    } else {
      LogWarning(Concat(expect, ": warning: no verdict is listed for ", job.formula));
    }
  }
  return absl::OkStatus();
}

absl::Status KeepProofsIn(const std::string& folder, std::vector<Job>& jobs) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) return IoError(folder, "create", error.value());
  std::set<std::string> taken;
  for (Job& job : jobs) {
    const std::string stem = job.formula == "-" ? "stdin" : fs::path(job.formula).filename();
    std::string name = stem + ".trace";
    for (int copy = 2; !taken.insert(name).second; ++copy) name = Concat(stem, ".", copy, ".trace");
    job.proof = fs::path(folder) / name;
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::certify
