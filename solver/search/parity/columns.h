// The kernel's columns, numbered from 1, and the variables that they stand for, in the same order.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/search/parity/trail.h"

namespace xnfkit::solver::parity {

class Columns {
 public:
  explicit Columns(std::vector<Variable> variables);

  uint32_t size() const { return static_cast<uint32_t>(variables_.size()); }
  Variable VariableOf(Column column) const { return variables_[column.value() - 1]; }
  // Above every column.
  Column end() const { return Column(size() + 1); }

  // Nothing if a variable has no column.
  std::optional<Lineral> ToColumns(LineralView lineral) const;
  bool ToColumns(LineralView lineral, Lineral& result) const;
  Lineral ToVariables(LineralView lineral) const;
  // The result may be a view of `clause` or of `buffer`.
  ClauseView ToVariables(ClauseView clause, Clause& buffer) const;

  // Whether the variables fit in a PackedLineral, as the next function needs.
  bool fit_word() const { return variables_.empty() || variables_.back() <= kMaxPackedVariable; }
  std::span<const PackedLineral> ToVariables(std::span<const PackedLineral> rows,
                                             std::vector<PackedLineral>& buffer) const;

 private:
  bool IsIdentity() const { return variables_.empty() || variables_.back() == size(); }

  std::vector<Variable> variables_;
  // By variable; 0 if it has none.
  std::vector<uint32_t> column_of_;
  // For each byte of a packed row, the variables of each of its values.
  std::vector<std::array<PackedLineral, 256>> byte_images_;
};

}  // namespace xnfkit::solver::parity
