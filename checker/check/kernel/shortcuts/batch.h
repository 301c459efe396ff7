// Assumes many equations together. Their rank and consistency do not depend on the order or on the
// pivots, but the time does, so untrusted code chooses those.
#pragma once

#include <cstddef>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/shortcuts/tuning.h"
#include "checker/check/kernel/substitution.h"

namespace xnfkit::check {

// Any calls of the public members, in any order, assume only what follows from the rows.
class Batch {
 public:
  // Works until a row is refuted. Returns the effect that each row had when its turn came; rows
  // that were not reached count as kUnit.
  static std::vector<Effect> AssumeAll(std::vector<Row> rows, Substitution& substitution,
                                       const SparseTuning& tuning);

  size_t size() const { return rows_.size(); }
  size_t column_count() const { return substitution_.column_count(); }
  // As it was last reduced.
  RowView operator[](size_t index) const { return rows_[index]; }
  // A row was refuted, or a stop is requested.
  bool is_over() const;

  // Puts in the definitions so far. False if the row is done with, now or since earlier.
  bool Reduce(size_t index);
  // Makes the row the definition of `column`. False unless it waits, is reduced and has the column.
  bool Define(size_t index, Column column);

 private:
  Batch(std::vector<Row> rows, Substitution& substitution);

  void NoteConstant(size_t index, bool constant);
  void FinishDensely(const SparseTuning& tuning);

  Substitution& substitution_;
  std::vector<Row> rows_;
  std::vector<bool> is_waiting_;
  std::vector<Effect> effects_;
  bool is_refuted_ = false;
};

namespace untrusted {

// Defines rows while they are sparse. Those that it leaves are eliminated as a dense matrix.
void EliminateSparseRows(Batch& batch, const SparseTuning& tuning);

}  // namespace untrusted
}  // namespace xnfkit::check
