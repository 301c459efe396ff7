// A model that was verified, as "v" lines.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/output.h"
#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit::certify {

// The literals of a solver's output, by the reader that xnf-check uses.
absl::StatusOr<std::vector<int32_t>> ReadLiterals(const std::string& path, bool is_wcnf);

// Whether the output holds a whole list of literals.
bool HasClosingZero(const std::string& path);

// They rise.
std::vector<Variable> TrueVariables(const std::vector<int32_t>& literals);

// A verdict line and `literals`, in the plain form that leaves a second reader nothing to guess.
void WriteLiterals(const std::vector<int32_t>& literals, Output& output);
void PrintLiterals(const std::vector<int32_t>& literals);
// Prints as false the variables up to `variable_count` that `literals` leaves out. xnf-check
// accepts a partial model only if it holds whatever they are.
absl::Status PrintCompleted(const std::vector<int32_t>& literals, Variable variable_count);

}  // namespace xnfkit::certify
