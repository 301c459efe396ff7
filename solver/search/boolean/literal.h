// An atom is a lineral that the search treats as a Boolean variable.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace xnfkit::solver::boolean {

using Atom = uint32_t;
// Twice the atom, plus one if negated.
using Literal = uint32_t;
using Literals = std::span<const Literal>;

// Atom 0 is the empty lineral.
inline constexpr Literal kFalseLiteral = 0;
inline constexpr Literal kTrueLiteral = 1;

constexpr Atom AtomOf(Literal literal) { return literal >> 1; }
constexpr bool IsNegated(Literal literal) { return (literal & 1) != 0; }
constexpr Literal Not(Literal literal) { return literal ^ 1; }
constexpr Literal NotIf(Literal literal, bool negate) { return negate ? Not(literal) : literal; }
constexpr Literal LiteralOf(Atom atom, bool negated = false) { return NotIf(2 * atom, negated); }

// Not a character type, so that the compiler knows that storing one changes nothing else.
enum class Value : int8_t { kFalse = -1, kOpen = 0, kTrue = 1 };

// Many sequences of words in one allocation. Add invalidates views.
class Sequences {
 public:
  void Add(std::span<const uint32_t> words) {
    words_.insert(words_.end(), words.begin(), words.end());
    starts_.push_back(words_.size());
  }
  void clear() {
    words_.clear();
    starts_.resize(1);
  }
  size_t size() const { return starts_.size() - 1; }
  std::span<const uint32_t> operator[](size_t index) const {
    return {words_.data() + starts_[index], words_.data() + starts_[index + 1]};
  }

 private:
  std::vector<uint32_t> words_;
  std::vector<size_t> starts_ = {0};
};

}  // namespace xnfkit::solver::boolean
