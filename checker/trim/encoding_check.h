// Tests the encoding in a trace against the polynomials, by the rules in docs/formats.md.
#pragma once

#include <string_view>

#include "common/status.h"
#include "formats/system.h"
#include "formats/system_encoding.h"

namespace xnfkit::trim {

// A wrong encoding gives a WrongProofError that starts with `where`.
absl::Status CheckEncoding(const PolynomialSystem& system, const SystemEncoding& encoding,
                           std::string_view where);

}  // namespace xnfkit::trim
