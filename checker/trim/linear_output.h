// Writes a trimmed proof as standard LRUP(⊕) or as a trace, and the input clauses that it uses.
#pragma once

#include <cstdint>

#include "checker/trim/columns.h"
#include "checker/trim/step_file.h"
#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::trim {

struct WrittenSize {
  ProofSize steps;
  // Additions and deletions.
  uint64_t lines = 0;
  // New variables of an LRAT or DRAT proof.
  uint64_t gates = 0;
};

// Numbers the lemmas densely, and deletes each clause after its last use. There is no RAT step.
absl::StatusOr<WrittenSize> WriteLinearProof(const Formula& formula, Columns& columns,
                                             StepFile& proof, ProofFormat format, Output& output);

uint64_t CountCore(const StepFile& proof);
absl::Status WriteCore(const Formula& formula, const StepFile& proof, Output& output);

}  // namespace xnfkit::trim
