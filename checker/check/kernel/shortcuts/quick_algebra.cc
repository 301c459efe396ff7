#include "checker/check/kernel/shortcuts/quick_algebra.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "checker/check/kernel/shortcuts/batch.h"
#include "common/stop.h"

namespace xnfkit::check {

QuickAlgebra::Stored QuickAlgebra::Store(ClauseView clause) const {
  const size_t count = clause.CountLinerals();
  const bool cached = tuning_.ShouldCacheRows(count, clause.words().size() - count);
  return {Clause(clause), cached ? std::make_unique<ReducedRows>() : nullptr,
          static_cast<uint32_t>(count), !UnitOf(clause).variables.empty()};
}

// Visits the rows as reduced by all assumptions, but for literals that are plainly false. Called
// once for the lemma and for each hint, in their order.
template <typename Visitor>
void QuickAlgebra::ForEachRowInStep(Stored& clause, const Visitor& visit) {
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
      visit(ReducedRowOf(lineral));
    }
  }
}

Effect QuickAlgebra::AssumeInStep(RowView reduced) {
  return tabulated_ ? table_.Assume(reduced) : step_.Assume(reduced);
}

bool QuickAlgebra::Begin(Stored& lemma, Hints hints) {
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

Effect QuickAlgebra::Propagate(Hints hints, size_t index) {
  assert(index < hints.size());
  if (StopRequested()) return Effect::kOpen;
  if (hints[index]->is_unit && !tabulated_ && index >= run_end_) AssumeRun(hints, index);
  if (index - run_begin_ < run_effects_.size()) return run_effects_[index - run_begin_];
  return EffectOfRows([&](const auto& visit) { ForEachRowInStep(*hints[index], visit); },
                      [this](RowView row) { return AssumeInStep(row); });
}

void QuickAlgebra::KeepIfUnit(const Stored& clause) {
  if (clause.is_unit) KeepUnit(UnitOf(clause.clause));
}

void QuickAlgebra::KeepUnit(LineralView unit) {
  pending_units_.emplace_back().Assign(RowOf(unit).Negation());
  values_.KeepUnit(unit);
}

bool QuickAlgebra::AssumePendingUnits() {
  if (pending_units_.empty()) return false;
  step_.Clear();
  const std::vector<Effect> effects =
      Batch::AssumeAll(std::exchange(pending_units_, {}), units_, tuning_);
  units_contradict_ |= std::ranges::count(effects, Effect::kFalsified) != 0;
  if (!units_contradict_) CompactColumns();
  return true;
}

SparseAlgebra QuickAlgebra::WithoutShortcuts() && {
  AssumePendingUnits();
  return static_cast<SparseAlgebra&&>(*this);
}

bool QuickAlgebra::HoldsByValues(const Stored& lemma, Hints hints) {
  if (!value_tries_.ShouldTry(tuning_)) return false;
  const bool contradictory = values_.Begin(lemma.clause, tuning_.UnitVisits(hints.size()));
  Effect effect = contradictory ? Effect::kFalsified : Effect::kUnit;
  for (const Stored* hint : hints) {
    if (effect == Effect::kFalsified || effect == Effect::kOpen || StopRequested()) break;
    effect = values_.Propagate(hint->clause);
  }
  value_tries_.Note(effect == Effect::kFalsified, tuning_);
  return effect == Effect::kFalsified;
}

// Units are only ever added, so rows that were reduced by some need only be reduced further.
const RowList& QuickAlgebra::CachedRows(Stored& clause) {
  assert(clause.reduced != nullptr && clause.reduced->unit_rank <= units_.rank());
  ReducedRows& reduced = *clause.reduced;
  const bool same_numbering = reduced.numbering_version == numbering_version_;
  if (same_numbering && reduced.unit_rank == units_.rank()) return reduced.rows;
  updated_.Clear();
  const auto add = [this](RowView row) { updated_.Add(units_.Reduce(row)); };
  if (same_numbering) {
    reduced.rows.ForEach(add);
  } else {
    for (const LineralView lineral : clause.clause) add(RowOf(lineral));
  }
  reduced = {updated_, units_.rank(), numbering_version_};
  return reduced.rows;
}

// Puts the rows of a small step, as reduced by the units, into the dense table. False if it did
// not.
bool QuickAlgebra::Tabulate(Stored& lemma, Hints hints) {
  const bool has_sums = lemma.clause.view().words().size() > 2 * size_t{lemma.row_count};
  if (!tuning_.ShouldTryTable(has_sums, hints.size())) return false;
  table_.Clear();
  AppendToTable(lemma);
  for (Stored* hint : hints) {
    AppendToTable(*hint);
    if (!tuning_.FitsTable(table_.block_count(), table_.row_count())) return false;
  }
  table_.LayOut();
  return true;
}

void QuickAlgebra::AppendToTable(Stored& clause) {
  if (clause.reduced != nullptr) {
    CachedRows(clause).ForEach([this](RowView row) { table_.Append(row); });
  } else {
    for (const LineralView lineral : clause.clause) table_.Append(units_.Reduce(RowOf(lineral)));
  }
}

// Unit clauses are never open, and whether they are independent or consistent does not depend on
// their order. So a long run of them is assumed in a better order than its own. The last hint stays
// out, as the one that a strict proof must falsify.
void QuickAlgebra::AssumeRun(Hints hints, size_t index) {
  assert(!tabulated_);
  for (run_end_ = index; run_end_ + 1 < hints.size() && hints[run_end_]->is_unit;) ++run_end_;
  if (!tuning_.ShouldReorderRun(run_end_ - index)) return;
  std::vector<Row> rows;
  for (const Stored* hint : hints.subspan(index, run_end_ - index)) {
    rows.emplace_back().Assign(units_.Reduce(RowOf(UnitOf(hint->clause))).Negation());
  }
  run_begin_ = index;
  run_effects_ = Batch::AssumeAll(std::move(rows), step_, tuning_);
}

// Gives the free columns the lowest numbers, so that reduced rows fit in few blocks.
void QuickAlgebra::CompactColumns() {
  assert(pending_units_.empty() && step_.rank() == 0);
  if (!tuning_.ShouldCompact(numbering_.size(), numbering_.size() - units_.rank(),
                             units_.rank() - rank_at_compaction_)) {
    return;
  }
  Numbering compacted;
  std::vector<Column> renumbered(numbering_.size());
  for (const bool defined : {false, true}) {
    for (uint32_t index = 0; index < renumbered.size(); ++index) {
      if (units_.IsDefined(Column{index}) != defined) continue;
      renumbered[index] = compacted.ColumnOf(numbering_.VariableAt(Column{index}));
    }
  }
  numbering_ = std::move(compacted);
  units_.Renumber(renumbered);
  rank_at_compaction_ = units_.rank();
  ++numbering_version_;
  assert(units_.IsConsistent());
}

}  // namespace xnfkit::check
