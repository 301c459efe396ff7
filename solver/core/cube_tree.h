// A case distinction on linerals, and the proof that its cases cover everything.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "formats/clause.h"
#include "solver/core/results.h"

namespace xnfkit::solver {

// A conjunction.
using Cube = std::vector<Lineral>;

Clause NegationOf(const Cube& cube);
// Of the linerals at `indices`.
Clause NegationOf(const Cube& cube, std::span<const size_t> indices);

class CubeTree {
 public:
  using Node = size_t;
  // The cube that the tree starts from.
  static constexpr Node kRoot = 0;
  // Adds a step to the proof and returns its id.
  using LogStep = std::function<ClauseId(ClauseView lemma, std::span<const ClauseId> hints)>;

  explicit CubeTree(LogStep log_step, Cube root = {})
      : log_step_(std::move(log_step)), root_(std::move(root)) {}

  // The cases in which `lineral` is true and false.
  std::array<Node, 2> Split(Node leaf, const Lineral& lineral);
  Cube CubeOf(Node node) const;

  // Also refutes the ancestors for which that settles it. The indices are those of the node's cube.
  void Refute(Node node, FailedAssumptions refutation);
  // Itself or through an ancestor.
  bool IsRefuted(Node node) const;
  const std::optional<FailedAssumptions>& root_refutation() const {
    return cases_[kRoot].refutation;
  }

 private:
  struct Case {
    Node parent = kRoot;
    Node sibling = kRoot;
    // What it adds to its parent's cube.
    Lineral lineral;
    std::optional<FailedAssumptions> refutation;
  };

  FailedAssumptions Resolve(Node node, const FailedAssumptions& own,
                            const FailedAssumptions& other) const;

  LogStep log_step_;
  Cube root_;
  std::vector<Case> cases_ = std::vector<Case>(1);
};

}  // namespace xnfkit::solver
