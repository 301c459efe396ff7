// The long flags of other solvers that change how they search or log, and neither the problem nor
// the answer.
#pragma once

#include <optional>
#include <string_view>

namespace xnfkit::solver {

enum class TuningForm {
  // A value can only follow an '='.
  kSwitch,
  // The value may be the next word.
  kTakesValue,
};

// `flag` is "--NAME" or "--no-NAME", without a value. Absent if it is no such flag.
std::optional<TuningForm> TuningFormOf(std::string_view flag);

}  // namespace xnfkit::solver
