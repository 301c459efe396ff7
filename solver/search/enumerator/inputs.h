// Finds a few variables from which gates and XORs give the values of all others. An XOR has no
// direction of its own: it defines whichever of its variables is the last to become known.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/search/enumerator/products.h"

namespace xnfkit::solver::enumerator {

// A point has to fit in a word, and more could never be tried.
inline constexpr size_t kMaxInputs = 48;

struct Wiring {
  struct Definition {
    Variable variable = 0;
    bool is_product = false;
    // Into the products, or else the units.
    size_t index = 0;
  };

  std::vector<Variable> inputs;
  // Each needs only the inputs and those before it.
  std::vector<Definition> definitions;
};

// The `suggested` inputs are tried first. Nothing if it takes more than kMaxInputs.
std::optional<Wiring> FindWiring(const ProblemModel& problem, std::span<const Product> products,
                                 std::span<const LineralView> units,
                                 std::span<const Variable> suggested);

}  // namespace xnfkit::solver::enumerator
