// Which hints show the value of a node, once the inputs are assumed. XORs are units, and need none,
// so there is one for each gate on the way. Two things make that fewer:
//
//   - With only the outer inputs assumed, many nodes are affine in the inner ones. One *equation*,
//     proved once for a block, then replaces all that lies below such a node.
//   - Products in a sum that share a factor a, such as y1 = a·b1 and y2 = a·b2, count as one
//     product: y1 + y2 = a·(b1 + b2).
//
// On index calculus for elliptic curves they bring a case from 500 hints to 50.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/search/enumerator/circuit.h"

namespace xnfkit::solver::enumerator {

// A product equals its *passed* factor where the others are true, and is 0 elsewhere. A table
// passes nothing, and stands alone.
struct Term {
  uint32_t node = 0;
  uint32_t passed = 0;

  auto operator<=>(const Term&) const = default;
};

struct Plan {
  // Nodes.
  std::vector<uint32_t> equations;
  // In order. Each is a sum of terms that differ only in what they pass, and takes one hint.
  std::vector<std::vector<Term>> gates;
  // Whether it passes an XOR that is too long for the checker to follow by values.
  bool has_long_sum = false;
};

class Planner {
 public:
  Planner(const Circuit& circuit, InputMask inner);

  // The nodes that get an equation, rising.
  const std::vector<uint32_t>& equations() const { return equations_; }
  // With only the outer inputs assumed. The factors that it does not pass are constant then.
  Plan ForEquation(uint32_t node) const;
  Plan ForCheck(const Check& check) const;

 private:
  class Walk;

  const Circuit& circuit_;
  const std::vector<uint8_t> degrees_;
  std::vector<uint32_t> equations_;
  // By node.
  std::vector<bool> has_equation_;
  std::vector<uint32_t> reader_counts_;
};

// Up to `count` inputs, of which each prefix leaves much of the circuit affine.
std::vector<uint32_t> RankInnerInputs(const Circuit& circuit, size_t count);

}  // namespace xnfkit::solver::enumerator
