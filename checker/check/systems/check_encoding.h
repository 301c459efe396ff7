// The rules by which the clauses of an encoding are admitted for a polynomial system. They are
// those of "When an encoding is right" in docs/formats.md.
#pragma once

#include <cstdint>
#include <string>

#include "checker/check/report.h"
#include "formats/system.h"
#include "formats/system_encoding.h"

namespace xnfkit::check {

// A short encoding can stand for polynomials of exponential size, so multiplying out is bounded by
// a base and a multiple of the words that the system and the encoding hold.
struct EncodingLimits {
  // In variables and monomials that are touched.
  uint64_t base_work = uint64_t{1} << 27;
  uint64_t work_per_word = 256;
  // In words of 32 bits.
  uint64_t base_memory = uint64_t{1} << 26;
  uint64_t memory_per_word = 32;
};

// Succeeds only if each model of the system extends to a model of the clauses. `name` is that of
// the trace.
Objection CheckEncoding(const PolynomialSystem& system, const SystemEncoding& encoding,
                        const std::string& name, const EncodingLimits& limits = {});

}  // namespace xnfkit::check
