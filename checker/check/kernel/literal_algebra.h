// The algebra (see effect.h) for clauses of plain literals: classical unit propagation.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/numbering.h"
#include "formats/clause.h"

namespace xnfkit::check {

class LiteralAlgebra {
 public:
  using Stored = std::vector<Literal>;
  using Hints = std::span<Stored* const>;

  static bool CanStore(ClauseView clause);
  Stored Store(ClauseView clause);
  Clause Restore(const Stored& clause) const;

  bool Begin(const Stored& lemma, Hints hints);
  Effect Propagate(Hints hints, size_t index) {
    const Stored& hint = *hints[index];
    size_t open_count = 0;
    // Has a meaning only if exactly one literal is not false. Found without a branch.
    uint32_t open = 0;
    for (const Literal literal : hint) {
      const uint32_t is_open = is_false_[IndexOf(literal)] ^ 1U;
      open_count += is_open;
      open |= static_cast<uint32_t>(literal) & -is_open;
    }
    if (open_count != 1) return PropagateRareCase(hint);
    return AssumeFalse(NegationOf(Literal{open})) ? Effect::kSatisfied : Effect::kUnit;
  }

  // Assumes that the literals other than `except` are false. True if that is contradictory.
  bool Falsify(const Stored& clause, Literal except = kNoLiteral);
  size_t assumption_count() const { return falsified_.size(); }
  void RetractTo(size_t assumption_count);
  size_t literal_count() const { return is_false_.size(); }

 private:
  static constexpr Literal kNoLiteral{UINT32_MAX};

  // True if it was false already.
  bool AssumeFalse(Literal literal) {
    assert(is_false_[IndexOf(NegationOf(literal))] == 0);
    if (is_false_[IndexOf(literal)] != 0) return true;
    is_false_[IndexOf(literal)] = 1;
    falsified_.push_back(literal);
    return false;
  }
  Effect PropagateRareCase(const Stored& hint);

  Numbering numbering_;
  std::vector<uint8_t> is_false_;
  std::vector<Literal> falsified_;
};

}  // namespace xnfkit::check
