// What a folder of cubes keeps of a polynomial system, beside its clauses in formula.xnf. The
// encoding is stored because a later encoder may choose other clauses. Jobs read neither file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/encoder/load.h"

namespace xnfkit::solver {

inline constexpr char kSystemFile[] = "system.polynomials";
inline constexpr char kEncodingFile[] = "encoding.trace";

absl::Status StoreSystem(const std::string& folder, const LoadedProblem& problem);
bool HasStoredSystem(const std::string& folder);
// These two are absent for a formula.
absl::StatusOr<std::optional<PolynomialSystem>> ReadStoredSystem(const std::string& folder);
absl::StatusOr<std::optional<SystemEncoding>> ReadStoredEncoding(const std::string& folder);

// A model without the variables that an encoding has added.
struct UserModel {
  // The v lines, and for a system the values by name.
  absl::Status Print() const;

  Variable variable_count = 0;
  std::vector<Variable> true_variables;
  std::optional<VariableNames> names;
};

// `model` is of the folder's formula, which has `variable_count` variables.
absl::StatusOr<UserModel> ModelForUser(const std::string& folder, Variable variable_count,
                                       std::span<const Variable> model);

}  // namespace xnfkit::solver
