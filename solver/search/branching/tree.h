// A depth-first search for values of the atoms that satisfy the rows within a limit, with its
// proof. A node that is not closed at once lists some atoms, and branches on which of them is the
// first that is true. A subclass says which atoms, and why a node is closed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/search/branching/tree_log.h"

namespace xnfkit::solver::branching {

enum class Value : uint8_t { kOpen, kFalse, kTrue };

// What a tree is to search.
struct Quest {
  Rows& rows;
  const Count& count;
  Weight most = 0;
  // Of distinct atoms. They include all of weight 0.
  std::vector<Literal> given;
};

class Tree {
 public:
  enum class State { kOpen, kProposal, kClosed };

  virtual ~Tree() = default;

  // Goes on until it is interrupted, no row is violated, or the tree is closed.
  State Search(Interruption& interruption);

  // At a proposal.
  virtual bool IsTrue(Atom atom) const = 0;
  // Takes in the last of the rows, a clause that the proposal violates.
  virtual void Reject() {}

  // Once it is closed: logs that a given literal is false, unless the count is above the limit.
  ClauseId Conclude() { return log_.Conclude(given_); }
  TreeLog& log() { return log_; }

  Weight most() const { return most_; }
  uint64_t nodes() const { return nodes_; }
  virtual double ShareDone() const = 0;
  // An atom worth splitting the search on.
  virtual std::optional<Atom> FirstBranch() const = 0;

 protected:
  // A node that is branched on. Those of its atoms before `next` are false, and `next` is true
  // while its subtree is searched.
  struct Frame {
    // The subclass's own, for closing the node.
    uint32_t note = 0;
    // Into `branches_`.
    size_t begin = 0;
    size_t next = 0;
    size_t end = 0;
    // Places in the log, of this node and of its current child.
    size_t start = 0;
    size_t child_start = 0;
  };
  // What a look at a node comes to.
  enum class Look { kClosed, kBranched, kProposal };

  // The context, and what the quest refers to, outlive this.
  Tree(Context& context, const Quest& quest)
      : rows_(quest.rows),
        most_(quest.most),
        given_(quest.given),
        log_(context, quest.rows, quest.count, quest.most),
        context_(context) {}

  // After a proposal the same node is visited again.
  virtual Look Visit() = 0;
  // Atoms become false again in the reverse order.
  virtual void Flip(Atom atom, bool to_true) = 0;
  // Closes a node whose atoms are all false now, and makes them open again.
  virtual void CloseBranched(uint32_t note, std::span<const Atom> atoms) = 0;

  // Branches on the atoms in `branches_` from `begin` on.
  Look Branch(size_t begin, uint32_t note) {
    frames_.push_back({note, begin, begin, branches_.size(), log_.size()});
    return Look::kBranched;
  }

  Rows& rows_;
  const Weight most_;
  const std::vector<Literal> given_;
  TreeLog log_;
  std::vector<Frame> frames_;
  std::vector<Atom> branches_;
  // Since the last report to an interruption.
  Ticks ticks_ = 0;

 private:
  Look Step();
  void LeaveChild();
  void FoldChildIfLarge();

  Context& context_;
  // The current node has yet to be looked at.
  bool is_new_ = true;
  bool is_closed_ = false;
  uint64_t nodes_ = 0;
};

}  // namespace xnfkit::solver::branching
