// Numbers variables 0, 1, ... as they appear, so that tables follow the content of a file and not
// its largest variable.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check {

class Numbering {
 public:
  uint32_t IndexOf(Variable variable) {
    if (variable < small_.size() && small_[variable] != 0) return small_[variable] - 1;
    return FindOrAdd(variable);
  }
  Variable VariableAt(uint32_t index) const { return variables_[index]; }
  size_t size() const { return variables_.size(); }

 private:
  static constexpr Variable kSmallLimit = 1U << 22;

  [[gnu::noinline]] uint32_t FindOrAdd(Variable variable) {
    if (variable < kSmallLimit && variable >= small_.size()) small_.resize(variable + 1);
    uint32_t& entry = variable < kSmallLimit ? small_[variable] : large_[variable];
    if (entry == 0) {
      variables_.push_back(variable);
      entry = static_cast<uint32_t>(variables_.size());
    }
    return entry - 1;
  }

  // The index plus one, or 0 for a variable that has not appeared.
  std::vector<uint32_t> small_;
  FlatHashMap<Variable, uint32_t> large_;
  std::vector<Variable> variables_;
};

}  // namespace xnfkit::check
