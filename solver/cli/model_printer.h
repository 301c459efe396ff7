// Which variables a list tells models apart by, and which stand in the v lines.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/status.h"
#include "solver/cli/arguments.h"
#include "solver/encoder/load.h"

namespace xnfkit::solver {

// Sorted.
absl::StatusOr<std::vector<Variable>> ProjectedVariables(const Arguments& arguments,
                                                         const LoadedProblem& problem);

class ModelPrinter {
 public:
  // `problem` still has its clauses.
  static absl::StatusOr<ModelPrinter> For(const Arguments& arguments, const LoadedProblem& problem);

  // Whether a variable that a clause may depend on is left out.
  bool hides_values() const { return hides_values_; }
  // A model of a system is tested on the polynomials.
  absl::Status Test(std::span<const Variable> true_variables) const;
  absl::Status Print(std::span<const Variable> true_variables) const;

 private:
  bool is_silent_ = false;
  bool hides_values_ = false;
  Variable variable_count_ = 0;
  // Absent if all are printed.
  std::optional<std::vector<Variable>> printed_;
  std::shared_ptr<const EncodedSystem> source_;
};

}  // namespace xnfkit::solver
