// Numbers variables densely from 1, so that memory follows the content and not the largest number.
#pragma once

#include <vector>

#include "checker/trim/rows.h"
#include "common/hash_map.h"
#include "formats/formula.h"

namespace xnfkit::trim {

class Columns {
 public:
  explicit Columns(const Formula& formula);

  // False, with `rows` incomplete, if a lineral is the constant true. A variable that the formula
  // lacks gets a new column.
  bool ToRows(ClauseView clause, Rows& rows);
  bool ToRows(std::span<const PackedLineral> clause, Rows& rows);

  void ToClause(const Rows& rows, Clause& clause);
  Variable VariableOf(Column column) const {
    return Raw(column) <= own_number_limit_ ? Raw(column)
                                            : renamed_[Raw(column) - own_number_limit_ - 1];
  }
  // Rising; valid until the next call.
  std::span<const Variable> VariablesOf(Row row);
  // Whether each column is the variable of the same number, and fits a PackedLineral.
  bool CanPack() const { return renamed_.empty() && own_number_limit_ <= kMaxPackedVariable; }

  // Above every column.
  size_t end() const { return own_number_limit_ + 1 + renamed_.size(); }

 private:
  Column ColumnOf(Variable variable);

  // Variables up to here are their own columns; the others follow in the order of `renamed_`.
  Variable own_number_limit_ = 0;
  std::vector<Variable> renamed_;
  FlatHashMap<Variable, Column> column_of_;
  std::vector<Column> columns_;
  std::vector<Variable> variables_;
  std::vector<Block> blocks_;
};

}  // namespace xnfkit::trim
