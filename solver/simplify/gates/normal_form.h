// A form that all gates of the same function share, however their inputs are ordered and signed.
#pragma once

#include <cstdint>
#include <utility>

#include "solver/problem/gate.h"

namespace xnfkit::solver {

struct Function {
  enum class Kind : uint8_t { kSum, kProduct, kTable };

  Kind kind = Kind::kSum;
  // Rising. Only those of a product can be negated.
  absl::InlinedVector<Literal, 4> inputs = {};
  // Of a table: false where all inputs are, and neither it nor its negation is a product.
  TruthTable table{};

  bool IsIdentity() const { return kind == Kind::kProduct && inputs.size() == 1; }

  bool operator==(const Function&) const = default;
  template <typename State>
  friend State AbslHashValue(State state, const Function& function) {
    return State::combine(std::move(state), function.kind, function.inputs, function.table);
  }
};

struct NormalForm {
  Function function;
  // Has the function's value.
  Literal output;
};

// Inputs may repeat.
NormalForm NormalFormOfSum(Literals inputs, Literal output);
NormalForm NormalFormOfProduct(Literals inputs, Literal output);
NormalForm NormalFormOfTable(Literals inputs, const TruthTable& table, Literal output);

}  // namespace xnfkit::solver
