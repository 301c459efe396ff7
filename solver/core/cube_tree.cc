#include "solver/core/cube_tree.h"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "solver/core/linerals.h"

namespace xnfkit::solver {

Clause NegationOf(const Cube& cube) {
  Clause clause;
  for (const Lineral& lineral : cube) clause.Add(NegationOf(lineral));
  return clause;
}

Clause NegationOf(const Cube& cube, std::span<const size_t> indices) {
  Clause clause;
  for (size_t index : indices) clause.Add(NegationOf(cube[index]));
  return clause;
}

std::array<CubeTree::Node, 2> CubeTree::Split(Node leaf, const Lineral& lineral) {
  const Node first = cases_.size();
  cases_.push_back({leaf, first + 1, lineral, std::nullopt});
  cases_.push_back({leaf, first, CopyOf(NegationOf(lineral)), std::nullopt});
  return {first, first + 1};
}

Cube CubeTree::CubeOf(Node node) const {
  Cube cube;
  for (; node != kRoot; node = cases_[node].parent) cube.push_back(cases_[node].lineral);
  cube.insert(cube.end(), root_.rbegin(), root_.rend());
  std::ranges::reverse(cube);
  return cube;
}

bool CubeTree::IsRefuted(Node node) const {
  while (node != kRoot && !cases_[node].refutation) node = cases_[node].parent;
  return cases_[node].refutation.has_value();
}

void CubeTree::Refute(Node node, FailedAssumptions refutation) {
  assert(std::ranges::is_sorted(refutation.indices));
  assert(refutation.indices.empty() || refutation.indices.back() < CubeOf(node).size());
  if (IsRefuted(node)) return;
  for (size_t depth = CubeOf(node).size(); node != kRoot; --depth, node = cases_[node].parent) {
    cases_[node].refutation = refutation;
    // A refutation that does not use the last lineral serves the parent as it is.
    if (refutation.indices.empty() || refutation.indices.back() + 1 < depth) continue;
    const std::optional<FailedAssumptions>& other = cases_[cases_[node].sibling].refutation;
    if (!other) return;
    refutation = Resolve(node, refutation, *other);
  }
  cases_[kRoot].refutation = std::move(refutation);
}

// Under the parent's cube one lemma makes the split lineral false, and the other makes it true.
FailedAssumptions CubeTree::Resolve(Node node, const FailedAssumptions& own,
                                    const FailedAssumptions& other) const {
  FailedAssumptions resolvent;
  std::ranges::set_union(own.indices, other.indices, std::back_inserter(resolvent.indices));
  resolvent.indices.pop_back();
  std::vector<ClauseId> hints;
  const Cube cube = CubeOf(node);
  if (!IsUnit(NegationOf(cube, own.indices))) hints.push_back(own.lemma);
  if (!IsUnit(NegationOf(CubeOf(cases_[node].sibling), other.indices)))
    hints.push_back(other.lemma);
  resolvent.lemma = log_step_(NegationOf(cube, resolvent.indices), hints);
  return resolvent;
}

}  // namespace xnfkit::solver
