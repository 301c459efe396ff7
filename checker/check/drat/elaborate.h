// Turns DRAT into LRAT steps for the kernel. Nothing in this folder is trusted: a mistake here can
// make a right proof fail, but only the kernel can say that a formula is refuted.
#pragma once

#include <memory>

#include "checker/check/check.h"
#include "formats/clause.h"
#include "formats/proof_reader.h"

namespace xnfkit::check::drat {

struct Task {
  // A plain CNF. It may go once the two functions below have returned.
  const ClauseList& formula;
  Input& proof;
  // kDrat or kDratBinary.
  ProofFormat format;
  const Options& options;
  // Gets the counts of the DRAT proof's own steps. Its member `drat` must be present.
  Statistics& statistics;
};

// The steps read as strict LRAT with dense ids, and end with the empty clause unless there is an
// error. WrongStepError and NoEmptyClauseError say what is wrong with the DRAT proof.
//
// The backward check searches for all hints here, and frees its clauses before the kernel needs
// room. The forward check searches as the steps are asked for.
absl::StatusOr<std::unique_ptr<ProofReader>> ElaborateBackward(const Task& task);
absl::StatusOr<std::unique_ptr<ProofReader>> ElaborateForward(const Task& task);

}  // namespace xnfkit::check::drat
