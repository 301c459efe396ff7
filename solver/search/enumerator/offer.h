// What a proof with a case for each value of the inputs would cost, and how it is best arranged.
#pragma once

#include <cstddef>

#include "solver/core/ticks.h"
#include "solver/search/enumerator/circuit.h"

namespace xnfkit::solver::enumerator {

struct RefutationOffer {
  InputMask inner = 0;
  // For writing it and for checking it.
  double ticks = 0;
};

// Each lemma repeats the assumptions. The work of finding out is added to `ticks`.
RefutationOffer CheapestRefutation(const Circuit& circuit, size_t assumption_count, Ticks& ticks);

}  // namespace xnfkit::solver::enumerator
