// One formula to certify, and what came of it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/text.h"
#include "formats/model.h"
#include "formats/system.h"
#include "formats/weights.h"

namespace xnfkit::certify {

struct Job {
  std::string formula;
  std::optional<Verdict> expected;
  // Where to keep a refutation; empty for nowhere.
  std::string proof;
  // What is amiss with the job before it has run.
  std::vector<std::string> warnings;
};

enum class Outcome : uint8_t {
  // The checker agreed with the solver.
  kCertified,
  // It did, but another verdict was expected.
  kUnexpected,
  kUnknown,
  // The checker refused the solver's proof or model.
  kRejected,
  kError,
};

// No model costs less than `lower`, and the one that was checked costs `upper`.
struct CostRange {
  Weight lower = 0;
  Weight upper = 0;

  bool is_optimum() const { return lower == upper; }
};

struct Record {
  Job job;
  Outcome outcome = Outcome::kUnknown;
  // Unknown unless the checker agreed.
  Verdict verdict = Verdict::kUnknown;
  // With kSatisfiable, for WCNF whose proof was checked too.
  std::optional<CostRange> cost;
  // Why the outcome is not kCertified.
  std::string cause;
  // A line each, the job's own included.
  std::vector<std::string> warnings;
  // Of the bytes that were checked, as they were stored; empty if they could not be read.
  std::string sha256;
  // How the checker read them; absent if it did not get that far.
  std::optional<Spelling> spelling;
  // What unverified code did to those bytes before xnf-verify read them.
  bool decompressed = false;
  bool tidied = false;
  bool encoded = false;
  bool extended = false;
  // With a refutation under assumptions: those that the checker found enough.
  std::vector<Lineral> failed_assumptions;
  bool proof_kept = false;
  double seconds = 0;
  double solver_cpu_seconds = 0;
  double checker_cpu_seconds = 0;

  bool is_optimum() const { return cost && cost->is_optimum(); }
  bool is_system() const { return spelling && spelling != Spelling::kDimacs; }
  // Giving up is a failure only where a verdict was expected.
  bool failed() const {
    return outcome == Outcome::kUnknown ? job.expected.has_value() : outcome != Outcome::kCertified;
  }
};

// How each formula is to be read, and what is asked about it.
struct Question {
  bool strict = false;
  // Empty for "auto".
  std::string spelling;
  // Even with no lineral.
  bool assumes = false;
  std::vector<Lineral> assumptions;
  // In their place, what --assume says if it uses names, which each system numbers in its own way.
  std::string named_assumptions;
  // The verdict must be that of xnf-verify.
  bool verified = false;
};

inline std::string AssumeOption(std::span<const Lineral> assumptions) {
  std::string option = "--assume=";
  for (const Lineral& lineral : assumptions) option.append(ToText(lineral)) += ' ';
  return option + '0';
}

struct Tool {
  std::string path;
  // The first line of its --version.
  std::string version;
};

struct Tools {
  Tool solver;
  Tool checker;
  // Only with --verified.
  std::optional<Tool> trimmer;
  std::optional<Tool> verifier;

  // The checker on whose word a verdict is reported.
  const Tool& final_checker() const { return verifier ? *verifier : checker; }
};

inline std::string NameOf(Verdict verdict) { return std::string(VerdictLine(verdict).substr(2)); }

inline std::string_view VerdictLineOf(const Record& record) {
  return record.is_optimum() ? kOptimumLine : VerdictLine(record.verdict);
}
inline std::string VerdictNameOf(const Record& record) {
  return std::string(VerdictLineOf(record).substr(2));
}

// What a solver claims by ending so.
inline Verdict VerdictOfExitCode(int exit_code) {
  for (const Verdict verdict : {Verdict::kSatisfiable, Verdict::kUnsatisfiable}) {
    if (exit_code == ExitCodeOf(verdict)) return verdict;
  }
  return Verdict::kUnknown;
}

inline absl::Status UsageError(std::string_view cause) {
  return absl::InvalidArgumentError(Concat("xnf-certify: ", cause, "; see --help"));
}

}  // namespace xnfkit::certify
