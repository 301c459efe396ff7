// Keeps the number of blocking clauses small. The search works in one cell, a cube of invariants,
// at a time. A cell that has many blocked models is split, and one that has no further model is
// left for good, so that its blocking clauses can go. Inner variables throughout.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "solver/driver/driver.h"

namespace xnfkit::solver {

class Cells {
 public:
  Cells(Driver& driver, std::vector<Lineral> assumptions, std::vector<Lineral> invariants);

  // The user's assumptions, then those of the current cell.
  std::span<const Lineral> cube() const { return cube_; }
  // Says that an invariant differs from the driver's model.
  Clause BlockingClause() const;
  // Excludes that model by BlockingClause(), which the proof knows as `id`.
  void Block(ClauseId id);
  // Takes the refutation of the current cell, and moves on to the next. After the last, returns
  // the refutation of the user's assumptions.
  std::optional<FailedAssumptions> Leave(FailedAssumptions refutation);

 private:
  struct Blocked {
    ClauseId id = 0;
    // By invariant.
    std::vector<bool> values;
  };
  // There is one for each lineral of the cube that is not the user's.
  struct Split {
    // While the first half is searched, the blocked models of the second.
    std::vector<Blocked> waiting;
    // Afterwards.
    std::optional<FailedAssumptions> first_refutation;
  };

  void SplitCell();
  FailedAssumptions Resolve(const FailedAssumptions& first, const FailedAssumptions& second);
  void Retire(std::vector<Blocked>& models);
  void ForgetRetired();

  Driver& driver_;
  ProofLog& proof_;
  const std::vector<Lineral> invariants_;
  std::vector<Lineral> cube_;
  std::vector<Split> splits_;
  // In the current cell.
  std::vector<Blocked> blocked_;
  // Of the cells that were left. They wait until they are worth a pass over the formula.
  std::vector<ClauseId> retired_;
};

}  // namespace xnfkit::solver
