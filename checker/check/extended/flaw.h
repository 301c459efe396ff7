// Why an extended step is wrong.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "common/text.h"

namespace xnfkit::check {

struct Flaw {
  std::string cause;
  // If a node of a tree is at fault: where it starts in the step's numbers.
  std::optional<size_t> node = std::nullopt;
};

template <typename... Pieces>
Flaw FlawOf(const Pieces&... pieces) {
  return {Concat(pieces...)};
}

}  // namespace xnfkit::check
