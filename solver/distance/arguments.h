// The command line of xnf-distance.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "formats/codes/code_reader.h"

namespace xnfkit::distance {

inline constexpr char kProgram[] = "xnf-distance";
inline constexpr int kErrorExitCode = 1;

struct Arguments {
  CodeArguments code;
  // The folders; at most one is given.
  std::string certificate;
  std::string check;
  bool no_proof = false;
  bool verified = false;
  // 0 is none.
  double time_limit = 0;
  uint64_t threads = 1;
  uint64_t seed = 0;
  bool cluster = false;
  std::vector<std::string> cluster_options;
  std::string stats_json;
};

// Or the exit code, if the program is done.
std::variant<Arguments, int> ParseArguments(int argc, char** argv);

}  // namespace xnfkit::distance
