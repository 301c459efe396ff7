// Whether the problem suits the parity engine's dense matrix, as it shrinks and grows.
#pragma once

#include <cstddef>
#include <cstdint>

#include "solver/core/context.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

class MatrixFit {
 public:
  MatrixFit(const Context& context, const ProblemModel& problem)
      : context_(context), problem_(problem) {}

  // Whether the matrix is small enough. Measures it again if the problem has changed much.
  bool Review();
  // As of the last measurement.
  double sum_share() const { return sum_share_; }

 private:
  void Measure();

  const Context& context_;
  const ProblemModel& problem_;
  bool fits_ = true;
  bool is_incremental_ = false;
  double sum_share_ = 0;
  // The problem's size and free variables at the last measurement.
  size_t size_ = 0;
  size_t free_variables_ = 0;
};

}  // namespace xnfkit::solver
