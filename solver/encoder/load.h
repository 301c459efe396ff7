// Reads what the user gives as FORMULA, and encodes it if it is a polynomial system.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "formats/problem.h"
#include "formats/system_encoding.h"
#include "solver/core/options.h"

namespace xnfkit::solver {

struct EncodedSystem {
  PolynomialSystem system;
  // For the head of a trace.
  SystemEncoding encoding;
};

struct LoadedProblem {
  // What the solver is given. For a system, its variables are the system's and then the products,
  // and its projection is the system's.
  Formula formula;
  // Null for a formula.
  std::shared_ptr<const EncodedSystem> source;

  // The user's variables are 1 to this: only they belong in models and assumptions.
  Variable user_variables() const {
    return source != nullptr ? source->system.variable_count() : formula.summary.variable_count;
  }
  // For MakeProofWriter.
  const SystemEncoding* encoding() const { return source != nullptr ? &source->encoding : nullptr; }
};

// For a system, logs its spelling and the size of its encoding.
absl::StatusOr<LoadedProblem> LoadProblem(const std::string& path, const ProblemOptions& reading,
                                          const Options& options);
absl::StatusOr<LoadedProblem> LoadProblem(Input& input, const ProblemOptions& reading,
                                          const Options& options);

// Before all solutions are listed: each variable of a system that never occurs doubles their
// number, and one like x0 was perhaps never meant to exist.
void WarnOfUnusedVariables(const LoadedProblem& problem, std::string_view file);

// Evaluates the polynomials, and fails with an internal error unless all are 0. `true_variables`
// rise, and may include products.
absl::Status TestModel(const PolynomialSystem& system, std::span<const Variable> true_variables);
absl::Status TestModel(const PolynomialSystem& system,
                       const std::function<bool(Variable)>& is_true);

}  // namespace xnfkit::solver
