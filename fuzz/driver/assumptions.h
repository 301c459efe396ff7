// `xnf-solve --assume`, for formulas with bounds, weights or counters.
#pragma once

#include <string>
#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// Now and then gives the instance a few assumptions.
void PerhapsAssume(Instance& instance, Random& random);

// `arguments`, and the option that hands one of our tools the assumptions if there are any.
std::vector<std::string> WithAssumptions(std::vector<std::string> arguments,
                                         const Instance& instance);

}  // namespace xnfkit::fuzz
