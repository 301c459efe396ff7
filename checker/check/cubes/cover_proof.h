// Proposes a proof that cubes cover all assignments. The kernel checks it.
#pragma once

#include <string>

#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit::check {

// A refutation in binary LRUP(⊕) of the negated cubes, if those are the leaves of a decision tree
// with their linerals in the order of its branches. Otherwise the error says what is missing.
absl::StatusOr<std::string> ProposeCoverProof(const ClauseList& negated_cubes);

}  // namespace xnfkit::check
