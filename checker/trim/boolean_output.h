// Writes a trimmed proof as LRAT or DRAT when all its clauses are Boolean already.
#pragma once

#include "checker/trim/columns.h"
#include "checker/trim/linear_output.h"
#include "checker/trim/step_file.h"

namespace xnfkit::trim {

// The formula is a plain CNF. No variable is added, and no RAT step.
absl::StatusOr<WrittenSize> WriteBooleanProof(const Formula& formula, Columns& columns,
                                              StepFile& proof, ProofFormat format, Output& output);

}  // namespace xnfkit::trim
