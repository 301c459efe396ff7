// The two halves of CheckModel, for a claim that goes on to use the problem.
#pragma once

#include <string>
#include <vector>

#include "checker/check/check.h"
#include "formats/problem.h"

namespace xnfkit::check {

// A problem, with the places that a rejection names.
struct LocatedProblem {
  Problem problem;
  std::string name;
  // One for each clause of a formula.
  std::vector<Position> clause_starts;
};

// As ReadCheckedProblem.
absl::StatusOr<LocatedProblem> ReadLocatedProblem(Input& input, Options& options,
                                                  Statistics& statistics);

// With an objective, a verified report has the model's cost as its upper bound.
absl::StatusOr<Report> EvaluateModel(const LocatedProblem& located, Input& model,
                                     const Options& options, Statistics& statistics);

}  // namespace xnfkit::check
