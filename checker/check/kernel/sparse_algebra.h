// The algebra (see effect.h) for any clauses, without shortcuts. It defines the effect of a hint.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/numbering.h"
#include "checker/check/kernel/substitution.h"
#include "formats/clause.h"

namespace xnfkit::check {

// A lineral becomes the row "this lineral is false". It is reduced by the kept units, and then by
// the assumptions of the step, which mention no column that the units define.
class SparseAlgebra {
 public:
  SparseAlgebra() { Widen(); }

  bool Begin(ClauseView lemma);
  Effect Propagate(ClauseView hint);
  void KeepIfUnit(ClauseView clause);

  // The lineral with the assumptions put in. For reports.
  Lineral Simplify(LineralView lineral);
  size_t unit_rank() const { return units_.rank(); }

 protected:
  // The lineral that a unit clause says is true. For other clauses it has no variables.
  static LineralView UnitOf(ClauseView clause);
  Column ColumnOf(Variable variable) {
    const Column column = numbering_.ColumnOf(variable);
    if (IndexOf(column) >= width_) Widen();
    return column;
  }
  // These two are valid until the next call.
  RowView RowOf(LineralView lineral);
  RowView ReducedRowOf(LineralView lineral) { return step_.Reduce(units_.Reduce(RowOf(lineral))); }

  // Algorithm 2 of the paper. `for_each_row` visits a hint's rows as reduced by all assumptions,
  // and `assume` adds one to these. Open rows that differ make the hint satisfied if they
  // contradict each other, which `open_rows_` finds out.
  template <typename ForEachRow, typename Assume>
  Effect EffectOfRows(const ForEachRow& for_each_row, const Assume& assume) {
    bool satisfied = false;
    bool has_open = false;
    open_rows_.Clear();
    for_each_row([&](RowView row) {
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
    return open_rows_.rank() > 0 ? Effect::kOpen : assume(RowView{open_.blocks, !open_.constant});
  }

  // Costs too much to assert at every step of a large proof, so it samples those.
  bool PassesAudit();

  Numbering numbering_;
  Substitution units_;
  bool units_contradict_ = false;
  Substitution step_;

 private:
  void Widen();

  size_t width_ = 0;
  // The open rows of a hint that has several.
  Substitution open_rows_;
  RowSum sum_;
  Block literal_;
  Row lineral_;
  Row open_;
  size_t steps_since_audit_ = 0;
};

}  // namespace xnfkit::check
