// The problem's clauses as plain clauses over atoms, for the recognisers that treat a lineral as
// one literal. They include those that only a sum among the units satisfies, or a gate whose inputs
// are related would have gaps.
#pragma once

#include <vector>

#include "solver/core/atom_table.h"
#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

struct AtomClauses {
  // Only some of them, if it is interrupted.
  AtomClauses(const ProblemModel& problem, AtomTable& atoms, Interruption& interruption);

  uint32_t size() const { return static_cast<uint32_t>(indices.size()); }

  // Sorted, of two or more distinct atoms, and without the linerals that level 0 has made false.
  Sequences<Literal> literals;
  // Of each in the problem.
  std::vector<ClauseIndex> indices;
  // As they were given.
  size_t word_count = 0;
};

}  // namespace xnfkit::solver
