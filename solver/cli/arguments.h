// The command line of xnf-solve.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "formats/proof.h"
#include "formats/system.h"
#include "solver/core/options.h"

namespace xnfkit::solver {

inline constexpr int kErrorExitCode = 1;
inline constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

struct Arguments {
  std::string formula = "-";
  std::string proof;
  ProofFormat proof_format = ProofFormat::kTrace;
  std::string stats_json;
  // Copies of the answer: as "s" and "v" lines, and as MiniSat writes it.
  std::string result_lines;
  std::string result_dump;
  bool zero_exit_code = false;
  bool strict = false;
  std::optional<Spelling> spelling;
  bool extended = false;
  bool encode_only = false;
  bool force = false;
  bool no_model = false;
  bool partial_model = false;
  bool projected_model = false;
  // Set by --assume, even to nothing.
  std::optional<std::vector<Lineral>> assumptions;
  // What --assume and --decide-first say if they use names, for ResolveNames.
  std::string named_assumptions;
  std::string named_decide_first;
  uint64_t threads = 1;
  // Set when models are enumerated.
  std::optional<uint64_t> solutions;
  // A list as CryptoMiniSat prints it: each search for a model has its verdict line.
  bool verdict_per_model = false;
  double time_limit = 0;
  uint64_t conflict_limit = kUnlimited;
  uint64_t decision_limit = kUnlimited;
  uint64_t memory_limit_megabytes = 0;
  Options options;
};

// An exit code if there is nothing to solve: after --help, say, or a message about the usage.
std::variant<Arguments, int> ParseArguments(int argc, const char* const* argv);

// Once the input is read. `names` is null unless it is a system.
absl::Status ResolveNames(const VariableNames* names, Arguments& arguments);

}  // namespace xnfkit::solver
