// Turns DRAT into LRAT steps for the kernel. A mistake in this folder can make a right proof fail,
// but only the kernel can say that a formula is refuted.
#pragma once

#include <memory>

#include "checker/check/check.h"
#include "checker/check/refutation/goals.h"
#include "checker/check/refutation/step_source.h"

namespace xnfkit::check::drat {

// `formula` is a plain CNF, and may go once this has returned. `format` is kDrat or kDratBinary.
// The steps read as strict LRAT with dense ids.
Checked<std::unique_ptr<StepSource>> Elaborate(const ClauseList& formula, const Goals& goals,
                                               Input& proof, ProofFormat format,
                                               const Options& options, Statistics& statistics);

}  // namespace xnfkit::check::drat
