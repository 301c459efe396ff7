// The level-0 units, and the helper lemmas that make their use explicit.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "checker/trim/echelon.h"
#include "checker/trim/step_file.h"

namespace xnfkit::trim {

// Units stay pending until a step needs them, and are then eliminated together, lightest first.
// Taking them in order of arrival would fill in quadratically on an expander.
class Units {
 public:
  // `column_uses` is from CountColumnUses. Helper lemmas go to `proof`.
  Units(const Table<Column, uint64_t>& column_uses, StepFile& proof);

  // `unit` is the clause with this number in the proof.
  void Add(const Rows& unit, StepNumber number);
  bool HasPending() const { return !pending_.empty(); }
  // Eliminates the pending units of the lightest class: literals, equivalences or all the others.
  absl::Status EliminatePending();
  // The number of the empty clause, once the units have turned out inconsistent; else kNoStep.
  StepNumber refutation() const { return refutation_; }

  // Grows whenever clauses may need to be reduced anew.
  uint32_t rank() const { return basis_.size(); }
  bool CanReduce(const Rows& clause) const { return basis_.HasPivotIn(clause.blocks()); }
  // Rewrites `clause` over the free columns, and lists the units that make the two forms
  // equivalent. False if the units satisfy a lineral.
  bool Reduce(const Rows& clause, Rows& reduced, std::vector<StepNumber>& units);
  // Visits each unit that Reduce would use for `clause`, as a clause and with its number.
  void ForEachUnitFor(const Rows& clause, absl::FunctionRef<void(const Rows&, StepNumber)> visit);

 private:
  struct Equation {
    std::vector<Block> blocks;
    bool parity = false;
    StepNumber number = kNoStep;

    Row row() const { return {blocks, parity}; }
  };
  struct Pending {
    uint32_t weight = 0;
    Equation equation;
  };

  // True if the first `rank` rows of the basis and `originals` turn out to be inconsistent.
  bool RefuteAtOnce(uint32_t rank, const std::vector<Pending>& originals);
  void Postpone(Equation equation);
  void Eliminate(Equation equation, uint32_t weight_limit);
  Column ChoosePivot(Row row) const;
  // Brings a row of the basis, and those whose pivots it holds, into the form pivot + free columns.
  void BackSubstitute(uint32_t index);
  // Proves `sum`, which is the unit `start` plus the rows that the basis has just used.
  StepNumber ProveSum(Row sum, StepNumber start);
  // The same with any independent rows, and their numbers in the proof.
  StepNumber ProveSumOf(Row sum, StepNumber start, std::vector<Row> rows,
                        std::vector<StepNumber> hints);
  std::vector<Equation> SumInGroups(std::span<const Row> rows, std::span<const StepNumber> numbers);
  StepNumber AddHelper(Row fact, std::span<const StepNumber> hints);

  const Table<Column, uint64_t>& column_uses_;
  StepFile& proof_;
  StepNumber refutation_ = kNoStep;

  // A heap, lightest first, and how many of its equations hold each column.
  std::vector<Pending> pending_;
  Table<Column, uint32_t> occurrences_;
  uint64_t pending_weight_ = 0;

  Echelon basis_;
  // For each row of the basis: its lemma, and the rank at which it was last back-substituted.
  std::vector<StepNumber> numbers_;
  std::vector<uint32_t> substituted_at_;

  Accumulator group_sum_;
  Step helper_;
};

}  // namespace xnfkit::trim
