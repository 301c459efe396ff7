// Quicker ways to the effects that sparse_algebra.cc defines. Each is right whenever it is taken.
#include <cassert>
#include <utility>

#include "checker/check/kernel/sparse_algebra.h"

namespace xnfkit::check {

bool SparseAlgebra::HoldsByValues(const Stored& lemma, Hints hints) {
  if (!value_tries_.ShouldTry(tuning_)) return false;
  for (const Stored* hint : hints) __builtin_prefetch(hint->clause.view().words().data());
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
const RowList& SparseAlgebra::CachedRows(Stored& clause) {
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
bool SparseAlgebra::Tabulate(Stored& lemma, Hints hints) {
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

void SparseAlgebra::AppendToTable(Stored& clause) {
  if (clause.reduced != nullptr) {
    CachedRows(clause).ForEach([this](RowView row) { table_.Append(row); });
  } else {
    for (const LineralView lineral : clause.clause) table_.Append(units_.Reduce(RowOf(lineral)));
  }
}

// Unit clauses are never open, and whether they are independent or consistent does not depend on
// their order. So a long run of them is assumed in a better order than its own. The last hint stays
// out, as the one that a strict proof must falsify.
void SparseAlgebra::AssumeRun(Hints hints, size_t index) {
  assert(!tabulated_);
  for (run_end_ = index; run_end_ + 1 < hints.size() && hints[run_end_]->is_unit;) ++run_end_;
  if (!tuning_.ShouldReorderRun(run_end_ - index)) return;
  std::vector<Row> rows;
  for (const Stored* hint : hints.subspan(index, run_end_ - index)) {
    rows.emplace_back().Assign(units_.Reduce(RowOf(UnitOf(hint->clause))).Negation());
  }
  run_begin_ = index;
  run_effects_ = step_.AssumeAll(std::move(rows));
}

// Gives the free columns the lowest numbers, so that reduced rows fit in few blocks.
void SparseAlgebra::CompactColumns() {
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
