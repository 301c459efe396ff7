// Turns a polynomial system into clauses. Nothing trusts it: a checker tests its result against the
// polynomials.
#pragma once

#include "common/status.h"
#include "formats/system.h"
#include "formats/system_encoding.h"
#include "solver/core/options.h"

namespace xnfkit::solver::encoder {

// Each model of the system extends to exactly one of the clauses, and they have no other. Fails
// only on a stop, or if the products pass the last variable number.
absl::StatusOr<SystemEncoding> Encode(const PolynomialSystem& system, const Options& options);

}  // namespace xnfkit::solver::encoder
