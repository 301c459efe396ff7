// Writes a trimmed proof as standard LRUP(⊕) or as a trace.
#pragma once

#include <cstdint>

#include "checker/trim/columns.h"
#include "checker/trim/step_file.h"
#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof.h"
#include "formats/system_encoding.h"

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
                                             StepFile& proof, ProofFormat format,
                                             const SystemEncoding* encoding, Output& output);

}  // namespace xnfkit::trim
