#include "checker/certify/claim.h"

#include <filesystem>
#include <fstream>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "checker/certify/record.h"

namespace xnfkit::certify {
namespace {

std::vector<std::string> FirstWordsOf(const std::string& line) {
  constexpr size_t kStartLength = 64;
  return absl::StrSplit(absl::AsciiStrToLower(line.substr(0, kStartLength)),
                        absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
}

// After an "s", or alone as MiniSat writes it.
Verdict VerdictOfLine(const std::vector<std::string>& words) {
  if (words.empty() || (words.size() > 1 && words[0] != "s")) return Verdict::kUnknown;
  const std::string& word = words[words.size() > 1 ? 1 : 0];
  if (word == "satisfiable" || word == "sat") return Verdict::kSatisfiable;
  return word == "unsatisfiable" || word == "unsat" ? Verdict::kUnsatisfiable : Verdict::kUnknown;
}

}  // namespace

Claim ReadClaim(int exit_code, const std::vector<std::string>& output_paths, bool has_objective) {
  Claim claim;
  const auto add = [&claim](Verdict verdict) {
    claim.satisfiable |= verdict == Verdict::kSatisfiable;
    claim.unsatisfiable |= verdict == Verdict::kUnsatisfiable;
  };
  add(VerdictOfExitCode(exit_code));
  claim.optimum = exit_code == kOptimumExitCode;
  for (const std::string& path : output_paths) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) continue;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      const std::vector<std::string> words = FirstWordsOf(line);
      add(VerdictOfLine(words));
      claim.optimum |= words.size() > 1 && words[0] == "s" && words[1] == "optimum";
    }
  }
  claim.optimum &= has_objective;
  claim.satisfiable |= claim.optimum;
  return claim;
}

}  // namespace xnfkit::certify
