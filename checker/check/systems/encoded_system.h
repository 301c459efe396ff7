// Ties a polynomial system to the clauses that a trace gives for it.
#pragma once

#include <string>

#include "checker/check/check.h"
#include "checker/check/refutation/replay.h"
#include "formats/system.h"

namespace xnfkit::check {

// Refuses assumptions about variables that the system lacks, since an encoding may define those.
absl::Status AdmitSystem(const PolynomialSystem& system, const std::string& name,
                         const Options& options, Statistics& statistics);

// The clauses of the encoding at the head of `trace`, if they follow from the system, and its
// steps.
Checked<Premises> OpenEncoded(const PolynomialSystem& system, Input& trace, const Options& options,
                              Statistics& statistics);

}  // namespace xnfkit::check
