// The sparse algebra with its shortcuts, so that a step costs what it touches. Each shortcut is
// right whenever it is taken, and SparseTuning says when to take it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/check/kernel/shortcuts/row_table.h"
#include "checker/check/kernel/shortcuts/tuning.h"
#include "checker/check/kernel/shortcuts/value_propagation.h"
#include "checker/check/kernel/sparse_algebra.h"

namespace xnfkit::check {

class QuickAlgebra : private SparseAlgebra {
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

  QuickAlgebra() = default;
  explicit QuickAlgebra(const SparseTuning& tuning) : tuning_(tuning) {}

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

  // The plain algebra, with all kept units assumed.
  SparseAlgebra WithoutShortcuts() &&;

 private:
  template <typename Visitor>
  void ForEachRowInStep(Stored& clause, const Visitor& visit);
  Effect AssumeInStep(RowView reduced);

  const RowList& CachedRows(Stored& clause);
  bool Tabulate(Stored& lemma, Hints hints);
  void AppendToTable(Stored& clause);
  void AssumeRun(Hints hints, size_t index);
  void CompactColumns();

  SparseTuning tuning_;
  // Counts the times that columns were renumbered, from 1.
  uint64_t numbering_version_ = 1;
  size_t rank_at_compaction_ = 0;

  ValuePropagation values_;
  ValueTries value_tries_;

  std::vector<Row> pending_units_;
  // The step's assumptions are in `table_` if it is small, and otherwise in `step_`.
  bool tabulated_ = false;
  RowTable table_;

  // The effects of the hints from `run_begin_` on, which were assumed together.
  std::vector<Effect> run_effects_;
  size_t run_begin_ = 0;
  // No run starts before this hint.
  size_t run_end_ = 0;

  RowList updated_;
};

}  // namespace xnfkit::check
