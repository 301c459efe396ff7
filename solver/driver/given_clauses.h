// The clauses as the user gave them, in the user's variables.
#pragma once

#include <cstddef>
#include <memory>

#include "formats/clause.h"

namespace xnfkit::solver {

struct GivenClauses {
  std::shared_ptr<const ClauseList> input;
  ClauseList late = {};

  size_t size() const { return input->size() + late.size(); }
  ClauseView operator[](size_t index) const {
    return index < input->size() ? (*input)[index] : late[index - input->size()];
  }
};

}  // namespace xnfkit::solver
