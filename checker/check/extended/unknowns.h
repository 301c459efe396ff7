// The unknowns of one tree: a column for each set of variables, in the order of their appearance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "checker/check/kernel/indices.h"
#include "checker/check/kernel/numbering.h"
#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check {

class Unknowns {
 public:
  // The empty set has column 0.
  static constexpr Literal kFalse = check::LiteralOf(Column{0}, /*negated=*/false);

  Literal LiteralOf(LineralView lineral) {
    if (lineral.variables.empty()) return check::LiteralOf(Column{0}, lineral.negated);
    uint32_t& column = EntryOf(lineral);
    if (column == 0) column = size_++;
    return check::LiteralOf(Column{column}, lineral.negated);
  }
  size_t size() const { return size_; }

  // Takes no longer than it took to fill.
  void Clear() {
    for (const size_t index : used_) of_variables_[index] = 0;
    used_.clear();
    of_sums_.clear();
    size_ = 1;
  }

 private:
  // The column, or 0 if there is none yet.
  uint32_t& EntryOf(LineralView lineral) {
    if (lineral.variables.size() > 1) {
      key_.assign(lineral.variables.begin(), lineral.variables.end());
      return of_sums_[key_];
    }
    const size_t index = IndexOf(variables_.ColumnOf(lineral.variables[0]));
    if (index == of_variables_.size()) of_variables_.push_back(0);
    used_.push_back(index);
    return of_variables_[index];
  }

  uint32_t size_ = 1;
  // Kept from tree to tree, so that a single variable needs no hashing.
  Numbering variables_;
  std::vector<uint32_t> of_variables_;
  std::vector<size_t> used_;
  FlatHashMap<std::vector<Variable>, uint32_t> of_sums_;
  std::vector<Variable> key_;
};

}  // namespace xnfkit::check
