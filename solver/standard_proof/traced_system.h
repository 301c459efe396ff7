// Linear equations in echelon form that can say which clauses a contradiction rests on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::solver {

class TracedSystem {
 public:
  enum class Effect { kSatisfied, kUnit, kConflict, kOpen };

  // These two need a consistent system.
  void AssumeFalse(ClauseView clause);
  // Algorithm 2 on the clause called `id`. Only a unit or a conflict changes the system.
  Effect Propagate(ClauseId id, ClauseView clause);

  bool is_contradictory() const { return !rows_.empty() && rows_.back().zero.variables.empty(); }
  // The propagated clauses that the contradiction needs, in order. Those whose rows come before
  // `boundary` go to `early`, and the others to `late`.
  void Explain(size_t boundary, std::vector<ClauseId>& early, std::vector<ClauseId>& late) const;

  size_t size() const { return rows_.size(); }
  void ShrinkTo(size_t size);

 private:
  using RowIndex = uint32_t;
  using RowSum = std::vector<RowIndex>;

  // A contradiction is a last row without variables.
  struct Row {
    // False in every solution: the row's own equation plus the earlier rows in `added`.
    Lineral zero;
    RowSum added;
    // The clause that gave the equation, or 0 for an assumption, and how its other linerals
    // vanished.
    ClauseId reason = 0;
    std::vector<RowSum> vanished;
  };

  void AssumeFalse(LineralView lineral, std::vector<RowSum>& vanished);

  std::vector<Row> rows_;
  // By their highest variable.
  FlatHashMap<Variable, RowIndex> row_led_by_;
  // Scratch space.
  std::vector<Variable> reduced_;
  std::vector<Variable> sum_;
  RowSum added_;
};

}  // namespace xnfkit::solver
