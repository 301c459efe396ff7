// Decides small formulas by trying 64 assignments at a time. Shares nothing with any solver.
#pragma once

#include <cstddef>
#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

inline constexpr size_t kMaxBruteForceVariables = 28;

// kUnknown if more than `max_variables` variables occur.
Verdict BruteForce(const ClauseList& clauses, size_t max_variables = kMaxBruteForceVariables);

// Bounds and costs are added up for one model at a time, so fewer variables are in reach.
inline constexpr size_t kMaxWeighedVariables = 22;

struct Truth {
  Verdict verdict = Verdict::kUnknown;
  // Of the models, if there are any.
  Weight least_cost = 0;
};

// Heeds bounds, soft clauses and assumptions.
Truth SolveByBruteForce(const Instance& instance, size_t max_variables = kMaxBruteForceVariables);

// The different restrictions of the models to `shown`, in rising order; bit i is the value of
// shown[i]. At most kMaxBruteForceVariables variables may occur or be shown.
std::vector<uint32_t> ProjectedModels(const ClauseList& clauses,
                                      const std::vector<Variable>& shown);
// Of those that also meet the bounds and assumptions.
std::vector<uint32_t> ProjectedModels(const Instance& instance, const std::vector<Variable>& shown);

}  // namespace xnfkit::fuzz
