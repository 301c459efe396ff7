// The linear structure of a list of models. Flipping a free variable that no clause or assumption
// depends on, along with those that the units define by it, turns a model into another. So the
// models fall into cosets, and a search need find only one of each.
#pragma once

#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

struct Direction {
  // A projected variable that this direction flips, and no other does.
  Variable coordinate = 0;
  // All the variables that it flips.
  std::vector<Variable> flipped;
};

// Wherever the units hold, the invariants and the coordinates determine the projected variables.
struct ListStructure {
  std::vector<Direction> directions;
  // Sums of projected variables that no direction changes. Mostly they are single variables.
  std::vector<Lineral> invariants;
};

// `problem` is simplified. Without `finds_directions`, only what the units determine is left out.
ListStructure FindListStructure(const ProblemModel& problem, std::span<const Variable> projection,
                                std::span<const Lineral> assumptions, bool finds_directions);

}  // namespace xnfkit::solver
