// The algebra (see effect.h) for clauses of plain literals: classical unit propagation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/effect.h"
#include "checker/check/kernel/numbering.h"
#include "formats/clause.h"

namespace xnfkit::check {

// Twice the variable's index, plus one if negated.
using Literal = uint32_t;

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
    Literal open = 0;
    for (const Literal literal : hint) {
      const Literal is_open = is_false_[literal] ^ 1U;
      open_count += is_open;
      open |= literal & -is_open;
    }
    if (open_count != 1) return PropagateRareCase(hint);
    return AssumeFalse(open ^ 1) ? Effect::kSatisfied : Effect::kUnit;
  }

  // Assumes that the literals other than `spared` are false. True if that is contradictory.
  bool Falsify(const Stored& clause, Literal spared = kNoLiteral);
  size_t assumption_count() const { return falsified_.size(); }
  void RetractTo(size_t assumption_count);
  size_t literal_count() const { return is_false_.size(); }

 private:
  static constexpr Literal kNoLiteral = ~Literal{0};

  // True if it was false already.
  bool AssumeFalse(Literal literal) {
    if (is_false_[literal] != 0) return true;
    is_false_[literal] = 1;
    falsified_.push_back(literal);
    return false;
  }
  Effect PropagateRareCase(const Stored& hint);

  Numbering numbering_;
  std::vector<uint8_t> is_false_;
  std::vector<Literal> falsified_;
};

}  // namespace xnfkit::check
