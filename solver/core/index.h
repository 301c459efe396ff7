// A number that names a thing of one kind, and converts to no other kind of number.
#pragma once

#include <compare>
#include <cstdint>

namespace xnfkit::solver {

template <typename Kind>
class Index {
 public:
  Index() = default;
  constexpr explicit Index(uint32_t value) : value_(value) {}

  constexpr uint32_t value() const { return value_; }
  constexpr Index& operator++() {
    ++value_;
    return *this;
  }
  friend constexpr bool operator==(Index, Index) = default;
  friend constexpr auto operator<=>(Index, Index) = default;

  template <typename State>
  friend State AbslHashValue(State state, Index index) {
    return State::combine(static_cast<State&&>(state), index.value_);
  }

 private:
  // Not initialised, like a plain number, so that arrays of these cost nothing to make.
  uint32_t value_;
};

}  // namespace xnfkit::solver
