// Turns a polynomial into a lineral over the system's variables and products.
#pragma once

#include <vector>

#include "common/hash_map.h"
#include "formats/polynomial.h"
#include "solver/encoder/products.h"

namespace xnfkit::solver::encoder {

// With a product for each monomial.
Lineral SumOfMonomials(PolynomialView polynomial, Products& products);

// With products of sums.
class Factoring {
 public:
  explicit Factoring(Products& products) : products_(products) {}

  Lineral Factor(PolynomialView polynomial) { return Factor(polynomial, 0); }

 private:
  using Words = std::vector<uint32_t>;

  Lineral Factor(PolynomialView polynomial, size_t depth);
  void PullOutVariables(std::vector<MonomialView>& monomials, size_t least_degree, size_t depth,
                        Lineral& sum);

  Products& products_;
  // The polynomials that were left when a variable was pulled out.
  FlatHashMap<Words, Lineral> cofactors_;
};

}  // namespace xnfkit::solver::encoder
