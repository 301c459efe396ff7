// The rule for a tree: its lemma, its readings and its nodes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checker/check/extended/flaw.h"
#include "checker/check/extended/sums.h"
#include "formats/proof.h"
#include "formats/weights.h"

namespace xnfkit::check {

// What an input, a limit or a definition makes live.
struct LiveBound {
  Bound bound;
  // Unless it is 0, the bound need not hold, and this variable says whether it does.
  Variable defined = 0;
};

// What an id names: a clause as it was written, unless `bound` is set.
struct Cited {
  const LiveBound* bound = nullptr;
  Clause clause = {};
};

// One object serves tree after tree, so that its tables are allocated once.
class TreeRule {
 public:
  // `cited` has an entry for each of the step's ids. Fails if a stop is requested.
  std::optional<Flaw> Check(const ExtendedStepView& step, std::span<const Cited> cited);

  // Of the last tree, which was valid.
  const Clause& lemma() const { return lemma_; }
  // Of all trees so far.
  uint64_t node_count() const { return node_count_; }

 private:
  struct Level {
    Literal literal;
    // How many values were given before it.
    size_t value_count;
  };

  bool FalsifyLemma(size_t length);
  std::optional<Flaw> ReadPremise(const Cited& cited);
  void AddSide(const LiveBound& live, bool negated);
  std::optional<Flaw> ReadParity(ClauseView clause, uint64_t length);
  std::optional<Flaw> FollowNodes();
  std::optional<Flaw> OpenCase(uint64_t literal);
  std::optional<Flaw> CheckSum(uint64_t length);

  size_t numbers_left() const { return numbers_.size() - next_; }
  bool IsInTable(uint64_t literal) const { return literal / 2 < table_.size(); }
  Literal LiteralAt(uint64_t literal) const {
    return literal % 2 == 0 ? table_literals_[literal / 2]
                            : NegationOf(table_literals_[literal / 2]);
  }

  Sums sums_;
  std::vector<LineralView> table_;
  std::vector<Literal> table_literals_;
  std::span<const uint64_t> numbers_;
  size_t next_ = 0;
  std::vector<Level> levels_;
  std::vector<Variable> parity_variables_;
  Clause lemma_;
  uint64_t node_count_ = 0;
};

}  // namespace xnfkit::check
