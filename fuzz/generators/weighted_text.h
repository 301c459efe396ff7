// Writes KNF and each dialect of WCNF. It owes nothing to formats/, whose readers it tests.
#pragma once

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// Hard clauses, bounds and soft clauses take turns. Where the instance does not fit its dialect, it
// is written with a top weight.
void WriteWeighted(const Instance& instance, Output& output);

}  // namespace xnfkit::fuzz
