// Carries a formula's projection over to its encoding.
#pragma once

#include "common/output.h"
#include "formats/formula.h"

namespace xnfkit::trim {

// One comment line, spelled as the formula spells it; nothing if the formula has none.
void WriteProjection(const FormulaSummary& formula, Output& output);

}  // namespace xnfkit::trim
