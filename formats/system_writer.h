// Writes polynomial systems, a polynomial to a line.
#pragma once

#include "common/output.h"
#include "formats/system.h"

namespace xnfkit {

// In a spelling from which ReadProblem gets the same names, numbers, polynomials and projection.
void WriteSystem(Output& output, const PolynomialSystem& system);

}  // namespace xnfkit
