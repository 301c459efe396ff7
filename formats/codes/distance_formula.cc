#include "formats/codes/distance_formula.h"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

namespace xnfkit {
namespace {

// `letters` is the number of qubits under that encoding, and otherwise 0.
Lineral SumOfRow(const SparseRow& row, uint32_t letters, bool negated) {
  Lineral sum{{}, negated};
  for (const uint32_t column : row) {
    sum.variables.push_back(column + 1);
    // If the row has both columns of the qubit, its two Ys cancel.
    if (letters > 0) sum.variables.push_back(2 * letters + column % letters + 1);
  }
  NormalizeVariables(sum.variables);
  return sum;
}

void AllowOneLetterEach(uint32_t qubits, ClauseList& clauses) {
  for (Variable x = 1; x <= qubits; ++x) {
    const Variable z = qubits + x;
    const Variable y = qubits + z;
    for (const auto& [first, second] : {std::pair(x, z), std::pair(x, y), std::pair(z, y)}) {
      Clause clause;
      clause.AddLiteral(first, true);
      clause.AddLiteral(second, true);
      clauses.Add(clause);
    }
  }
}

// `sums` is the number of qubits under that encoding, and otherwise 0.
Bound LighterThan(uint32_t lower, Variable variables, uint32_t sums) {
  Bound bound;
  for (Variable variable = 1; variable <= variables; ++variable) {
    bound.linerals.AddLiteral(variable, true);
  }
  for (Variable x = 1; x <= sums; ++x) bound.linerals.Add(Lineral{{x, sums + x}, true});
  const Weight total = variables + sums;
  const Weight may_be_false = Weight{lower - 1} * (sums > 0 ? 2 : 1);
  bound.weights.assign(total, 1);
  bound.at_least = total - std::min(total, may_be_false);
  return bound;
}

}  // namespace

Formula DistanceFormula(const CodeSide& side, const Claim& claim) {
  assert(claim.lower >= 1 && claim.encoding.has_value() == side.pairs_columns);
  const uint32_t letters = claim.encoding == QubitEncoding::kLetters ? side.columns() / 2 : 0;
  const uint32_t sums = claim.encoding == QubitEncoding::kSums ? side.columns() / 2 : 0;
  const SparseMatrix& observables =
      side.observables ? *side.observables : claim.evidence.value().observables;
  Formula formula;
  for (const SparseRow& row : side.checks.rows) {
    if (row.empty()) continue;
    Clause check;
    check.Add(SumOfRow(row, letters, /*negated=*/true));
    formula.clauses.Add(check);
  }
  Clause flips;
  for (const SparseRow& row : observables.rows) {
    if (!row.empty()) flips.Add(SumOfRow(row, letters, /*negated=*/false));
  }
  formula.clauses.Add(flips);
  AllowOneLetterEach(letters, formula.clauses);

  FormulaSummary& summary = formula.summary;
  summary.max_variable = summary.variable_count = side.columns() + letters;
  formula.bounds.push_back(LighterThan(claim.lower, summary.variable_count, sums));
  summary.plain_cnf = false;
  summary.has_weights = true;
  summary.fingerprint = FormulaFingerprint::Of(formula);
  return formula;
}

}  // namespace xnfkit
