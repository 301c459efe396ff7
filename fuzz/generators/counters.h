// "At most k of these" as the clauses that users write for it.
#pragma once

#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

enum class CounterShape { kSequential, kTotalizer };

// Takes new variables. A counter's variable is true if enough inputs are; with `both_ways`, only
// then.
void AddCounter(const std::vector<Lineral>& inputs, size_t at_most, CounterShape shape,
                bool both_ways, Instance& instance);

}  // namespace xnfkit::fuzz
