// The tree for dense parities. Its root branches on which information set is the first with few
// ones. Below that it lists the words that have so few, and each turns out too heavy elsewhere.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/bit_row.h"
#include "solver/search/branching/information_sets.h"
#include "solver/search/branching/tree.h"

namespace xnfkit::solver::branching {

class InformationTree final : public Tree {
 public:
  InformationTree(Context& context, const Quest& quest, SetPlan plan);

  // The node's *word* has the open atoms of the set false, and all others as the rows say.
  bool IsTrue(Atom atom) const override;
  double ShareDone() const override { return static_cast<double>(inner_nodes_) / plan_.nodes; }
  std::optional<Atom> FirstBranch() const override;

 private:
  Look Visit() override;
  void Flip(Atom atom, bool to_true) override;
  void CloseBranched(uint32_t note, std::span<const Atom> atoms) override;

  Look VisitRoot();
  void EnterSet(size_t index);
  Look BranchOnLastOne(size_t begin);
  bool IsViolated(const Row& parity) const;
  std::optional<RowIndex> FindViolatedClause();
  void CloseWord(bool needs_set_limit);
  void CloseByWeight(size_t rows, uint64_t set_multiplier);
  // The ones that the limit leaves for the open atoms.
  size_t OnesLeft() const { return static_cast<size_t>((most_ - spent_) / weight_); }

  Statistics& statistics_;
  SetPlan plan_;
  const Weight weight_;
  // By set: the atom that says it has few ones.
  std::vector<TreeLog::Part> parts_;
  std::vector<Value> values_;
  Weight spent_ = 0;
  uint64_t inner_nodes_ = 0;

  // Of the set that is being searched. Its rows are in the log from `first_row_` on.
  size_t set_ = 0;
  RowIndex first_row_ = 0;
  // By atom: the row that is solved for it, or for one of the set the parities that it is in.
  std::vector<std::optional<RowIndex>> row_of_;
  std::vector<BitRow> columns_;
  // The parities that are violated, whose atoms are the word's other ones.
  BitRow violated_;
  std::vector<RowTerm> terms_;
};

}  // namespace xnfkit::solver::branching
