// Checks the steps of a proof and rewrites them as strict LRUP(⊕).
//
// Reducing by the level-0 units is linear, so a step that holds under the units holds without them
// once its lemma and its hints are all reduced. A lemma is therefore stated in reduced form, and
// only a hint whose form has changed costs a helper lemma that names units.
//
// Say that the units are 1: x+y and 2: ¬z, and x is their first pivot, so that x = ¬y. A trace
// derives 5: x∨w from the hints 3: x∨z∨v and 4: ¬v∨w∨¬y, and names no unit. It becomes
//
//   5: ¬y∨v  from 1 2 3    a helper, which stands for 3 from now on
//   6: ¬y∨w  from 5 4      the lemma, reduced; 4 holds no pivot and stays as it is
//
// Extended steps are not checked. They know nothing of the units, so a lemma that one cites is also
// derived as it was written.
#pragma once

#include "checker/trim/columns.h"
#include "checker/trim/input_proof.h"
#include "checker/trim/step_file.h"
#include "formats/formula.h"

namespace xnfkit::trim {

enum class UnitStyle {
  kExplicit,
  // For a trace. Lemmas keep their form, and helpers only record which units they depend on.
  kImplicit,
};

// Leaves `proof` trimmed to what its empty clause depends on.
absl::Status Elaborate(const Formula& formula, Columns& columns, InputProof& input, UnitStyle style,
                       StepFile& proof);

}  // namespace xnfkit::trim
