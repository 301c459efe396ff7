// Splits a system into the groups of polynomials that are encoded alike.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/polynomial.h"

namespace xnfkit::solver::encoder {

// Polynomials that would share products if each monomial had its own.
struct Group {
  // Rising indices.
  std::vector<size_t> members;
  // The distinct ones of degree 2 or more.
  size_t monomials = 0;
};

std::vector<Group> FindGroups(const PolynomialList& polynomials);

}  // namespace xnfkit::solver::encoder
