// Bounds as clauses, for solvers that have none. No proof rests on this; docs/encodings.md
// specifies it.
#pragma once

#include "formats/formula.h"

namespace xnfkit::trim {

// Appends clauses over new variables and drops the bounds. Each model extends in exactly one way.
// The summary's fingerprint stays that of the formula as it was read.
absl::Status ReplaceBoundsByClauses(Formula& formula);

}  // namespace xnfkit::trim
