// One formula to certify, and what came of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/model.h"

namespace xnfkit::certify {

struct Job {
  std::string formula;
  std::optional<Verdict> expected;
  // Where to keep a refutation; empty for nowhere.
  std::string proof;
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

struct Record {
  Job job;
  Outcome outcome = Outcome::kUnknown;
  // Unknown unless the checker agreed.
  Verdict verdict = Verdict::kUnknown;
  std::string message;
  // Of the file as stored; empty if it was not read.
  std::string sha256;
  bool proof_kept = false;
  double seconds = 0;
  double solver_cpu_seconds = 0;
  double checker_cpu_seconds = 0;

  // Giving up is a failure only where a verdict was expected.
  bool failed() const {
    return outcome == Outcome::kUnknown ? job.expected.has_value() : outcome != Outcome::kCertified;
  }
};

struct Tool {
  std::string path;
  // The first line of its --version.
  std::string version;
};

struct Tools {
  Tool solver;
  Tool checker;
};

}  // namespace xnfkit::certify
