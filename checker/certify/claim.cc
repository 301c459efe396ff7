#include "checker/certify/claim.h"

#include <filesystem>
#include <fstream>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "checker/certify/record.h"

namespace xnfkit::certify {
namespace {

// After an "s", or alone as MiniSat writes it.
Verdict VerdictOfLine(const std::string& line) {
  constexpr size_t kStartLength = 64;
  const std::vector<std::string> words =
      absl::StrSplit(absl::AsciiStrToLower(line.substr(0, kStartLength)), absl::ByAnyChar(" \t\r"),
                     absl::SkipEmpty());
  if (words.empty() || (words.size() > 1 && words[0] != "s")) return Verdict::kUnknown;
  const std::string& word = words[words.size() > 1 ? 1 : 0];
  if (word == "satisfiable" || word == "sat") return Verdict::kSatisfiable;
  return word == "unsatisfiable" || word == "unsat" ? Verdict::kUnsatisfiable : Verdict::kUnknown;
}

}  // namespace

Claim ReadClaim(int exit_code, const std::vector<std::string>& output_paths) {
  Claim claim;
  const auto add = [&claim](Verdict verdict) {
    claim.satisfiable |= verdict == Verdict::kSatisfiable;
    claim.unsatisfiable |= verdict == Verdict::kUnsatisfiable;
  };
  add(VerdictOfExitCode(exit_code));
  for (const std::string& path : output_paths) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) continue;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) add(VerdictOfLine(line));
  }
  return claim;
}

}  // namespace xnfkit::certify
