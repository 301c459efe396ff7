// A column with two checks is an edge between them, and one with fewer leads to a boundary. A cycle
// of that graph passes every check. In the circuit of a surface code a shortest one that flips an
// observable is a lightest error, which random information sets seldom find among so many columns.
#pragma once

#include <cstdint>
#include <span>

#include "formats/codes/matrix.h"

namespace xnfkit::distance {

// The columns of a shortest cycle whose tags have a sum other than 0, or none.
SparseRow ShortestTaggedCycle(const SparseMatrix& checks, std::span<const uint64_t> column_tags);

}  // namespace xnfkit::distance
