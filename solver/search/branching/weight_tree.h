// The tree for sparse rows. Open atoms are read as false. Some row is then violated, and a node
// branches on its open atoms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/lists.h"
#include "solver/search/branching/packing.h"
#include "solver/search/branching/tree.h"

namespace xnfkit::solver::branching {

class WeightTree final : public Tree {
 public:
  WeightTree(Context& context, const Quest& quest);

  bool IsTrue(Atom atom) const override { return values_[atom] == Value::kTrue; }
  void Reject() override;
  double ShareDone() const override;
  std::optional<Atom> FirstBranch() const override;

 private:
  Look Visit() override;
  void Flip(Atom atom, bool to_true) override;
  // A node's note is the row that it branches on.
  void CloseBranched(uint32_t note, std::span<const Atom> atoms) override;

  void TakeIn(RowIndex index);
  void SetViolated(RowIndex row, bool is_violated);
  void ToggleCut(RowIndex row);
  Look VisitSumClauses();
  void CloseByRow(RowIndex row, Weight slack);
  void CloseByCuts();
  Weight NeedOf(const Row& cut) const;
  bool CloseByCutCases(Weight slack);

  const double shrinkage_;
  // By row: the searched atoms that are positive in it.
  Sequences<Atom> members_;
  // By atom, or by literal for clauses.
  Lists<RowIndex> parities_;
  Lists<RowIndex> sums_;
  Lists<RowIndex> clauses_;
  std::vector<std::optional<RowIndex>> cut_of_;
  std::vector<RowIndex> cuts_;
  std::vector<RowIndex> sum_clauses_;
  // By row: for a cut its lightest atom's weight; for a clause its true literals.
  std::vector<Weight> cut_weights_;
  std::vector<uint32_t> supports_;

  std::vector<Value> values_;
  std::vector<Atom> true_atoms_;
  Weight spent_ = 0;
  // The parities and clauses that are violated, and by row its place there or kSatisfied.
  std::vector<RowIndex> violated_;
  std::vector<uint32_t> places_;
  size_t violated_clauses_ = 0;
  Weight violated_cut_weight_ = 0;
  std::optional<Packing> packing_;

  // For VisitSumClauses, by atom.
  std::vector<uint8_t> marks_;
};

}  // namespace xnfkit::solver::branching
