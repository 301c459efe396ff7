// A lower bound on the weight that violated rows still need. Each such row needs one of its open
// atoms. It gets a multiplier, such that those of an atom's rows add up to no more than its weight,
// and the bound is the sum of all multipliers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/sequences.h"
#include "solver/search/branching/tree.h"

namespace xnfkit::solver::branching {

class Packing {
 public:
  // `members` has each row's positive atoms, and `values` a value for each weight. All three
  // outlive this. No atom is in more than `degree` parities.
  Packing(const Sequences<Atom>& members, const std::vector<Value>& values,
          std::span<const Weight> weights, size_t degree);

  // Whether the rows need more than `slack`. If so, the sum that shows it is in `terms` and
  // `limit_multiplier`. If not, `shortest` is the row with fewest open atoms.
  bool Exceeds(std::span<const RowIndex> violated, bool are_parities, Weight slack);

  std::span<const RowTerm> terms() const { return terms_; }
  uint64_t limit_multiplier() const { return limit_multiplier_; }
  RowIndex shortest() const { return shortest_; }
  // Appends the open atoms of that row, in the order to try them.
  void ListBranches(std::vector<Atom>& branches) const;
  Weight lightest() const { return lightest_; }
  // Since the last call.
  size_t TakeScanned() { return std::exchange(scanned_, 0); }

 private:
  bool ExceedsByDegree(std::span<const RowIndex> violated, Weight slack);
  bool ListOpenAtoms(std::span<const RowIndex> violated);
  bool Pack(std::span<const RowIndex> violated, Weight slack);
  std::span<const Atom> OpenAtomsOf(size_t index) const {
    return {open_.data() + starts_[index], open_.data() + starts_[index + 1]};
  }

  const Sequences<Atom>& members_;
  const std::vector<Value>& values_;
  const size_t degree_;
  Weight lightest_ = kMaxTotalWeight;
  Weight heaviest_ = 0;
  // Multipliers count in parts of a weight.
  uint64_t parts_ = 1;
  std::vector<uint64_t> capacities_;
  // With equal weights, by the number of an atom's violated rows: what each can have.
  std::vector<uint64_t> shares_;

  // The open atoms of the violated rows, one row after the other.
  std::vector<Atom> open_;
  std::vector<uint32_t> starts_;
  // By atom, and 0 for those not in `open_`: how many of those rows it is in.
  std::vector<uint32_t> covers_;
  std::vector<uint64_t> loads_;

  std::vector<RowTerm> terms_;
  uint64_t limit_multiplier_ = 0;
  RowIndex shortest_ = 0;
  size_t shortest_index_ = 0;
  size_t open_count_ = 0;
  size_t scanned_ = 0;
};

}  // namespace xnfkit::solver::branching
