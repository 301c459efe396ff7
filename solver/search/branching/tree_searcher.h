// What the two kinds of branch and bound share. It keeps the rows and a tree in step with the
// problem, has the tree's proposals tested, and turns a closed tree into an answer or a floor.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/search/boolean/proposer.h"
#include "solver/search/branching/parity_gap.h"
#include "solver/search/branching/tree.h"
#include "solver/search/trial.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver::branching {

class TreeSearcher : public Proposer {
 public:
  Outlook Assess() override;
  SearchProgress progress() const override;

  Outcome Search(Ticks budget) override;
  Assignment Model() const override;
  const FailedAssumptions& failed_assumptions() const override { return failed_; }

  void Assume(std::span<const Lineral> assumptions) override;
  void AddClause(ClauseId id, ClauseView clause) override;
  void Forget(std::span<const ClauseId> ids) override;
  Findings TakeFindings() override;
  std::optional<Lineral> SuggestSplit() override;

 protected:
  // What the problem now asks: null, or a count and the most that it may be.
  struct Demand {
    std::shared_ptr<const Count> count;
    Weight most = 0;
  };

  // `first_prior` holds until it has listed the rows of a count.
  TreeSearcher(Context& context, Simplifier& simplifier, double first_prior)
      : Proposer(context, simplifier.problem()),
        simplifier_(simplifier),
        first_prior_(first_prior) {}

  // These are called once the rows are listed.
  virtual void StudyRows() {}
  virtual Outlook AssessTree(Weight most) const = 0;
  // Null if it is interrupted.
  virtual std::unique_ptr<Tree> Plant(const Quest& quest) = 0;

  Demand CurrentDemand() const;
  // Such a search sees too little of the problem to promise anything.
  bool WaitsForTester() const { return 2 * test_ticks_ > ticks_; }
  bool HasTreeFor(Weight most) const;
  // A tree that only raises a floor is not the last.
  bool HasLastTree() const { return tree_ && tree_most_ == CurrentDemand().most; }
  double TicksLeftInTree() const;
  // The ones that the next tree may have.
  size_t OnesInNextTree(Weight most) const { return BelowGap(NextLimit(most)) / lightest_; }

  std::shared_ptr<const Count> count_;
  std::optional<Rows> rows_;
  size_t parities_ = 0;
  std::optional<ParityGaps> gaps_;
  // By default they are used once a tree has cost as much as their proof.
  bool uses_gaps_ = false;
  std::unique_ptr<Tree> tree_;
  Ticks tree_ticks_ = 0;

 private:
  void DropTree();
  void DropRows();
  bool DoRowsFitAssumptions() const;
  void ListRows(const Demand& demand);
  Weight BelowGap(Weight most) const { return gaps_ && uses_gaps_ ? gaps_->Lower(most) : most; }
  Weight NextLimit(Weight most) const;
  void PlantTree(Weight most);
  Outcome TestProposal(Ticks budget);
  Outcome Conclude(Weight most);
  void BridgeGap(Definition& within, ClauseId& lemma);

  ProofLog& proof_ = context_.proof;
  Simplifier& simplifier_;
  const double first_prior_;
  std::vector<Lineral> assumptions_;
  // Without the one defined variable among them: the guard of a goal's limit, which changes with
  // each model while the tree stays.
  std::vector<Lineral> assumed_;
  // They contradict each other or the units, as any searcher will see.
  bool is_pointless_ = false;
  Trial trial_;

  Weight lightest_ = 0;
  // What the tree is to refute. Its own limit may be below that by a gap.
  Weight tree_most_ = 0;

  // For a goal: by how much the next tree is to raise the floor, the size of the last, and its
  // result.
  Weight rise_ = 0;
  uint64_t last_nodes_ = 0;
  std::optional<CountFloor> floor_;

  // On proposals that gave no model.
  Ticks test_ticks_ = 0;
  FailedAssumptions failed_;
};

}  // namespace xnfkit::solver::branching
