// Damages the encoding of a small system, and judges the result by truth tables.
#pragma once

#include <string>

#include "formats/system_encoding.h"
#include "fuzz/generators/written_system.h"

namespace xnfkit::fuzz {

// By the rules of docs/formats.md, which are identities and so can be tested at every point.
bool IsRightEncoding(const WrittenSystem& system, const SystemEncoding& encoding);

// Changes a product, a reason or a count, or appends a changed copy of a clause. The clauses that
// were there stay, so their refutation stands or falls with the encoding. Says what it did.
std::string Mutate(SystemEncoding& encoding, uint64_t polynomial_count, Random& random);

}  // namespace xnfkit::fuzz
