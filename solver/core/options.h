// The solver's options. Each is declared once, in the options.inc of the part that reads it; that
// row feeds the field here, parsing, range checks, the help and the fuzzer.
//
//   XNF_SWITCH(name, default, help)
//   XNF_CHOICE(name, EnumType, default, "first|second", help)
//   XNF_REAL(name, default, min, max, help)
//   XNF_INTEGER(name, default, min, max, help)
//   XNF_INTERVAL(name, default, min, max, help)    an integer that the fuzzer shrinks
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit::solver {

enum class EngineChoice { kAuto, kParity, kBoolean };
enum class SimdTarget { kAuto, kAvx512, kAvx2, kPortable };
enum class DecisionOrder { kAuto, kScore, kCsids, kBerkmin, kCmtf, kVsids };
enum class Phase { kFalsify, kSatisfy, kRandom };
enum class BooleanPhase { kAuto, kSaved, kZero };
enum class Teamwork { kAuto, kCubes, kPortfolio };

struct VariableRange {
  Variable first = 0;
  Variable last = 0;
};

struct Options {
  uint64_t seed = 0;
  // The parity engine alone, with nothing recovered from clauses or gates.
  bool plain = false;
  // The user's variables to branch on before all others, in this order.
  std::vector<VariableRange> decide_first = {};
  // Where the search for a circuit's inputs begins, unless there is the list above.
  std::vector<Variable> likely_inputs = {};

  EngineChoice WantedEngine() const { return plain ? EngineChoice::kParity : engine; }

#define XNF_SWITCH(name, value, help) bool name = value;
#define XNF_CHOICE(name, Type, value, choices, help) Type name = Type::value;
#define XNF_REAL(name, value, min, max, help) double name = value;
#define XNF_INTEGER(name, value, min, max, help) int64_t name = value;
#define XNF_INTERVAL XNF_INTEGER
#include "solver/core/all_options.inc"
};

struct OptionInfo {
  // As on the command line, with dashes.
  std::string name;
  // "switch", "choice", "real", "integer" or "interval".
  std::string kind;
  std::string default_value;
  // For a choice, `min` holds the choices joined by '|'.
  std::string min;
  std::string max;
  std::string help;
};

std::vector<OptionInfo> OptionTable();

// Also knows "seed", "plain" and "decide-first", which takes a list such as "1-18,40". Switches
// take "true" and "false".
absl::Status SetOption(Options& options, std::string_view name, std::string_view value);

}  // namespace xnfkit::solver
