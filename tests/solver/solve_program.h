// Runs xnf-solve on the scratch file formula.cnf, and xnf-check on that and the scratch file proof.
#pragma once

#include <string>
#include <string_view>

#include "tests/end_to_end/tools.h"
#include "tests/support/support.h"

namespace xnfkit::testing {

inline ProcessResult Solve(Command arguments, std::string_view formula = kUnsatisfiable) {
  arguments.insert(arguments.begin(), {"xnf-solve", WriteScratchFile("formula.cnf", formula)});
  return RunTool(arguments);
}

inline void ExpectRefused(const Command& arguments, const std::string& cause) {
  ExpectError({arguments, 1}, Solve(arguments), cause);
}

inline std::string CheckerSays(Command arguments) {
  arguments.insert(arguments.begin(),
                   {"xnf-check", "--strict", ScratchPath("formula.cnf"), ScratchPath("proof")});
  return VerdictOf(RunTool(arguments));
}

}  // namespace xnfkit::testing
