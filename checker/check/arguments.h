// The command line of xnf-check: its flags, and which of them go together.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "checker/check/check.h"

namespace xnfkit::check {

// Exit codes.
inline constexpr int kVerified = 0;
inline constexpr int kNotVerified = 1;
inline constexpr int kNoVerdict = 2;

// Exactly one of `proof`, `model` and `print_formula` is given.
struct Arguments {
  std::string formula;
  std::string proof;
  std::string model;
  std::string stats_json;
  std::string write_lrat;
  Options options;
  bool print_formula = false;
  double time_limit = 0;
  uint64_t memory_limit = 0;
};

// Returns the exit code if the program is done: after --help, --version or a usage error.
std::optional<int> ParseArguments(int argc, char** argv, Arguments& arguments);

// Sets up the log, the signals and the limits on time and memory.
absl::Status PrepareProcess(const Arguments& arguments);

// The file of --write-lrat, which appears only when it is closed; or null.
absl::StatusOr<std::unique_ptr<Output>> OpenLratOutput(const Arguments& arguments);

// Does the work of --print-formula.
absl::Status PrintFormula(const Arguments& arguments);

}  // namespace xnfkit::check
