// The algebra (see effect.h) for any clauses. A step costs what it touches.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/numbering.h"
#include "checker/check/kernel/row_table.h"
#include "checker/check/kernel/substitution.h"
#include "checker/check/kernel/value_propagation.h"
#include "checker/check/sparse_tuning.h"
#include "formats/clause.h"

namespace xnfkit::check {

// A lineral becomes the row "this lineral is false". It is reduced by the kept units, and then by
// the assumptions of the step, which mention no column that the units define.
//
// sparse_algebra.cc has the rules. sparse_shortcuts.cc has five quicker ways to the same verdict,
// and SparseTuning says when to take them.
class SparseAlgebra {
 public:
  // The rows of a clause with long linerals, as reduced by the first `unit_rank` units.
  struct ReducedRows {
    RowList rows;
    size_t unit_rank = 0;
    uint64_t numbering_version = 0;
  };
  struct Stored {
    Clause clause;
    std::unique_ptr<ReducedRows> reduced;
    uint32_t row_count = 0;
    bool is_unit = false;
  };
  using Hints = std::span<Stored* const>;

  SparseAlgebra() { Widen(); }
  explicit SparseAlgebra(const SparseTuning& tuning) : tuning_(tuning) { Widen(); }

  Stored Store(ClauseView clause) const;
  static Clause Restore(const Stored& clause) { return clause.clause; }

  // True only if Begin and Propagate would reach a conflict, with all kept units assumed. It does
  // not tell whether a hint was needless.
  bool HoldsByValues(const Stored& lemma, Hints hints);
  bool Begin(Stored& lemma, Hints hints);
  Effect Propagate(Hints hints, size_t index);
  void KeepIfUnit(const Stored& clause);
  // `unit` is the constant false if it stands for units that contradict each other.
  void KeepUnit(LineralView unit);
  // Kept units are pending, and not assumed, until this is called. False if there were none.
  bool AssumePendingUnits();

  // The lineral with the assumptions of a step that began without hints put in. For reports.
  Lineral Simplify(LineralView lineral);
  size_t unit_rank() const { return units_.rank(); }

 private:
  // The lineral that a unit clause says is true. For other clauses it has no variables.
  static LineralView UnitOf(ClauseView clause);
  void Widen();
  Column ColumnOf(Variable variable) {
    const Column column = numbering_.ColumnOf(variable);
    if (IndexOf(column) >= width_) Widen();
    return column;
  }
  // Valid until the next call.
  RowView RowOf(LineralView lineral);
  template <typename Visitor>
  void ForEachRowInStep(Stored& clause, const Visitor& visit);
  Effect AssumeInStep(RowView reduced);
  Effect PropagateClause(Stored& hint);
  // Costs too much to assert at every step of a large proof, so it samples those.
  bool PassesAudit();

  // The shortcuts.
  const RowList& CachedRows(Stored& clause);
  bool Tabulate(Stored& lemma, Hints hints);
  void AppendToTable(Stored& clause);
  void AssumeRun(Hints hints, size_t index);
  void CompactColumns();

  SparseTuning tuning_;
  Numbering numbering_;
  size_t width_ = 0;
  // Counts the times that columns were renumbered, from 1.
  uint64_t numbering_version_ = 1;
  size_t rank_at_compaction_ = 0;

  ValuePropagation values_;
  ValueTries value_tries_;

  Substitution units_;
  std::vector<Row> pending_units_;
  bool units_contradict_ = false;
  // The step's assumptions are in `table_` if it is small, and otherwise in `step_`.
  bool tabulated_ = false;
  RowTable table_;
  Substitution step_;
  // The open rows of a hint that has several.
  Substitution open_rows_;

  // The effects of the hints from `run_begin_` on, which were assumed together.
  std::vector<Effect> run_effects_;
  size_t run_begin_ = 0;
  // No run starts before this hint.
  size_t run_end_ = 0;

  RowSum sum_;
  Block literal_;
  Row lineral_;
  Row open_;
  RowList updated_;
  size_t steps_since_audit_ = 0;
};

inline bool IsTautology(ClauseView clause, SparseAlgebra& algebra) {
  SparseAlgebra::Stored stored = algebra.Store(clause);
  return algebra.Begin(stored, {});
}

}  // namespace xnfkit::check
