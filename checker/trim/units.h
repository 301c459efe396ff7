// The level-0 units, and the helper lemmas that make their use explicit.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/echelon.h"
#include "checker/trim/spool.h"

namespace xnfkit::trim {

// Units wait until a step needs them, and are then eliminated together, lightest first. Taking them
// in order of arrival would fill in quadratically on an expander.
class Units {
 public:
  // Helper lemmas go to `proof`.
  Units(std::span<const StepNumber> last_mentions, Spool& proof);

  // `unit` is the clause with this number in the proof.
  void Add(const Rows& unit, StepNumber number);
  bool HasWaiting() const { return !waiting_.empty(); }
  // Eliminates the waiting units of the lightest class: literals, equivalences or all the others.
  // `now` is the input step at hand.
  absl::Status Absorb(StepNumber now);
  // The number of the empty clause, once the units have turned out inconsistent; else 0.
  StepNumber refutation() const { return refutation_; }

  // Grows whenever clauses may need to be reduced anew.
  uint32_t rank() const { return basis_.size(); }
  bool CanReduce(const Rows& clause) const { return basis_.HasPivotIn(clause.blocks()); }
  // Rewrites `clause` over the free columns, and lists the units that make the two forms
  // equivalent. False if the units satisfy a lineral.
  bool Reduce(const Rows& clause, Rows& reduced, std::vector<StepNumber>& units);

 private:
  struct Equation {
    std::vector<Block> blocks;
    bool parity = false;
    StepNumber number = 0;

    Row row() const { return {blocks, parity}; }
  };
  struct Waiting {
    uint32_t weight = 0;
    Equation equation;
  };

  void Wait(Equation equation);
  void Eliminate(Equation equation, uint32_t weight_limit, StepNumber now);
  Column ChoosePivot(Row row, StepNumber now) const;
  // Brings a row of the basis, and those it leans on, into the form pivot + free columns.
  void Refresh(uint32_t index);
  // Proves `sum`, which is the unit `start` plus the rows that the basis has just used.
  StepNumber ProveSum(Row sum, StepNumber start);
  std::vector<Equation> SumInGroups(std::span<const Row> rows, std::span<const StepNumber> numbers);
  StepNumber Emit(Row fact, std::span<const StepNumber> hints);

  std::span<const StepNumber> last_mentions_;
  Spool& proof_;
  StepNumber refutation_ = 0;

  // A heap, lightest first, and how many of its equations hold each column.
  std::vector<Waiting> waiting_;
  std::vector<uint32_t> occurrences_;

  Echelon basis_;
  // For each row of the basis: its lemma, and the rank at which it was last refreshed.
  std::vector<StepNumber> numbers_;
  std::vector<uint32_t> refreshed_;

  Accumulator group_sum_;
  Step helper_;
};

}  // namespace xnfkit::trim
