#include "solver/search/branching/tree.h"

#include <utility>

#include "solver/search/branching/costs.h"

namespace xnfkit::solver::branching {
namespace {

// A lemma repeats the rows that it cites, so a small subtree becomes one only if its node has
// gathered many.
constexpr size_t kLemmasInCrowdedNode = 4;
constexpr size_t kSmallSubtreesInLemma = 64;

}  // namespace

Tree::State Tree::Search(Interruption& interruption) {
  const uint64_t nodes_before = nodes_;
  State state = is_closed_ ? State::kClosed : State::kOpen;
  while (state == State::kOpen) {
    const size_t logged = log_.size();
    const Look look = Step();
    ticks_ += cost::kLogNumber * (log_.size() - logged);
    is_new_ = look == Look::kProposal;
    if (is_new_) state = State::kProposal;
    if (look == Look::kClosed) LeaveChild();
    if (is_closed_) state = State::kClosed;
    if (interruption.After(std::exchange(ticks_, 0))) break;
  }
  context_.statistics.branching_nodes += nodes_ - nodes_before;
  return state;
}

Tree::Look Tree::Step() {
  if (!is_new_) {
    Frame& frame = frames_.back();
    if (frame.next == frame.end) {
      CloseBranched(frame.note, std::span(branches_).subspan(frame.begin));
      branches_.resize(frame.begin);
      frames_.pop_back();
      return Look::kClosed;
    }
    log_.Case(LiteralOf(branches_[frame.next]));
    frame.child_start = log_.size();
    Flip(branches_[frame.next], true);
  }
  ++nodes_;
  return Visit();
}

void Tree::LeaveChild() {
  is_closed_ = frames_.empty();
  if (is_closed_) return;
  FoldChildIfLarge();
  Flip(branches_[frames_.back().next++], false);
}

void Tree::FoldChildIfLarge() {
  const Frame& parent = frames_.back();
  const auto large = static_cast<size_t>(context_.options.tree_numbers);
  const size_t size = log_.size() - parent.child_start;
  const bool is_crowded = log_.size() - parent.start > kLemmasInCrowdedNode * large;
  if (size <= (is_crowded ? large / kSmallSubtreesInLemma : large)) return;
  std::vector<Literal> path = given_;
  for (const Frame& frame : frames_) {
    for (size_t index = frame.begin; index <= frame.next; ++index)
      path.push_back(LiteralOf(branches_[index], index < frame.next));
  }
  log_.Fold(parent.child_start, path);
}

}  // namespace xnfkit::solver::branching
