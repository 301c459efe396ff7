// All that docs/distance-certificates.md asks of a code and a claim, except for the proof.
#pragma once

#include <cstdint>
#include <string>

#include "checker/check/report.h"
#include "formats/codes/claim.h"
#include "formats/codes/code.h"

namespace xnfkit::check {

// H·Gᵀ = 0 for a side of `code`. A failure is an error in the code, and not in a certificate.
absl::Status CheckCommutation(const Code& code, const CodeSide& side);

// That the witness is a logical operator, and that every logical operator flips an observable.
// Returns the weight of the witness. `claim` is as ReadClaim gives it, and `name` is for messages.
Checked<uint32_t> CheckClaim(const CodeSide& side, const Claim& claim, const std::string& name);

}  // namespace xnfkit::check
