// The clauses and bounds as the user gave them, in the user's variables.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "formats/clause.h"
#include "formats/weights.h"

namespace xnfkit::solver {

struct GivenClauses {
  std::shared_ptr<const ClauseList> input;
  ClauseList late = {};
  std::vector<Bound> bounds = {};

  size_t size() const { return input->size() + late.size(); }
  ClauseView operator[](size_t index) const {
    return index < input->size() ? (*input)[index] : late[index - input->size()];
  }
};

}  // namespace xnfkit::solver
