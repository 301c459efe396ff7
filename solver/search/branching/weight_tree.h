// A depth-first search for values of the atoms that satisfy the rows within a limit. Open atoms are
// read as false. Some row is then violated, and the search branches on which of its open atoms is
// the first that is true.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/core/lists.h"
#include "solver/search/branching/packing.h"
#include "solver/search/branching/tree_log.h"

namespace xnfkit::solver::branching {

class WeightTree {
 public:
  enum class State { kOpen, kProposal, kClosed };

  // `given` are of distinct atoms, and include all of weight 0. The first three outlive this.
  WeightTree(Context& context, Rows& rows, const Count& count, Weight most, Literals given);

  // Goes on until it is interrupted, no row is violated, or the tree is closed.
  State Search(Interruption& interruption);

  // At a proposal.
  bool IsTrue(Atom atom) const { return values_[atom] == Value::kTrue; }
  // Takes in the last of the rows, a clause that the proposal violates.
  void Reject();

  // Once it is closed: logs that a given literal is false, unless the count is above the limit.
  ClauseId Conclude() { return log_.Fold(0, given_); }
  TreeLog& log() { return log_; }

  Weight most() const { return most_; }
  uint64_t nodes() const { return nodes_; }
  // As if the branches of a node were equally large, though later ones are smaller.
  double ShareDone() const;
  // The first that it branches on.
  std::optional<Atom> FirstBranch() const;

 private:
  // A node that is branched on. Those of its atoms before `next` are false, and `next` is true
  // while its subtree is searched.
  struct Frame {
    RowIndex row = 0;
    // Into `branches_`.
    size_t begin = 0;
    size_t next = 0;
    size_t end = 0;
    // Places in the log, of this node and of its current child.
    size_t start = 0;
    size_t child_start = 0;
  };

  void TakeIn(RowIndex index);
  void SetViolated(RowIndex row, bool is_violated);
  void Flip(Atom atom, bool to_true);
  void ToggleCut(RowIndex row);

  // What a look at a node comes to.
  enum class Look { kClosed, kBranched, kProposal };
  Look Visit();
  Look VisitSumClauses();
  void Open(RowIndex row, size_t begin);
  void CloseByRow(RowIndex row, Weight slack);
  void CloseByCuts();
  void LeaveChild();
  void FoldChildIfLarge();

  Context& context_;
  Rows& rows_;
  const Weight most_;
  const std::vector<Literal> given_;
  TreeLog log_;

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

  std::vector<Frame> frames_;
  std::vector<Atom> branches_;
  // The current node has yet to be looked at.
  bool is_new_ = true;
  bool is_closed_ = false;
  uint64_t nodes_ = 0;
  Ticks ticks_ = 0;
  // For VisitSumClauses, by atom.
  std::vector<uint8_t> marks_;
};

}  // namespace xnfkit::solver::branching
