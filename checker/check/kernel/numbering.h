// Numbers variables 0, 1, ... as they appear, so that tables follow the content of a file and not
// its largest variable.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "checker/check/kernel/indices.h"
#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check {

class Numbering {
 public:
  Column ColumnOf(Variable variable) {
    if (variable < small_.size() && small_[variable] != 0) return Column{small_[variable] - 1};
    return FindOrAdd(variable);
  }
  Variable VariableAt(Column column) const {
    assert(IndexOf(column) < size());
    return variables_[IndexOf(column)];
  }
  size_t size() const { return variables_.size(); }

 private:
  // Variables below this are looked up in an array, of at most 16 MiB.
  static constexpr Variable kSmallLimit = 1U << 22;

  [[gnu::noinline]] Column FindOrAdd(Variable variable) {
    assert(variable >= 1 && variable <= kMaxVariable);
    if (variable < kSmallLimit && variable >= small_.size()) small_.resize(variable + 1);
    uint32_t& entry = variable < kSmallLimit ? small_[variable] : large_[variable];
    if (entry == 0) {
      variables_.push_back(variable);
      entry = static_cast<uint32_t>(variables_.size());
    }
    return Column{entry - 1};
  }

  // The column plus one, or 0 for a variable that has not appeared.
  std::vector<uint32_t> small_;
  FlatHashMap<Variable, uint32_t> large_;
  std::vector<Variable> variables_;
};

}  // namespace xnfkit::check
