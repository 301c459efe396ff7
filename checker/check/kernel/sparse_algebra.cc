#include "checker/check/kernel/sparse_algebra.h"

#include <algorithm>
#include <utility>

#include "common/stop.h"

namespace xnfkit::check {
namespace {

// These affect speed alone.
constexpr size_t kLongLineral = 4;
constexpr size_t kFewHints = 48;
constexpr size_t kLongRun = 64;
constexpr size_t kMaxGatheredColumns = 1U << 14;

// The lineral that a unit clause says is true. For other clauses it has no variables.
LineralView UnitOf(ClauseView clause) {
  LineralView unit;
  for (const LineralView lineral : clause) {
    if (lineral.variables.empty()) {
      if (lineral.negated) return {};
    } else if (unit.variables.empty()) {
      unit = lineral;
    } else if (lineral.negated != unit.negated ||
               !std::ranges::equal(lineral.variables, unit.variables)) {
      return {};
    }
  }
  return unit;
}

RowView Negation(RowView row) { return {row.blocks(), !row.constant()}; }

}  // namespace

SparseAlgebra::Stored SparseAlgebra::Store(ClauseView clause) {
  const size_t count = clause.CountLinerals();
  const bool is_long = count > 1 && clause.words().size() > count * (1 + kLongLineral);
  return {Clause(clause), is_long ? std::make_unique<ReducedRows>() : nullptr,
          static_cast<uint32_t>(count), !UnitOf(clause).variables.empty()};
}

void SparseAlgebra::Widen() {
  width_ = 2 * numbering_.size() + 64;
  for (Substitution* substitution : {&units_, &step_, &trial_}) substitution->Widen(width_);
  sum_.Widen(width_);
}

inline Column SparseAlgebra::ColumnOf(Variable variable) {
  const Column column = numbering_.IndexOf(variable);
  if (column >= width_) Widen();
  return column;
}

// Valid until the next call.
RowView SparseAlgebra::RowOf(LineralView lineral) {
  if (lineral.variables.size() == 1) {
    literal_ = Block::Of(ColumnOf(lineral.variables[0]));
    return {{&literal_, 1}, lineral.negated};
  }
  for (const Variable variable : lineral.variables) sum_.Add(Block::Of(ColumnOf(variable)));
  sum_.Take(lineral_.blocks);
  return {lineral_.blocks, lineral.negated};
}

// Visits the rows as reduced by the units.
template <typename Visitor>
void SparseAlgebra::ForEachRow(Stored& clause, const Visitor& visit) {
  if (clause.reduced == nullptr) {
    for (const LineralView lineral : clause.clause) visit(units_.Reduce(RowOf(lineral)));
    return;
  }
  UpdateReducedRows(clause);
  clause.reduced->rows.ForEach(visit);
}

void SparseAlgebra::UpdateReducedRows(Stored& clause) {
  ReducedRows& reduced = *clause.reduced;
  if (reduced.layout == layout_ && reduced.unit_rank == units_.rank()) return;
  updated_.Clear();
  const auto add = [this](RowView row) { updated_.Add(units_.Reduce(row)); };
  if (reduced.layout == layout_) {
    reduced.rows.ForEach(add);
  } else {
    for (const LineralView lineral : clause.clause) add(RowOf(lineral));
  }
  reduced = {updated_, units_.rank(), layout_};
}

bool SparseAlgebra::Tabulate(Stored& lemma, Hints hints) {
  table_.Clear();
  const auto append = [this](RowView row) { table_.Append(row); };
  ForEachRow(lemma, append);
  for (size_t i = 0; i < hints.size() && table_.is_small(); ++i) ForEachRow(*hints[i], append);
  if (!table_.is_small()) return false;
  table_.LayOut();
  return true;
}

// Visits the rows as reduced by all assumptions, but for literals that are plainly false. Called
// once for the lemma and for each hint, in their order.
template <typename Visitor>
void SparseAlgebra::ForEachRowInStep(Stored& clause, const Visitor& visit) {
  if (tabulated_) {
    for (size_t count = clause.row_count; count > 0; --count) visit(table_.Next());
  } else if (clause.reduced != nullptr) {
    ForEachRow(clause, [&](RowView row) { visit(step_.Reduce(row)); });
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
  step_.Clear();
  run_effects_.clear();
  run_begin_ = run_end_ = 0;
  const bool has_sums = lemma.clause.view().words().size() > 2 * size_t{lemma.row_count};
  tabulated_ = !hints.empty() && (has_sums || hints.size() <= kFewHints) && Tabulate(lemma, hints);
  bool contradictory = units_contradict_;
  ForEachRowInStep(lemma,
                   [&](RowView row) { contradictory |= AssumeInStep(row) == Effect::kFalsified; });
  return contradictory;
}

Effect SparseAlgebra::Propagate(Hints hints, size_t index) {
  if (StopRequested()) return Effect::kOpen;
  if (hints[index]->is_unit && !tabulated_ && index >= run_end_) AssumeRun(hints, index);
  if (index - run_begin_ < run_effects_.size()) return run_effects_[index - run_begin_];
  return PropagateClause(*hints[index]);
}

// Algorithm 2 of the paper. Open rows that differ make the hint satisfied if they contradict each
// other, which `trial_` finds out.
Effect SparseAlgebra::PropagateClause(Stored& hint) {
  bool satisfied = false;
  bool has_open = false;
  trial_.Clear();
  ForEachRowInStep(hint, [&](RowView row) {
    if (row.blocks().empty()) {
      satisfied |= row.constant();
    } else if (!std::exchange(has_open, true)) {
      open_.Assign(row);
    } else if (row.constant() != open_.constant ||
               !std::ranges::equal(row.blocks(), open_.blocks)) {
      trial_.Assume(open_);
      satisfied |= trial_.Assume(row) == Effect::kFalsified;
    }
  });
  if (satisfied) return Effect::kSatisfied;
  if (!has_open) return Effect::kFalsified;
  return trial_.rank() > 0 ? Effect::kOpen : AssumeInStep(Negation(open_));
}

// Unit clauses are never open, and whether they are independent or consistent does not depend on
// their order. So a long run of them is assumed in a better order than its own. The last hint stays
// out, as the one that a strict proof must falsify.
void SparseAlgebra::AssumeRun(Hints hints, size_t index) {
  for (run_end_ = index; run_end_ + 1 < hints.size() && hints[run_end_]->is_unit;) ++run_end_;
  if (run_end_ - index < kLongRun) return;
  std::vector<Row> rows;
  for (const Stored* hint : hints.subspan(index, run_end_ - index)) {
    rows.emplace_back().Assign(Negation(units_.Reduce(RowOf(UnitOf(hint->clause)))));
  }
  run_begin_ = index;
  run_effects_ = step_.AssumeAll(std::move(rows));
}

void SparseAlgebra::KeepIfUnit(const Stored& clause) {
  if (clause.is_unit) KeepUnit(UnitOf(clause.clause));
}

void SparseAlgebra::KeepUnit(LineralView unit) {
  pending_units_.emplace_back().Assign(Negation(RowOf(unit)));
}

bool SparseAlgebra::AssumePendingUnits() {
  if (pending_units_.empty()) return false;
  step_.Clear();
  const std::vector<Effect> effects = units_.AssumeAll(std::exchange(pending_units_, {}));
  units_contradict_ |= std::ranges::count(effects, Effect::kFalsified) != 0;
  const size_t free_count = numbering_.size() - units_.rank();
  const size_t newly_defined = units_.rank() - rank_at_layout_;
  if (free_count <= kMaxGatheredColumns && newly_defined > 64 + free_count / 4 &&
      newly_defined > numbering_.size() / 8 && !units_contradict_) {
    GatherFreeColumns();
  }
  return true;
}

// Gives the free columns the lowest numbers, so that reduced rows fit in few blocks.
void SparseAlgebra::GatherFreeColumns() {
  Numbering gathered;
  std::vector<Column> renumbered(numbering_.size());
  for (const bool defined : {false, true}) {
    for (Column column = 0; column < renumbered.size(); ++column) {
      if (units_.IsDefined(column) != defined) continue;
      renumbered[column] = gathered.IndexOf(numbering_.VariableAt(column));
    }
  }
  numbering_ = std::move(gathered);
  units_.Renumber(renumbered);
  rank_at_layout_ = units_.rank();
  ++layout_;
}

Lineral SparseAlgebra::Simplify(LineralView lineral) {
  const RowView row = step_.Reduce(units_.Reduce(RowOf(lineral)));
  Lineral simplified{{}, row.constant()};
  ForEachColumn(
      row, [&](Column column) { simplified.variables.push_back(numbering_.VariableAt(column)); });
  std::ranges::sort(simplified.variables);
  return simplified;
}

}  // namespace xnfkit::check
