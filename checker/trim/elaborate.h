// Checks the steps of a proof and rewrites them as strict LRUP(⊕).
//
// Reducing by the level-0 units is linear, so a step that holds under the units holds without them
// once its lemma and its hints are all reduced. A lemma is therefore stated in reduced form, and
// only a hint whose form has changed costs a helper lemma that names units.
#pragma once

#include "checker/trim/columns.h"
#include "checker/trim/intake.h"
#include "checker/trim/spool.h"
#include "formats/formula.h"

namespace xnfkit::trim {

enum class UnitStyle {
  kExplicit,
  // For a trace. Lemmas keep their form, and helpers only record which units they depend on.
  kImplicit,
};

// Leaves `proof` trimmed to what its empty clause depends on.
absl::Status Elaborate(const Formula& formula, Columns& columns, Intake& intake, UnitStyle style,
                       Spool& proof);

}  // namespace xnfkit::trim
