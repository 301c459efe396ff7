// The library on so few variables that a test can list the models, each as the bits of a number.
#pragma once

#include <xnfkit/solver.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <vector>

#include "gmock/gmock.h"

namespace xnfkit::testing {

using Result = Solver::Result;
using Linerals = Solver::Linerals;

inline constexpr int kVariables = 9;

inline bool Holds(const Solver::Lineral& lineral, unsigned assignment) {
  bool value = false;
  for (const int32_t literal : lineral.literals)
    value ^= ((assignment >> (std::abs(literal) - 1) & 1) != 0) == (literal > 0);
  return value;
}

// The assignments among `models` that satisfy the clause.
inline std::vector<unsigned> Restrict(std::vector<unsigned> models, const Linerals& clause) {
  std::erase_if(models, [&](unsigned model) {
    return std::ranges::none_of(
        clause, [&](const Solver::Lineral& lineral) { return Holds(lineral, model); });
  });
  return models;
}

inline Linerals RandomLinerals(std::mt19937& random, size_t count) {
  Linerals linerals(count);
  for (Solver::Lineral& lineral : linerals) {
    lineral.literals.resize(1 + random() % 3);
    for (int32_t& literal : lineral.literals) {
      literal = static_cast<int32_t>(1 + random() % kVariables);
      if (random() % 2 == 0) literal = -literal;
    }
  }
  return linerals;
}

inline unsigned ModelOf(const Solver& solver) {
  unsigned model = 0;
  for (int variable = kVariables; variable >= 1; --variable)
    model = 2 * model + (solver.Value(variable) ? 1 : 0);
  return model;
}

inline void ExpectRightAnswer(Solver& solver, const std::vector<unsigned>& models,
                              const Linerals& assumptions) {
  std::vector<unsigned> allowed = models;
  for (const Solver::Lineral& assumption : assumptions)
    allowed = Restrict(allowed, Linerals(1, assumption));
  ASSERT_EQ(solver.Solve(assumptions),
            allowed.empty() ? Result::kUnsatisfiable : Result::kSatisfiable);
  if (allowed.empty()) {
    allowed = models;
    for (const size_t index : solver.FailedAssumptions())
      allowed = Restrict(allowed, Linerals(1, assumptions.at(index)));
    EXPECT_THAT(allowed, ::testing::IsEmpty());
    return;
  }
  EXPECT_THAT(allowed, ::testing::Contains(ModelOf(solver)));
}

inline size_t CountModels(const Solver& solver, const Solver::ListOptions& options = {}) {
  size_t count = 0;
  for (Solver::Listing listing = solver.List(options); listing.Next() == Result::kSatisfiable;)
    ++count;
  return count;
}

}  // namespace xnfkit::testing
