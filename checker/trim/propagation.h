// The Boolean side of one step: the gates whose values unit propagation has reached, and the hints
// that took it there.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/trim/gates.h"
#include "checker/trim/replay_types.h"
#include "checker/trim/sums.h"

namespace xnfkit::trim {

class Propagation {
 public:
  Propagation(Gates& gates, Sums& sums) : gates_(gates), sums_(sums) {}

  void Clear();
  // A value that is assumed, or that the last hint has forced.
  void Assign(Fact fact);
  // The same for the next fact in the numbering of Replay.
  void AddFact(Fact fact);
  void AddHint(LineId hint) { hints_.push_back(hint); }

  // Adds hints until `target` is assigned. It is the sum of the facts numbered in `facts`.
  void Reach(Fact target, FactSet facts);

  std::span<const LineId> hints() const { return hints_; }

 private:
  // An assigned gate, and which of the first 64 facts it sums; 0 if that is not tracked.
  struct PartialSum {
    uint64_t facts = 0;
    Fact sum;
  };

  bool IsAssigned(Node node) const {
    return Raw(node) < stamps_.size() && stamps_[node] / 2 == step_;
  }
  bool ValueOf(Node node) const { return stamps_[node] % 2 != 0; }
  // Whether the gate follows from assigned parts by definitions alone; if so, assigns it.
  bool Evaluate(Node node);
  // Fills `terms_` with few assigned gates that have the same sum as `facts`.
  void ChooseTerms(FactSet facts);
  // Terms within one half of the variables are summed first, since joining halves needs no proof.
  PartialSum SumByPlace(std::span<PartialSum> terms);
  // Always adds the two smallest, which keeps the total work to n log n.
  PartialSum SumBySize(std::span<PartialSum> terms);
  PartialSum Add(const PartialSum& a, const PartialSum& b);

  Gates& gates_;
  Sums& sums_;
  // For each node, twice the step in which it was last assigned, plus its value.
  Table<Node, uint64_t> stamps_;
  uint64_t step_ = 0;
  std::vector<Fact> facts_;
  std::vector<PartialSum> partial_sums_;
  std::vector<PartialSum> terms_;
  std::vector<LineId> hints_;
};

}  // namespace xnfkit::trim
