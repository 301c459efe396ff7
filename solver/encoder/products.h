// Gives each product of linerals a variable, and equal products the same one.
#pragma once

#include <span>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"
#include "formats/polynomial.h"

namespace xnfkit::solver::encoder {

class Products {
 public:
  explicit Products(Variable system_variables) : system_variables_(system_variables) {}

  // Each of these adds a lineral that equals the product to `sum`, whose variables are left for
  // NormalizeVariables.
  // `rest` is what the product is going to be added to. A new product takes up as much of it as it
  // can, as (a + 1)·b does of b.
  void AddProduct(Lineral left, Lineral right, LineralView rest, Lineral& sum);
  void AddMonomial(MonomialView monomial, Lineral& sum);

  size_t size() const { return factors_.size(); }
  // As in SystemEncoding.
  const ClauseList& factors() const { return factors_; }
  // False once the variables have run out, after which the results are meaningless.
  bool ok() const { return size() <= kMaxVariable - system_variables_; }

 private:
  // (a + first_negated)·(b + second_negated), for the a and b of its key.
  struct Known {
    Variable variable = 0;
    bool first_negated = false;
    bool second_negated = false;
  };

  Variable Define(ClauseView factors);
  Variable DefineMonomial(MonomialView monomial);
  // 0 unless a variable equals it.
  Variable FindMonomial(const std::vector<Variable>& monomial) const;

  Variable system_variables_;
  ClauseList factors_;
  // Products of two linerals differ only by a lineral if they span the same plane. The key is the
  // two shortest of a, b and a + b, with a 0 between them.
  FlatHashMap<std::vector<Variable>, Known> planes_;
  // Of degree 3 or more.
  FlatHashMap<std::vector<Variable>, Variable> monomials_;
};

// The monomials that `monomial` may be built on: at index i, that without its variable i. None for
// a degree below 3, or so high that the search would not pay.
std::vector<std::vector<Variable>> LargestDivisors(MonomialView monomial);

// Leaves the variables for NormalizeVariables.
inline void Append(LineralView lineral, Lineral& sum) {
  sum.variables.insert(sum.variables.end(), lineral.variables.begin(), lineral.variables.end());
  sum.negated ^= lineral.negated;
}

}  // namespace xnfkit::solver::encoder
