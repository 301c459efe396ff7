// Which variables a list tells models apart by, and which stand in the v lines.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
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
  bool is_silent() const { return is_silent_; }
  // A model of a system is tested on the polynomials.
  absl::Status Test(std::span<const Variable> true_variables) const;
  absl::Status Print(std::span<const Variable> true_variables) const;
  // Hands over the v lines, even if the printer is silent.
  void Write(std::span<const Variable> true_variables,
             const std::function<void(std::string_view line)>& emit) const;

 private:
  bool is_silent_ = false;
  bool hides_values_ = false;
  Variable variable_count_ = 0;
  // Absent if all are printed.
  std::optional<std::vector<Variable>> printed_;
  std::shared_ptr<const EncodedSystem> source_;
};

}  // namespace xnfkit::solver
