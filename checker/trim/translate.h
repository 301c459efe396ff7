// Turns strict LRUP(⊕) into LRAT or DRAT. Each lineral becomes a gate, so that a linear clause is
// a Boolean one, and each step becomes unit propagation through proved sums of gates.
#pragma once

#include <cstddef>

#include "checker/trim/columns.h"
#include "checker/trim/linear_output.h"
#include "checker/trim/step_file.h"

namespace xnfkit::trim {

// Gates and sums are kept for reuse until there are about this many.
inline constexpr size_t kDefaultCacheSize = 1 << 18;

// The output refutes the gate encoding of the formula, which for a CNF is the formula itself.
absl::StatusOr<WrittenSize> TranslateWithGates(const Formula& formula, Columns& columns,
                                               StepFile& proof, ProofFormat format,
                                               size_t cache_size, Output& output);

}  // namespace xnfkit::trim
