#include "solver/simplify/counters/full_count.h"

#include <algorithm>

namespace xnfkit::solver {

void FullCount::Note(TallySum& sum, const Tally& left, const Tally& right) {
  if (!proof_.is_written()) return;
  nodes_.push_back(sum.ProveNoLoss());
  if (left.size() == cap_) carries_.push_back(sum.Up(cap_, 0).id);
  if (right.size() == cap_) carries_.push_back(sum.Up(0, cap_).id);
}

// The readings of the inner nodes cancel in the sum of all claims.
ClauseId FullCount::Prove(ClauseView lemma, const std::function<void(TreeStep&)>& add_premise) {
  if (!proof_.is_written()) return proof_.TakeIds();
  Clause given_claims(lemma);
  for (const TallySum::NoLoss& node : nodes_) given_claims.Add(node.claim.fails());
  TreeStep step(given_claims);
  add_premise(step);
  for (const TallySum::NoLoss& node : nodes_) step.Add(step.Cite(node.claim.id));
  step.Close();

  std::vector<ClauseId> hints(carries_.rbegin(), carries_.rend());
  for (const TallySum::NoLoss& node : nodes_) {
    if (node.at_cap) hints.push_back(node.lemma);
  }
  hints.push_back(step.Log(proof_));
  const ClauseId id = proof_.AddOuter(lemma, hints);
  for (const ClauseId hint : hints) proof_.Delete(hint);
  for (const TallySum::NoLoss& node : nodes_) proof_.Delete(node.claim.id);
  return id;
}

}  // namespace xnfkit::solver
