// Writes matrices and claims.
#pragma once

#include "common/output.h"
#include "formats/codes/claim.h"
#include "formats/codes/matrix.h"

namespace xnfkit {

// As "coordinate integer general", row by row.
void WriteMatrixMarket(Output& output, const SparseMatrix& matrix);

void WriteClaim(Output& output, const Claim& claim);

}  // namespace xnfkit
