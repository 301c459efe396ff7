// The clauses that a proof has to derive: the negation of the assumptions, or those of cubes.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/proof.h"

namespace xnfkit::check {

// A goal is reached by a valid lemma whose linerals are all among its own.
class Goals {
 public:
  explicit Goals(ClauseList goals);
  // The one goal of a proof under these assumptions; with none, the empty clause.
  explicit Goals(std::span<const Lineral> assumptions);
  Goals(const Goals&) = delete;
  Goals& operator=(const Goals&) = delete;

  // To be called for a RAT lemma before Reach. Such a lemma keeps a model only by flipping its
  // first variable, which may take the model out of a cube. If so, the goals are spoiled: from then
  // on only the empty clause reaches them.
  void NoteRat(ClauseView lemma);
  // Rules out most packed lemmas before they are unpacked.
  bool MayReach(std::span<const PackedLineral> lemma) const;
  // The indices of the goals that `lemma` is the first to reach.
  std::vector<size_t> Reach(ClauseView lemma);

  size_t size() const { return goals_.size(); }
  ClauseView operator[](size_t index) const { return goals_[index]; }
  bool is_reached(size_t index) const { return reached_[index]; }
  bool all_reached() const { return open_count_ == 0; }
  bool has_variables() const { return !variables_.empty(); }
  // Or 0.
  Variable max_variable() const;
  bool spoiled() const { return spoiled_; }

 private:
  // Points into `goals_`.
  using Key = std::pair<absl::Span<const Variable>, bool>;
  static Key KeyOf(LineralView lineral) {
    return {{lineral.variables.data(), lineral.variables.size()}, lineral.negated};
  }

  const ClauseList goals_;
  // For each lineral, the rising indices of the goals that hold it.
  FlatHashMap<Key, std::vector<size_t>> holders_;
  FlatHashSet<PackedLineral> packed_;
  FlatHashSet<Variable> variables_;
  std::vector<bool> reached_;
  size_t open_count_;
  bool spoiled_ = false;
};

}  // namespace xnfkit::check
