// One search for the hints of a DRAT proof, in either direction.
#pragma once

#include <cstddef>
#include <memory>

#include "checker/check/check.h"
#include "checker/check/refutation/step_source.h"
#include "formats/drat_reader.h"

namespace xnfkit::check::drat {

struct Task {
  // A plain CNF. It may go once the two functions below have returned.
  const ClauseList& formula;
  // So many of its last clauses are the units of a cube, which the kernel does not have.
  size_t cube_size;
  Input& proof;
  std::shared_ptr<DratReader> reader;
  bool strict;
  // Gets the steps as binary LRAT, unless it is null.
  Output* lrat_output;
  // Gets the counts of the DRAT proof's own steps.
  Statistics& statistics;
};

// The steps end with the empty clause, or with a clause of the cube's negated literals, unless
// there is an objection.
//
// The backward search finds all hints here, and frees its clauses before the kernel needs room.
// The forward search finds them as the steps are asked for.
Checked<std::unique_ptr<StepSource>> SearchBackward(const Task& task);
Checked<std::unique_ptr<StepSource>> SearchForward(const Task& task);

}  // namespace xnfkit::check::drat
