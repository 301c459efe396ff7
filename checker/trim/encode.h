// Formulas for other solvers. Each encoding keeps the original variables and their numbers, and
// extends each model in exactly one way.
#pragma once

#include "common/output.h"
#include "formats/formula.h"

namespace xnfkit::trim {

enum class Encoding { kCnf, kCnfXor, kTwoXnf, kXnf };

inline constexpr uint64_t kMinCut = 3;
inline constexpr uint64_t kMaxCut = 16;

// With kCnf, a `cut` of 0 gives the gate encoding, and kMinCut to kMaxCut cuts XORs into pieces of
// at most that many variables. Only kXnf takes bounds, and copies them and the soft clauses as KNF
// or WCNF. kCnf takes soft clauses too, and then writes plain WCNF, always with cut XORs.
absl::Status Encode(const Formula& formula, Encoding encoding, uint64_t cut, Output& output);

}  // namespace xnfkit::trim
