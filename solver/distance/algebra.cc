#include "solver/distance/algebra.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <utility>

#include "common/text.h"

namespace xnfkit::distance {
namespace {

// The first row of `left` and a row of `right` that share an odd number of columns.
std::optional<std::pair<size_t, size_t>> FindOddPair(const SparseMatrix& left,
                                                     const SparseMatrix& right) {
  const SparseMatrix by_column = Transpose(right);
  BitRow products(right.rows.size());
  for (size_t index = 0; index < left.rows.size(); ++index) {
    for (const uint32_t column : left.rows[index]) {
      for (const uint32_t other : by_column.rows[column]) products.Flip(other);
    }
    if (const size_t other = products.NextBit(); other != BitRow::kNoBit) return {{index, other}};
  }
  return std::nullopt;
}

// Row i has a further bit, `width` + i, so that each reduced row says which rows it is the sum of.
Echelon ReduceAndTrack(const std::vector<SparseRow>& rows, size_t width) {
  Echelon echelon(width);
  for (size_t index = 0; index < rows.size(); ++index) {
    BitRow bits = ToBits(rows[index], width + rows.size());
    bits.Set(width + index);
    echelon.Insert(bits);
  }
  echelon.MakeReduced();
  return echelon;
}

Echelon EliminateForward(const SparseMatrix& matrix) {
  Echelon echelon;
  for (const SparseRow& row : matrix.rows) {
    BitRow bits = ToBits(row, matrix.columns);
    echelon.Insert(bits);
  }
  return echelon;
}

// Reduced, with the pivots falling. In that order only finished rows are added, so a sparse row
// takes few additions.
Echelon SubstituteBack(const Echelon& echelon) {
  std::vector<size_t> order(echelon.rank());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater(), [&](size_t index) { return echelon.PivotOf(index); });
  Echelon reduced;
  for (const size_t index : order) {
    BitRow row = echelon.rows()[index];
    reduced.Reduce(row);
    reduced.Insert(row);
  }
  return reduced;
}

}  // namespace

BitRow ToBits(const SparseRow& row, size_t width) {
  BitRow bits(width);
  for (const uint32_t column : row) bits.Set(column);
  return bits;
}

SparseRow ToSparse(const BitRow& bits, size_t begin, size_t end) {
  SparseRow row;
  for (size_t bit = bits.NextBit(begin); bit < end; bit = bits.NextBit(bit + 1)) {
    row.push_back(static_cast<uint32_t>(bit - begin));
  }
  return row;
}

bool Dot(const BitRow& bits, const SparseRow& row) {
  return std::ranges::count_if(row, [&bits](uint32_t column) { return bits[column]; }) % 2 == 1;
}

const SparseRow* FirstOddRow(const SparseMatrix& matrix, const SparseRow& vector) {
  const BitRow bits = ToBits(vector, matrix.columns);
  const auto found =
      std::ranges::find_if(matrix.rows, [&bits](const SparseRow& row) { return Dot(bits, row); });
  return found == matrix.rows.end() ? nullptr : &*found;
}

SparseMatrix Transpose(const SparseMatrix& matrix) {
  SparseMatrix result{.columns = static_cast<uint32_t>(matrix.rows.size()),
                      .rows = std::vector<SparseRow>(matrix.columns)};
  for (uint32_t index = 0; index < result.columns; ++index) {
    for (const uint32_t column : matrix.rows[index]) result.rows[column].push_back(index);
  }
  return result;
}

Echelon ReducedRows(const SparseMatrix& matrix) {
  Echelon echelon = EliminateForward(matrix);
  echelon.MakeReduced();
  return echelon;
}

// A row's other columns lie after its pivot, so the columns of each vector come out rising.
std::vector<SparseRow> KernelBasis(const SparseMatrix& matrix) {
  const Echelon echelon = SubstituteBack(EliminateForward(matrix));
  std::vector<SparseRow> basis(matrix.columns);
  BitRow pivots(matrix.columns);
  for (size_t index = echelon.rank(); index-- > 0;) {
    const auto pivot = static_cast<uint32_t>(echelon.PivotOf(index));
    pivots.Set(pivot);
    for (const uint32_t column : ToSparse(echelon.rows()[index])) {
      if (column != pivot) basis[column].push_back(pivot);
    }
  }
  for (uint32_t column = 0; column < matrix.columns; ++column) {
    if (!pivots[column]) basis[column].push_back(column);
  }
  std::erase(basis, SparseRow());
  return basis;
}

uint32_t WeightOf(const CodeSide& side, const SparseRow& vector) {
  if (!side.pairs_columns) return static_cast<uint32_t>(vector.size());
  const uint32_t qubits = side.columns() / 2;
  BitRow touched(qubits);
  for (const uint32_t column : vector) touched.Set(column % qubits);
  return static_cast<uint32_t>(touched.Weight());
}

absl::Status CheckCommutation(const Code& code) {
  if (code.kind != CodeKind::kCss && code.kind != CodeKind::kStabilizer) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(const std::vector<CodeSide> sides, SidesOf(code));
  // G is HX or S.
  const auto pair = FindOddPair(*sides.front().stabilizers, sides.front().checks);
  if (!pair) return absl::OkStatus();
  const size_t first = pair->first + 1;
  const size_t second = pair->second + 1;
  if (code.kind == CodeKind::kStabilizer) {
    return MalformedError(code.files.front().name,
                          Concat("the stabilisers in rows ", first, " and ", second,
                                 " do not commute (rows count from 1)"));
  }
  const std::string other_file = code.files.size() > 1 ? " (" + code.files[1].name + ")" : "";
  return MalformedError(code.files.front().name,
                        Concat("row ", first, " of HX and row ", second, " of HZ", other_file,
                               " do not commute: they share an odd number of columns (rows count "
                               "from 1)"));
}

std::vector<BitRow> LogicalBasis(const CodeSide& side) {
  Echelon span = ReducedRows(*side.stabilizers);
  std::vector<BitRow> logicals;
  for (const SparseRow& vector : KernelBasis(side.checks)) {
    BitRow bits = ToBits(vector, side.columns());
    if (span.Insert(bits)) logicals.push_back(std::move(bits));
  }
  return logicals;
}

// Let R = T·G be reduced, and let row r of E be the unit vector of its pivot. With C = Tᵀ·E, the
// rows of I + Gᵀ·C = I + Rᵀ·E lie in the kernel of G. So they are sums of rows of H and L.
ClaimEvidence EvidenceFor(const CodeSide& side, SparseMatrix observables) {
  const uint32_t width = side.columns();
  const auto check_count = static_cast<uint32_t>(side.checks.rows.size());
  std::vector<SparseRow> spanning = side.checks.rows;
  spanning.insert(spanning.end(), observables.rows.begin(), observables.rows.end());
  const Echelon span = ReduceAndTrack(spanning, width);
  const Echelon stabilizers = ReduceAndTrack(side.stabilizers->rows, width);

  ClaimEvidence evidence{.a = {.columns = check_count},
                         .b = {.columns = static_cast<uint32_t>(observables.rows.size())},
                         .c = {.columns = width}};
  evidence.observables = std::move(observables);
  evidence.c.rows.resize(side.stabilizers->rows.size());
  std::vector<BitRow> rest(width, BitRow(width + spanning.size()));
  for (size_t column = 0; column < width; ++column) rest[column].Set(column);
  for (size_t index = 0; index < stabilizers.rank(); ++index) {
    const BitRow& row = stabilizers.rows()[index];
    const auto pivot = static_cast<uint32_t>(stabilizers.PivotOf(index));
    for (const uint32_t column : ToSparse(row, 0, width)) rest[column].Flip(pivot);
    for (const uint32_t summand : ToSparse(row, width)) evidence.c.rows[summand].push_back(pivot);
  }
  for (SparseRow& row : evidence.c.rows) std::ranges::sort(row);
  for (BitRow& row : rest) {
    span.Reduce(row);
    assert(row.NextBit() >= width);
    evidence.a.rows.push_back(ToSparse(row, width, width + check_count));
    evidence.b.rows.push_back(ToSparse(row, width + check_count));
  }
  return evidence;
}

}  // namespace xnfkit::distance
