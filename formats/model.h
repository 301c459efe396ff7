// A solver's output: its "s" line and the literals of its "v" lines.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/input.h"
#include "formats/clause.h"

namespace xnfkit {

enum class Verdict { kUnknown, kSatisfiable, kUnsatisfiable };

// "s SATISFIABLE" and so on.
std::string_view VerdictLine(Verdict verdict);
// 0, 10 or 20.
int ExitCodeOf(Verdict verdict);

// For a model of WCNF that no other costs less than.
inline constexpr std::string_view kOptimumLine = "s OPTIMUM FOUND";
inline constexpr int kOptimumExitCode = 30;

struct SolverOutput {
  bool has_verdict = false;
  Verdict verdict = Verdict::kUnknown;
  // The verdict is kSatisfiable, and was given as "s OPTIMUM FOUND".
  bool claims_optimum = false;
  // From the last "o" line, which for other formulas than WCNF is a stray one.
  std::optional<uint64_t> cost;
  // As listed: possibly partial, repeated or contradictory.
  std::vector<int32_t> literals;
  // The literals ended with 0, or are those of WCNF, which need not.
  bool terminated = false;
  // Lines that are no comment, verdict or list of literals, and were passed over.
  std::vector<Position> stray_lines;
};

// Also reads MiniSat's result file ("SAT", then literals) and a bare list of literals. Logs
// nothing. If the formula `is_wcnf`, a model that is one word of 0s and 1s gives the values of the
// variables 1, 2, ...
absl::StatusOr<SolverOutput> ReadSolverOutput(Input& input, bool is_wcnf = false);

// Hands `emit` the "v" lines for the variables 1 to `variable_count`, the last ending with 0.
// `true_variables` is sorted, and all others are false.
void WriteModel(Variable variable_count, std::span<const Variable> true_variables,
                const std::function<void(std::string_view line)>& emit);
// The same for the sorted variables of `listed` alone.
void WritePartialModel(std::span<const Variable> listed, std::span<const Variable> true_variables,
                       const std::function<void(std::string_view line)>& emit);
// WriteModel through PrintResult. A model of millions of variables takes seconds to print, so it is
// left unfinished, with an error, when a stop is requested or the output fails.
absl::Status PrintModel(Variable variable_count, std::span<const Variable> true_variables);
// The same for the sorted variables of `listed` alone.
absl::Status PrintPartialModel(std::span<const Variable> listed,
                               std::span<const Variable> true_variables);

}  // namespace xnfkit
