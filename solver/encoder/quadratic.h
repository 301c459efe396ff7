// Writes a quadratic form of rank 2r as r products of sums, plus a linear rest.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "formats/clause.h"
#include "formats/polynomial.h"

namespace xnfkit::solver::encoder {

struct FactoredForm {
  std::vector<std::pair<Lineral, Lineral>> products;
  // Not normalized.
  Lineral rest;
};

// `monomials` are distinct and of degree 2. Absent if the products grow so dense that they would
// multiply out to many times as much.
std::optional<FactoredForm> FactorQuadratic(std::span<const MonomialView> monomials);

}  // namespace xnfkit::solver::encoder
