#include "checker/check/kernel/sparse_algebra.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/stop.h"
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

SparseAlgebra::Stored SparseAlgebra::Store(ClauseView clause) const {
  const size_t count = clause.CountLinerals();
  const bool cached = tuning_.ShouldCacheRows(count, clause.words().size() - count);
  return {Clause(clause), cached ? std::make_unique<ReducedRows>() : nullptr,
          static_cast<uint32_t>(count), !UnitOf(clause).variables.empty()};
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

// Visits the rows as reduced by all assumptions, but for literals that are plainly false. Called
// once for the lemma and for each hint, in their order.
template <typename Visitor>
void SparseAlgebra::ForEachRowInStep(Stored& clause, const Visitor& visit) {
  if (tabulated_) {
    for (size_t count = clause.row_count; count > 0; --count) visit(table_.Next());
  } else if (clause.reduced != nullptr) {
    CachedRows(clause).ForEach([&](RowView row) { visit(step_.Reduce(row)); });
  } else {
    for (const LineralView lineral : clause.clause) {
      if (lineral.variables.size() == 1) {
        const Column column = ColumnOf(lineral.variables[0]);
        if (step_.Sets(column, lineral.negated) || units_.Sets(column, lineral.negated)) continue;
      }
      visit(step_.Reduce(units_.Reduce(RowOf(lineral))));
    }
  }
}

Effect SparseAlgebra::AssumeInStep(RowView reduced) {
  return tabulated_ ? table_.Assume(reduced) : step_.Assume(reduced);
}

bool SparseAlgebra::Begin(Stored& lemma, Hints hints) {
  for (const Stored* hint : hints) __builtin_prefetch(hint->clause.view().words().data());
  assert(PassesAudit());
  step_.Clear();
  run_effects_.clear();
  run_begin_ = run_end_ = 0;
  tabulated_ = Tabulate(lemma, hints);
  bool contradictory = units_contradict_;
  ForEachRowInStep(lemma,
                   [&](RowView row) { contradictory |= AssumeInStep(row) == Effect::kFalsified; });
  return contradictory;
}

Effect SparseAlgebra::Propagate(Hints hints, size_t index) {
  assert(index < hints.size());
  if (StopRequested()) return Effect::kOpen;
  if (hints[index]->is_unit && !tabulated_ && index >= run_end_) AssumeRun(hints, index);
  if (index - run_begin_ < run_effects_.size()) return run_effects_[index - run_begin_];
  return PropagateClause(*hints[index]);
}

// Algorithm 2 of the paper. Open rows that differ make the hint satisfied if they contradict each
// other, which `open_rows_` finds out.
Effect SparseAlgebra::PropagateClause(Stored& hint) {
  bool satisfied = false;
  bool has_open = false;
  open_rows_.Clear();
  ForEachRowInStep(hint, [&](RowView row) {
    if (row.blocks().empty()) {
      satisfied |= row.constant();
    } else if (!std::exchange(has_open, true)) {
      open_.Assign(row);
    } else if (row.constant() != open_.constant ||
               !std::ranges::equal(row.blocks(), open_.blocks)) {
      open_rows_.Assume(open_);
      satisfied |= open_rows_.Assume(row) == Effect::kFalsified;
    }
  });
  if (satisfied) return Effect::kSatisfied;
  if (!has_open) return Effect::kFalsified;
  return open_rows_.rank() > 0 ? Effect::kOpen : AssumeInStep({open_.blocks, !open_.constant});
}

void SparseAlgebra::KeepIfUnit(const Stored& clause) {
  if (clause.is_unit) KeepUnit(UnitOf(clause.clause));
}

void SparseAlgebra::KeepUnit(LineralView unit) {
  pending_units_.emplace_back().Assign(RowOf(unit).Negation());
  values_.KeepUnit(unit);
}

bool SparseAlgebra::AssumePendingUnits() {
  if (pending_units_.empty()) return false;
  step_.Clear();
  const std::vector<Effect> effects = units_.AssumeAll(std::exchange(pending_units_, {}));
  units_contradict_ |= std::ranges::count(effects, Effect::kFalsified) != 0;
  if (!units_contradict_) CompactColumns();
  return true;
}

bool SparseAlgebra::PassesAudit() {
  constexpr size_t kColumnsPerStep = 64;
  if (++steps_since_audit_ < width_ / kColumnsPerStep) return true;
  steps_since_audit_ = 0;
  return units_.IsConsistent() && step_.IsConsistent() && open_rows_.IsConsistent();
}

Lineral SparseAlgebra::Simplify(LineralView lineral) {
  assert(!tabulated_);
  const RowView row = step_.Reduce(units_.Reduce(RowOf(lineral)));
  Lineral simplified{{}, row.constant()};
  ForEachColumn(
      row, [&](Column column) { simplified.variables.push_back(numbering_.VariableAt(column)); });
  std::ranges::sort(simplified.variables);
  return simplified;
}

}  // namespace xnfkit::check
