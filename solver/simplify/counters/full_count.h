// Proves that a tree of tallies with steps of 1 counts all of its terms: if enough of them are
// true, the root's last output is. Everything here is in the user's variables.
#pragma once

#include <functional>
#include <vector>

#include "solver/simplify/counters/tally.h"

namespace xnfkit::solver {

class FullCount {
 public:
  FullCount(Context& context, Weight cap) : proof_(context.proof), cap_(cap) {}

  // For each inner node, children first.
  void Note(TallySum& sum, const Tally& left, const Tally& right);

  // Logs `lemma`, which holds the root's last output. `add_premise` adds the terms by which the
  // count is at least the cap when the rest of the lemma is false.
  ClauseId Prove(ClauseView lemma, const std::function<void(TreeStep&)>& add_premise);

 private:
  ProofLog& proof_;
  const Weight cap_;
  std::vector<TallySum::NoLoss> nodes_;
  // Each says that a node is at the cap if its child is.
  std::vector<ClauseId> carries_;
};

}  // namespace xnfkit::solver
