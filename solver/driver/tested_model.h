// The model that the user sees, and its test against the clauses as they were given. From the
// second model on, a clause is looked at again only when the literal that satisfied it has changed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "solver/core/results.h"
#include "solver/core/variable_map.h"
#include "solver/driver/given_clauses.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

class TestedModel {
 public:
  TestedModel(const GivenClauses& clauses, const VariableMap& variables)
      : clauses_(clauses), variables_(variables) {}

  // These take inner variables. One that `problem` has fixed keeps its value from then on.
  void Update(const Assignment& values, const ProblemModel& problem);
  void Flip(Variable variable);
  bool HoldsInner(LineralView lineral) const;

  // The index of a falsified clause, after which no further test is of use.
  std::optional<size_t> FindFalsified();

  // In the user's variables. Those that the solver has not met are false.
  bool Value(Variable variable) const {
    const Variable inner = variables_.FindInner(variable);
    return inner < values_.size() && values_[inner] != 0;
  }
  // Sorted, and without those that the solver has defined.
  const std::vector<Variable>& TrueVariables() const;

 private:
  bool Support(size_t index);

  const GivenClauses& clauses_;
  const VariableMap& variables_;
  // By inner variable.
  std::vector<uint8_t> values_ = {0};
  std::vector<Variable> unfixed_;

  bool is_first_ = true;
  // Each clause before this one is in exactly one of the lists below.
  size_t listed_ = 0;
  // By inner variable: the clauses that its literal satisfies.
  std::vector<std::vector<size_t>> supported_;
  // Those that have lost their literal, or that only a sum satisfies.
  std::vector<size_t> in_doubt_;

  mutable std::optional<std::vector<Variable>> true_variables_;
};

}  // namespace xnfkit::solver
