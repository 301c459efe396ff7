// `xnf-solve --solutions` against brute force.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/driver/records.h"

namespace xnfkit::fuzz {

// Now and then, for a small formula, asks for its models on a few of its variables.
void PerhapsEnumerate(Instance& instance, std::vector<std::string>& options, Random& random);

// How many models these options ask for, if they ask for a list.
std::optional<uint64_t> WantedModels(const std::vector<std::string>& options);

// The models in `output` must be different true ones, and as many as were wanted or exist.
Judgement JudgeEnumeration(const Instance& instance, uint64_t wanted, const std::string& output);

}  // namespace xnfkit::fuzz
