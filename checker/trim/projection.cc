#include "checker/trim/projection.h"

#include "formats/encoding.h"

namespace xnfkit::trim {

void WriteProjection(const FormulaSummary& formula, Output& output) {
  if (!formula.projection) return;
  output.Write(formula.projection_is_show ? "c p show " : "c ind ");
  for (const Variable variable : *formula.projection) {
    // In the encoding, a larger number would name one of the new variables.
    if (variable <= formula.variable_count) WriteDecimal(output, variable, ' ');
  }
  WriteDecimal(output, 0, '\n');
}

}  // namespace xnfkit::trim
