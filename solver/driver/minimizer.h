// Looks for ever better models, and now and then tries to raise the lower bound instead. In inner
// variables, but for the objective.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "solver/driver/driver.h"
#include "solver/driver/minimum.h"

namespace xnfkit::solver {

class Minimizer {
 public:
  // The driver is extended, and outlives this.
  Minimizer(Driver& driver, std::shared_ptr<const Objective> objective);
  Minimizer(const Minimizer&) = delete;
  ~Minimizer();

  // These are as for Solver.
  absl::StatusOr<Outcome> Minimize(std::span<const Lineral> assumptions, const Limits& limits,
                                   const std::function<void()>& on_better_model);
  const Costs& costs() const { return costs_; }
  Weight CostOfModel() const;
  void LimitCost(Weight below);
  void WriteLowerBound(ProofWriter& writer) const;

 private:
  // A defined variable that is assumed, and says that the count is at most `most`.
  struct Guard {
    Definition definition;
    Lineral inner;
    Weight most = 0;
  };

  void Begin(std::span<const Lineral> assumptions);
  absl::StatusOr<Outcome> Descend(const Limits& limits);
  absl::StatusOr<Outcome> Probe(const Limits& limits);
  absl::StatusOr<Outcome> SolveUnder(const std::optional<Guard>& guard, bool is_probe,
                                     const Limits& limits);
  void Replace(std::optional<Guard>& guard, std::optional<Weight> most);
  Weight Gap() const;
  bool IsDone() const { return (costs_.upper || limit_) && Gap() == 0; }
  void NoteModel();
  ClauseId LogLimit(ProofLog& proof, Weight below) const;

  Driver& driver_;
  Context& context_ = driver_.context();
  const std::shared_ptr<const Objective> objective_;
  std::vector<ClauseId> relaxations_;
  // The cost is this and the count, if no soft clause is relaxed without need.
  Weight constant_ = 0;
  std::shared_ptr<const Count> count_;
  // The least that LimitCost was given.
  std::optional<Weight> limit_;
  // The proof has the empty clause.
  bool is_refuted_ = false;

  // Of the last call, with the number of clauses and bounds then.
  std::vector<Lineral> assumptions_;
  size_t given_ = 0;
  Costs costs_;
  CountFloor floor_;
  std::optional<Guard> descent_;
  std::optional<Guard> probe_;
  // By how much the next probe is to raise the floor, and the work of the next round.
  Weight rise_ = 1;
  Ticks round_ = 0;
};

}  // namespace xnfkit::solver
