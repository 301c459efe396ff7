// Codes of up to 16 columns, their distances by brute force, and certificates that no solver made.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <string>

#include "checker/check/distance/check_distance.h"
#include "formats/codes/claim.h"
#include "formats/formula.h"

namespace xnfkit::testing {

// It commutes, but may have no logical operator.
Code RandomCode(CodeKind kind, std::mt19937& random);

// From the matrices of the code, without SidesOf. `side` is "code", "x" or "z". Absent if there is
// no logical operator.
std::optional<uint32_t> DistanceByBruteForce(const Code& code, const std::string& side);

// A true claim, whose bounds meet. The side must have a logical operator.
Claim ExactClaim(const CodeSide& side, QubitEncoding encoding);

// Text LRUP(⊕) that splits on each variable. For each model it has a wrong step.
std::string ProveByCases(const Formula& formula);

// Writes the code as MatrixMarket, into a scratch folder of this name.
check::DistanceTask WriteCode(const Code& code, const std::string& name);
// Writes the claim, and a proof by cases if it names one.
void WriteSide(const std::string& folder, const CodeSide& side, const Claim& claim);

}  // namespace xnfkit::testing
