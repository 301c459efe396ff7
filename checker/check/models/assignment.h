// The values that a model lists, and what they leave of a clause, a bound or a polynomial.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "checker/check/kernel/numbering.h"
#include "checker/check/systems/polynomial.h"
#include "formats/polynomial.h"
#include "formats/weights.h"

namespace xnfkit::check {

class Assignment {
 public:
  // False if the literal's negation was set before. All calls come before those of the others.
  bool Set(int32_t literal);

  // The linerals that are not false, over the variables without a value. Absent if one is true.
  std::optional<Clause> Remainder(ClauseView clause);
  // What is left of the polynomial over the variables without a value.
  Polynomial Remainder(PolynomialView polynomial);
  // A weight that the bound's true linerals reach in every completion. It is the least such weight
  // unless the sums that are left of them depend on each other, as 1, 2 and 1+2 do.
  Weight SureWeight(const Bound& bound);
  // A variable of the linerals that has no value, or 0.
  Variable FirstUnassigned(ClauseView linerals);

  Variable max_variable() const { return max_variable_; }
  size_t size() const { return values_.size(); }

 private:
  std::optional<bool> ValueOf(Variable variable);
  Lineral Remainder(LineralView lineral);

  // Variables with a value come first.
  Numbering numbering_;
  std::vector<bool> values_;
  Variable max_variable_ = 0;
};

}  // namespace xnfkit::check
