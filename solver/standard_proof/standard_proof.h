// Turns steps under the rules of traces into strict standard LRUP(⊕) as they are made.
#pragma once

#include <memory>

#include "common/status.h"
#include "formats/clause.h"
#include "formats/proof_writer.h"

namespace xnfkit::solver {

class StandardProofAdapter : public ProofWriter {
 public:
  // An internal error once a step has failed to replay. Nothing is passed on from then on.
  virtual const absl::Status& status() const = 0;
};

// Each step is replayed, and reaches `standard` renumbered, with the units that it used and without
// the hints that it did not. Extended steps are only renumbered. The arguments must outlive the
// adapter.
std::unique_ptr<StandardProofAdapter> MakeStandardProofAdapter(
    ProofWriter& standard, const ClauseList& input, const Objective* objective = nullptr);

}  // namespace xnfkit::solver
