#include "checker/check/kernel/sparse_algebra.h"

#include <algorithm>
#include <cassert>

#include "formats/linerals.h"

namespace xnfkit::check {

LineralView SparseAlgebra::UnitOf(ClauseView clause) {
  LineralView unit;
  for (const LineralView lineral : clause) {
    if (lineral.variables.empty()) {
      if (lineral.negated) return {};
    } else if (unit.variables.empty()) {
      unit = lineral;
    } else if (lineral.negated != unit.negated || !SameVariables(lineral, unit)) {
      return {};
    }
  }
  return unit;
}

void SparseAlgebra::Widen() {
  width_ = 2 * numbering_.size() + 64;
  for (Substitution* substitution : {&units_, &step_, &open_rows_}) substitution->Widen(width_);
  sum_.Widen(width_);
}

RowView SparseAlgebra::RowOf(LineralView lineral) {
  if (lineral.variables.size() == 1) {
    literal_ = Block::Of(ColumnOf(lineral.variables[0]));
    return {{&literal_, 1}, lineral.negated};
  }
  for (const Variable variable : lineral.variables) sum_.Add(Block::Of(ColumnOf(variable)));
  sum_.Take(lineral_.blocks);
  return {lineral_.blocks, lineral.negated};
}

bool SparseAlgebra::Begin(ClauseView lemma) {
  assert(PassesAudit());
  step_.Clear();
  bool contradictory = units_contradict_;
  for (const LineralView lineral : lemma) {
    contradictory |= step_.Assume(ReducedRowOf(lineral)) == Effect::kFalsified;
  }
  return contradictory;
}

Effect SparseAlgebra::Propagate(ClauseView hint) {
  const auto for_each_row = [&](const auto& visit) {
    for (const LineralView lineral : hint) visit(ReducedRowOf(lineral));
  };
  return EffectOfRows(for_each_row, [this](RowView row) { return step_.Assume(row); });
}

void SparseAlgebra::KeepIfUnit(ClauseView clause) {
  const LineralView unit = UnitOf(clause);
  if (unit.variables.empty()) return;
  units_contradict_ |= units_.Assume(RowOf(unit).Negation()) == Effect::kFalsified;
}

bool SparseAlgebra::PassesAudit() {
  constexpr size_t kColumnsPerStep = 64;
  if (++steps_since_audit_ < width_ / kColumnsPerStep) return true;
  steps_since_audit_ = 0;
  return units_.IsConsistent() && step_.IsConsistent() && open_rows_.IsConsistent();
}

Lineral SparseAlgebra::Simplify(LineralView lineral) {
  const RowView row = ReducedRowOf(lineral);
  Lineral simplified{{}, row.constant()};
  ForEachColumn(
      row, [&](Column column) { simplified.variables.push_back(numbering_.VariableAt(column)); });
  std::ranges::sort(simplified.variables);
  return simplified;
}

}  // namespace xnfkit::check
