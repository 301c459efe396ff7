// Unit propagation along given hints, for Boolean clauses, with the analysis of what it needed.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/trim/numbers.h"
#include "checker/trim/replay_types.h"

namespace xnfkit::trim {

// Twice the column, plus 1 if negated.
enum class Literal : uint32_t {};
inline Literal NegationOf(Literal literal) { return Literal{Raw(literal) ^ 1}; }
inline Literal LiteralOf(Row row) {
  assert(row.IsLiteral());
  return Literal{2 * Raw(LowestOf(row.blocks[0])) + (row.parity ? 1 : 0)};
}

class LiteralTrail {
 public:
  explicit LiteralTrail(size_t column_count) : states_(2 * column_count) {}

  // Makes the literals false, except `skipped`. If one is true already, stops and marks that as
  // needed, and returns false.
  bool Falsify(std::span<const Literal> literals, std::optional<Literal> skipped = {});
  // `literals` has no repeats, and outlives what it propagates. A conflict marks them as needed.
  HintEffect Propagate(std::span<const Literal> literals, StepNumber hint);

  size_t size() const { return trail_.size(); }
  // Undoes all but the first `size` assignments. Appends the hints behind those that were needed to
  // `hints`, in their order; what these needed in turn is marked.
  void Backtrack(size_t size, std::vector<StepNumber>& hints);

 private:
  enum class State : uint8_t { kNotFalse, kFalse, kFalseAndNeeded };
  struct Assignment {
    Literal falsified;
    // kNoStep for an assumption.
    StepNumber hint;
    std::span<const Literal> reason;
  };

  bool IsFalse(Literal literal) const { return states_[literal] != State::kNotFalse; }
  void MarkNeeded(std::span<const Literal> literals);

  Table<Literal, State> states_;
  std::vector<Assignment> trail_;
};

}  // namespace xnfkit::trim
