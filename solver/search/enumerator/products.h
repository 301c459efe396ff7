// The AND gates of the problem, in any order of its clauses. An OR gate is one with negations.
#pragma once

#include <vector>

#include "solver/problem/problem_model.h"

namespace xnfkit::solver::enumerator {

// y = a·b is written in one of two ways, of which the first takes any number of factors:
//
//            bounds             closing
//     CNF    a ∨ ¬y, b ∨ ¬y     ¬a ∨ ¬b ∨ y
//     XNF    a ∨ ¬y             ¬a ∨ ¬(y + b)
struct Product {
  // Of one variable, which no factor has.
  Lineral output;
  std::vector<Lineral> factors;
  // By factor; 0 for the one that XNF leaves out.
  std::vector<ClauseId> bounds;
  ClauseId closing = 0;
};

// A variable may be the output of several.
std::vector<Product> FindProducts(const ProblemModel& problem);

}  // namespace xnfkit::solver::enumerator
