// Checks the steps of a proof in which all clauses are Boolean, and rewrites them as strict LRAT.
//
// A RAT step is checked against the clauses that it or a later step uses. The others count as
// deleted, input clauses included. So the proof that is checked, and then written, refutes the core
// alone: a core is unsatisfiable although a RAT lemma does not follow from it.
#pragma once

#include "checker/trim/columns.h"
#include "checker/trim/elaborate.h"
#include "checker/trim/input_proof.h"
#include "checker/trim/step_file.h"
#include "formats/formula.h"

namespace xnfkit::trim {

// The formula is a plain CNF, and `input` is Boolean and no trace. Leaves `proof` trimmed to what
// its empty clause depends on. A RAT step lists all its candidates, blocked ones too.
absl::Status ElaborateBoolean(const Formula& formula, Columns& columns, InputProof& input,
                              UnitStyle style, StepFile& proof);

}  // namespace xnfkit::trim
