#include "checker/check/kernel/sparse_algebra.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "common/stop.h"

namespace xnfkit::check {
namespace {

// These three affect speed alone.
constexpr size_t kLongLineral = 4;
constexpr size_t kLongRun = 64;
constexpr size_t kMaxGatheredColumns = 1U << 14;

// The lineral that a clause of rank one says is true.
std::optional<LineralView> UnitOf(ClauseView clause) {
  std::optional<LineralView> unit;
  for (const LineralView lineral : clause) {
    if (lineral.variables.empty()) {
      if (lineral.negated) return std::nullopt;
    } else if (!unit) {
      unit = lineral;
    } else if (lineral.negated != unit->negated ||
               !std::ranges::equal(lineral.variables, unit->variables)) {
      return std::nullopt;
    }
  }
  return unit;
}

RowView Negation(RowView row) { return {row.blocks, !row.constant}; }

}  // namespace

SparseAlgebra::Stored SparseAlgebra::Store(ClauseView clause) {
  const size_t count = clause.CountLinerals();
  const bool is_long = count > 1 && clause.words().size() > count * (1 + kLongLineral);
  return {Clause(clause), is_long ? std::make_unique<ReducedRows>() : nullptr};
}

void SparseAlgebra::Widen() {
  width_ = 2 * numbering_.size() + 64;
  for (Substitution* substitution : {&units_, &step_, &trial_}) substitution->Widen(width_);
  sum_.Widen(width_);
}

// Valid until the next call.
RowView SparseAlgebra::RowOf(LineralView lineral) {
  const auto block_of = [this](Variable variable) {
    const Column column = numbering_.IndexOf(variable);
    if (column >= width_) Widen();
    return Block::Of(column);
  };
  if (lineral.variables.size() == 1) {
    literal_ = block_of(lineral.variables[0]);
    return {{&literal_, 1}, lineral.negated};
  }
  for (const Variable variable : lineral.variables) sum_.Add(block_of(variable));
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
  for (const Row& row : clause.reduced->rows) visit(row);
}

void SparseAlgebra::UpdateReducedRows(Stored& clause) {
  ReducedRows& reduced = *clause.reduced;
  if (reduced.layout != layout_) {
    reduced.rows.clear();
    for (const LineralView lineral : clause.clause) {
      reduced.rows.emplace_back().Assign(units_.Reduce(RowOf(lineral)));
    }
  } else if (reduced.unit_rank != units_.rank()) {
    for (Row& row : reduced.rows) {
      lineral_.Assign(row);
      row.Assign(units_.Reduce(lineral_));
    }
  }
  reduced.layout = layout_;
  reduced.unit_rank = units_.rank();
}

bool SparseAlgebra::Begin(Stored& lemma, Hints /*hints*/) {
  step_.Clear();
  run_effects_.clear();
  run_begin_ = run_end_ = 0;
  bool contradictory = units_contradict_;
  ForEachRow(lemma, [&](RowView row) { contradictory |= step_.Assume(row) == Effect::kFalsified; });
  return contradictory;
}

Effect SparseAlgebra::Propagate(Hints hints, size_t index) {
  if (StopRequested()) return Effect::kOpen;
  if (index >= run_end_ && hints.size() - index > kLongRun) AssumeRun(hints, index);
  if (index - run_begin_ < run_effects_.size()) return run_effects_[index - run_begin_];
  return PropagateClause(*hints[index]);
}

// Algorithm 2 of the paper.
Effect SparseAlgebra::PropagateClause(Stored& hint) {
  bool has_true = false;
  bool has_open = false;
  bool has_other_open = false;
  ForEachRow(hint, [&](RowView unreduced) {
    const RowView row = step_.Reduce(unreduced);
    if (row.blocks.empty()) {
      has_true |= row.constant;
    } else if (!std::exchange(has_open, true)) {
      open_.Assign(row);
    } else if (row.constant != open_.constant || !std::ranges::equal(row.blocks, open_.blocks)) {
      has_other_open = true;
    }
  });
  if (has_true) return Effect::kSatisfied;
  if (!has_open) return Effect::kFalsified;
  if (has_other_open) return IsImplied(hint) ? Effect::kSatisfied : Effect::kOpen;
  return step_.Assume(Negation(open_));
}

bool SparseAlgebra::IsImplied(Stored& hint) {
  trial_.Clear();
  bool contradictory = false;
  ForEachRow(hint, [&](RowView row) {
    contradictory |= trial_.Assume(step_.Reduce(row)) == Effect::kFalsified;
  });
  return contradictory;
}

// Unit clauses are never open, and whether they are independent or consistent does not depend on
// their order. So a long run of them is assumed in a better order than its own. The last hint stays
// out, as the one that a strict proof must falsify.
void SparseAlgebra::AssumeRun(Hints hints, size_t index) {
  std::vector<LineralView> units;
  for (const Stored* hint : hints.subspan(index, hints.size() - index - 1)) {
    const std::optional<LineralView> unit = UnitOf(hint->clause);
    if (!unit) break;
    units.push_back(*unit);
  }
  run_end_ = index + units.size();
  if (units.size() < kLongRun) return;
  std::vector<Row> rows(units.size());
  for (size_t i = 0; i < units.size(); ++i)
    rows[i].Assign(Negation(units_.Reduce(RowOf(units[i]))));
  run_begin_ = index;
  run_effects_ = step_.AssumeAll(std::move(rows));
}

void SparseAlgebra::KeepIfUnit(const Stored& clause) {
  if (const std::optional<LineralView> unit = UnitOf(clause.clause)) KeepUnit(*unit);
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
      newly_defined > numbering_.size() / 64 && !units_contradict_) {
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
  Lineral simplified{{}, row.constant};
  ForEachColumn(
      row, [&](Column column) { simplified.variables.push_back(numbering_.VariableAt(column)); });
  std::ranges::sort(simplified.variables);
  return simplified;
}

}  // namespace xnfkit::check
