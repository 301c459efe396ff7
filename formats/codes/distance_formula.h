// The formula that the proof of a claim refutes, as docs/distance-certificates.md specifies it.
#pragma once

#include "formats/codes/claim.h"
#include "formats/codes/code.h"
#include "formats/formula.h"

namespace xnfkit {

// Says that some vector that passes the checks and flips an observable is lighter than claim.lower.
// It uses nothing else of the claim but its encoding and the observables of its evidence.
// WriteFormula and ReadFormula give the same formula back, with the same fingerprint.
Formula DistanceFormula(const CodeSide& side, const Claim& claim);

}  // namespace xnfkit
