// The CNF that LRAT and DRAT proofs refute. Users trust it, so it depends on the formula alone;
// docs/encodings.md specifies it.
#pragma once

#include "checker/trim/gates.h"
#include "common/output.h"
#include "formats/formula.h"

namespace xnfkit::trim {

struct GateEncoding {
  Gates gates;
  Variable variable_count = 0;
  // The formula's clauses under their own ids, then four for each gate.
  ClauseId clause_count = 0;
};

absl::StatusOr<GateEncoding> DefineInputGates(const Formula& formula);

absl::Status WriteGateEncoding(const Formula& formula, Output& output);

// An encoding or a proof has used up the DIMACS variables.
absl::Status OutOfVariablesError();

}  // namespace xnfkit::trim
