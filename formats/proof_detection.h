// Tells the proof formats apart by a sample of their start. A wrong guess can only make a right
// proof fail, because every step is checked as it was read.
#pragma once

#include "formats/proof_reader.h"

namespace xnfkit {

// Consumes nothing. Fails, naming the mix-up, on a file that is not of `options.format`, or is no
// proof that we read.
absl::StatusOr<ProofFormat> DetectProofFormat(Input& input, const ProofReaderOptions& options);

}  // namespace xnfkit
