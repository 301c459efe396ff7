// The work of --print-formula.
#pragma once

#include <string>

#include "checker/check/check.h"

namespace xnfkit::check {

// Prints a formula, or the clauses that the trace at `encoding_path` rightly gives for a system,
// and then the assumptions as unit clauses. A system without such a path is printed as polynomials.
absl::Status PrintProblem(const std::string& path, const std::string& encoding_path,
                          Options options);

}  // namespace xnfkit::check
