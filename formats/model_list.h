// The output of a solver that lists models.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "common/input.h"

namespace xnfkit {

// Hands over the literals of each model as listed, with the place where it starts. A list holds
// only comments, a verdict, an "f" line, and "v" lines on which each model ends with 0.
using ModelVisitor = std::function<absl::Status(std::span<const int32_t>, const Position&)>;
absl::Status StreamModels(Input& input, const ModelVisitor& visit);

}  // namespace xnfkit
