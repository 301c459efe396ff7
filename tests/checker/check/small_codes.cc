#include "tests/checker/check/small_codes.h"

#include <algorithm>
#include <bit>
#include <filesystem>
#include <stdexcept>
#include <utility>
#include <vector>

#include "common/text.h"
#include "formats/codes/distance_formula.h"
#include "formats/codes/writers.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

// Bit j is column j.
using Mask = uint64_t;

Mask MaskOf(const SparseRow& row) {
  Mask mask = 0;
  for (const uint32_t column : row) mask |= Mask{1} << column;
  return mask;
}

SparseRow RowOf(Mask mask) {
  SparseRow row;
  for (; mask != 0; mask &= mask - 1) row.push_back(static_cast<uint32_t>(std::countr_zero(mask)));
  return row;
}

bool IsOdd(Mask mask) { return std::popcount(mask) % 2 == 1; }

bool Passes(const SparseMatrix& checks, Mask x) {
  return std::ranges::none_of(checks.rows, [&](const auto& row) { return IsOdd(MaskOf(row) & x); });
}

Mask Swapped(Mask x, uint32_t qubits) { return x >> qubits | (x % (Mask{1} << qubits)) << qubits; }

uint32_t WeightOf(Mask x, bool pairs, uint32_t columns) {
  return static_cast<uint32_t>(pairs ? std::popcount(x | Swapped(x, columns / 2)) / 2
                                     : std::popcount(x));
}

class RowSpan {
 public:
  explicit RowSpan(const SparseMatrix& matrix) {
    for (const SparseRow& row : matrix.rows) Add(MaskOf(row));
  }

  void Add(Mask row) {
    const auto [rest, parts] = Reduce(row);
    if (rest != 0) basis_.emplace_back(rest, parts | Mask{1} << count_);
    ++count_;
  }
  bool Contains(Mask x) const { return Reduce(x).first == 0; }
  // Bit i says that the i-th row that was added is part of the sum x.
  Mask PartsOf(Mask x) const { return Reduce(x).second; }

 private:
  std::pair<Mask, Mask> Reduce(Mask x) const {
    Mask parts = 0;
    for (const auto& [row, its_parts] : basis_) {
      if ((x & std::bit_floor(row)) == 0) continue;
      x ^= row;
      parts ^= its_parts;
    }
    return {x, parts};
  }

  std::vector<std::pair<Mask, Mask>> basis_;
  int count_ = 0;
};

// Extends the rows of G to a basis by unit vectors. Of the dual basis, the part for G is C, and the
// rest is written as sums of checks and observables.
ClaimEvidence EvidenceFor(const CodeSide& side, Mask witness) {
  const uint32_t n = side.columns();
  const auto g_rows = static_cast<uint32_t>(side.stabilizers->rows.size());
  const auto h_rows = static_cast<uint32_t>(side.checks.rows.size());
  RowSpan basis(*side.stabilizers);
  for (uint32_t column = 0; column < n; ++column) basis.Add(Mask{1} << column);
  std::vector<Mask> dual(g_rows + n);
  for (uint32_t column = 0; column < n; ++column) {
    for (const uint32_t part : RowOf(basis.PartsOf(Mask{1} << column))) {
      dual[part] |= Mask{1} << column;
    }
  }
  ClaimEvidence evidence{.observables = {n}, .a = {h_rows}, .c = {n}};
  for (uint32_t row = 0; row < g_rows; ++row) evidence.c.rows.push_back(RowOf(dual[row]));
  RowSpan known(side.checks);
  for (uint32_t column = 0; column < n; ++column) {
    const Mask row = dual[g_rows + column];
    if (!known.Contains(row)) {
      known.Add(row);
      evidence.observables.rows.push_back(RowOf(row));
      ++evidence.b.columns;
    }
    if (IsOdd(row & witness)) evidence.separator = RowOf(row);
    evidence.a.rows.push_back(RowOf(known.PartsOf(row) % (Mask{1} << h_rows)));
    evidence.b.rows.push_back(RowOf(known.PartsOf(row) >> h_rows));
  }
  return evidence;
}

class CaseProver {
 public:
  explicit CaseProver(const Formula& formula)
      : formula_(formula), bound_id_(formula.clauses.size() + 1), last_id_(bound_id_) {}

  std::string Prove() {
    text_ = Concat(bound_id_, " k 0 0 1 1\n");
    Refute(0, 0, "");
    return text_;
  }

 private:
  static bool IsFalse(LineralView lineral, Variable assigned, Mask values) {
    bool value = lineral.negated;
    for (const Variable variable : lineral.variables) value ^= (values >> variable & 1) != 0;
    return lineral.variables.back() <= assigned && !value;
  }

  // The id of a clause that the values falsify, or 0.
  ClauseId FindConflict(Variable assigned, Mask values) {
    for (size_t i = 0; i < formula_.clauses.size(); ++i) {
      bool is_false = true;
      for (const LineralView lineral : formula_.clauses[i]) {
        is_false = is_false && IsFalse(lineral, assigned, values);
      }
      if (is_false) return i + 1;
    }
    const Bound& bound = formula_.bounds[0];
    Clause lemma;
    for (const LineralView lineral : bound.linerals) {
      if (IsFalse(lineral, assigned, values)) lemma.Add(lineral);
    }
    if (bound.weights.size() - lemma.view().CountLinerals() >= bound.at_least) return 0;
    text_ += Concat(++last_id_, " t ", ToText(lemma), " 0 ", bound_id_, " 0 5 ",
                    lemma.view().CountLinerals(), " 0 2 0 1\n");
    return last_id_;
  }

  // Derives `lemma`, which negates the values of the variables up to `assigned`.
  ClauseId Refute(Variable assigned, Mask values, const std::string& lemma) {
    std::string hints = "1";
    if (const ClauseId conflict = FindConflict(assigned, values); conflict != 0) {
      hints = Concat(conflict);
    } else if (const Variable next = assigned + 1; next <= formula_.summary.max_variable) {
      hints = Concat(Refute(next, values, Concat(lemma, next, " ")), " ");
      hints += Concat(Refute(next, values | Mask{1} << next, Concat(lemma, "-", next, " ")));
    }
    text_ += Concat(++last_id_, " ", lemma, "0 ", hints, " 0\n");
    return last_id_;
  }

  const Formula& formula_;
  const ClauseId bound_id_;
  ClauseId last_id_;
  std::string text_;
};

template <typename Write>
void WriteTo(const std::string& path, Write write) {
  // Overwriting a file makes some file systems wait for the disk.
  std::filesystem::remove(path);
  const std::unique_ptr<Output> output = Output::Open(path).value();
  write(*output);
  if (!output->Close().ok()) throw std::runtime_error("cannot write " + path);
}

}  // namespace

Code RandomCode(CodeKind kind, std::mt19937& random) {
  const auto draw = [&](uint32_t least, uint32_t most) {
    return static_cast<uint32_t>(least + random() % (most - least + 1));
  };
  const uint32_t n = kind == CodeKind::kStabilizer ? 2 * draw(1, 5) : draw(2, 9);
  const auto fill = [&](SparseMatrix& matrix, uint32_t rows, const auto& is_allowed) {
    for (matrix = {n}; matrix.rows.size() < rows;) {
      if (const Mask row = draw(0, (1U << n) - 1); is_allowed(row))
        matrix.rows.push_back(RowOf(row));
    }
  };
  const auto any = [](Mask) { return true; };
  Code code{kind};
  if (kind == CodeKind::kStabilizer) {
    fill(code.checks, draw(n / 2 - 1, n / 2),
         [&](Mask row) { return Passes(code.checks, Swapped(row, n / 2)); });
  } else if (kind == CodeKind::kCss) {
    fill(code.checks, draw(0, n / 2), any);
    fill(code.z_checks, draw(n / 2 - 1, n / 2), [&](Mask row) { return Passes(code.checks, row); });
  } else {
    fill(code.checks, draw(n / 2 - 1, n - 1), any);
    if (kind == CodeKind::kObservables) fill(code.observables, draw(1, 3), any);
  }
  return code;
}

std::optional<uint32_t> DistanceByBruteForce(const Code& code, const std::string& side) {
  const uint32_t n = code.checks.columns;
  const bool pairs = code.kind == CodeKind::kStabilizer;
  const RowSpan stabilizers(side == "z" ? code.z_checks : code.checks);
  std::optional<uint32_t> least;
  for (Mask x = 1; x < Mask{1} << n; ++x) {
    if (!Passes(side == "x" ? code.z_checks : code.checks, pairs ? Swapped(x, n / 2) : x)) continue;
    if (code.kind == CodeKind::kObservables && Passes(code.observables, x)) continue;
    if ((pairs || code.kind == CodeKind::kCss) && stabilizers.Contains(x)) continue;
    least = std::min(least.value_or(n), WeightOf(x, pairs, n));
  }
  return least;
}

Claim ExactClaim(const CodeSide& side, QubitEncoding encoding) {
  const uint32_t n = side.columns();
  const RowSpan stabilizers(side.stabilizers.value_or(SparseMatrix{}));
  Claim claim{.lower = n + 1};
  for (Mask x = 1; x < Mask{1} << n; ++x) {
    const uint32_t weight = WeightOf(x, side.pairs_columns, n);
    if (weight >= claim.lower || !Passes(side.checks, x)) continue;
    if (side.observables ? Passes(*side.observables, x) : stabilizers.Contains(x)) continue;
    claim.lower = weight;
    claim.witness = RowOf(x);
  }
  if (claim.lower > 1) claim.proof = side.name + ".lrup";
  if (side.pairs_columns) claim.encoding = encoding;
  if (side.stabilizers) claim.evidence = EvidenceFor(side, MaskOf(claim.witness));
  return claim;
}

std::string ProveByCases(const Formula& formula) { return CaseProver(formula).Prove(); }

check::DistanceTask WriteCode(const Code& code, const std::string& name) {
  check::DistanceTask task{ScratchPath(name)};
  std::filesystem::create_directories(task.folder);
  const auto write = [&](const char* file, const SparseMatrix& matrix) {
    WriteTo(task.folder + file, [&](Output& output) { WriteMatrixMarket(output, matrix); });
    return task.folder + file;
  };
  task.code.files = {write("/h.mtx", code.checks)};
  if (code.kind == CodeKind::kCss) task.code.files.push_back(write("/hz.mtx", code.z_checks));
  if (code.kind == CodeKind::kObservables)
    task.code.observables = write("/l.mtx", code.observables);
  task.code.symplectic = code.kind == CodeKind::kStabilizer;
  return task;
}

void WriteSide(const std::string& folder, const CodeSide& side, const Claim& claim) {
  WriteTo(folder + "/" + ClaimFileName(side), [&](Output& output) { WriteClaim(output, claim); });
  if (claim.proof.empty()) return;
  WriteTo(folder + "/" + claim.proof,
          [&](Output& output) { output.Write(ProveByCases(DistanceFormula(side, claim))); });
}

}  // namespace xnfkit::testing
