// Gauss-Jordan propagation: finds every literal that the linear relations among atoms imply.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// Each row has a basic column, which no other row has, and watches one more. Both are open unless
// the whole row is assigned; a basic column that gets assigned hands its role to an open one. So
// backtracking undoes nothing, and a row stays as it is for as long as it is a reason.
class GaussMatrix {
 public:
  explicit GaussMatrix(Database& database) : database_(database) {}

  // Larger sets of relations would take too long to build or to pivot.
  static constexpr size_t kMaxRows = 6000;

  // An estimate of what Build costs.
  Ticks BuildCost() const;
  // At level 0: takes in the relations, without the atoms that have been eliminated.
  void Build();
  void Clear();
  bool empty() const { return basic_.empty(); }

  // The work that Propagate has done, and the conflicts that it has found, since Build.
  Ticks ticks() const { return ticks_; }
  uint64_t conflicts() const { return conflicts_; }

  // Takes in the trail's new literals and assigns what follows. Returns the falsified row, if any.
  Reason Propagate();
  // Call before the trail shrinks to `size`.
  void Backtrack(size_t size);
  // The atoms of the row; the signs mean nothing.
  Literals Explain(Reason reason);

 private:
  using Word = uint64_t;
  using Column = uint32_t;
  // Holds the constant: it is always assigned true, and each row has an even number of true
  // columns.
  static constexpr Column kConstantColumn = 0;
  static constexpr Column kNoColumn = 0xffffffff;

  std::span<Word> Row(size_t row) { return {&rows_[row * width_], width_}; }
  void LoadRelations();
  void Eliminate();
  void AddRow(size_t from, size_t to);
  Column FindOpenColumn(size_t row, Column except);
  Column ColumnOf(Literal literal) const {
    return AtomOf(literal) < columns_.size() ? columns_[AtomOf(literal)] : kNoColumn;
  }
  void NoteAssigned(Literal literal);
  void Visit(Column column);
  void Pivot(size_t row, Column column);
  void Rewatch(size_t row, Column newest);
  void Conclude(size_t row);

  Database& database_;
  size_t width_ = 0;
  std::vector<Word> rows_;
  std::vector<Word> open_columns_;
  std::vector<Word> true_columns_;
  // By atom.
  std::vector<Column> columns_;
  // By column.
  std::vector<Atom> atoms_;
  // Meaningful for basic columns only.
  std::vector<uint32_t> owners_;
  // By row. An explanation is empty until it is asked for.
  std::vector<Column> basic_;
  std::vector<Column> watched_;
  std::vector<std::vector<Literal>> explanations_;
  // How much of the trail the column sets reflect.
  size_t noted_ = 0;
  Reason conflict_ = kNoReason;
  Ticks ticks_ = 0;
  uint64_t conflicts_ = 0;
};

}  // namespace xnfkit::solver::boolean
