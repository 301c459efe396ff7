// The linear algebra of a code's sides. docs/distance-certificates.md has the letters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/status.h"
#include "formats/codes/claim.h"
#include "formats/codes/code.h"
#include "solver/core/bit_row.h"
#include "solver/core/echelon.h"

namespace xnfkit::distance {

using solver::BitRow;
using Echelon = solver::Echelon<BitRow>;

BitRow ToBits(const SparseRow& row, size_t width);
// The bits from `begin` to before `end`, counted from `begin`.
SparseRow ToSparse(const BitRow& bits, size_t begin = 0, size_t end = BitRow::kNoBit);
bool Dot(const BitRow& bits, const SparseRow& row);
// The first row of the matrix whose product with the vector is 1, or null.
const SparseRow* FirstOddRow(const SparseMatrix& matrix, const SparseRow& vector);
SparseMatrix Transpose(const SparseMatrix& matrix);

Echelon ReducedRows(const SparseMatrix& matrix);
// Each vector has a column that no other has.
std::vector<SparseRow> KernelBasis(const SparseMatrix& matrix);

uint32_t WeightOf(const CodeSide& side, const SparseRow& vector);

// An error that names two rows that do not commute, if there are any.
absl::Status CheckCommutation(const Code& code);

// For a side with G: as many logical operators as are independent modulo G.
std::vector<BitRow> LogicalBasis(const CodeSide& side);
// L and the matrices A, B and C, but no separator. H and L must span the kernel of G.
ClaimEvidence EvidenceFor(const CodeSide& side, SparseMatrix observables);

}  // namespace xnfkit::distance
