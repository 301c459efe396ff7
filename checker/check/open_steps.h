// Chooses where the kernel's steps come from. Whatever they are, the kernel checks them.
#pragma once

#include <memory>

#include "checker/check/check.h"
#include "formats/formula.h"
#include "formats/proof_reader.h"

namespace xnfkit::check {

// The proof's own steps if they have hints, and for DRAT the LRAT steps that a search finds.
// Errors, those of the reader too, are for RejectUnreadable.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenSteps(const Formula& formula, Input& proof,
                                                       const Options& options,
                                                       Statistics& statistics);

// For a proof that was opened as a trace without OpenSteps.
absl::Status RefuseOptionsForOtherFormats(const Input& trace, const Options& options);

}  // namespace xnfkit::check
