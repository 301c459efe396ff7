// Polynomial systems: the clauses that stand for one, and the polynomials that a proof needs.
#pragma once

#include <span>
#include <string_view>

#include "common/output.h"
#include "formats/formula.h"
#include "formats/system.h"
#include "formats/system_encoding.h"

namespace xnfkit::trim {

// Runs xnf-solve for it, and checks the result.
absl::StatusOr<SystemEncoding> EncodeSystem(const PolynomialSystem& system);

// With the system's projection.
Formula FormulaFor(const PolynomialSystem& system, const SystemEncoding& encoding);

// Comments that say which variable has which name, for the head of a formula.
void WriteNames(const VariableNames& names, Output& output);

// Writes as a system the polynomials behind the clauses `core`, whose ids rise. Those past the
// encoding's stand for `assumptions`.
void WriteSystemCore(const PolynomialSystem& system, const SystemEncoding& encoding,
                     std::span<const Lineral> assumptions, std::span<const ClauseId> core,
                     Output& output);

}  // namespace xnfkit::trim
