#include "solver/listing/cells.h"

#include <algorithm>
#include <cassert>
#include <iterator>
#include <utility>

#include "solver/core/cube_tree.h"

namespace xnfkit::solver {
namespace {

// Retired clauses are dropped once they are one in this many.
constexpr size_t kRetiredOneIn = 4;

}  // namespace

Cells::Cells(Driver& driver, std::vector<Lineral> assumptions, std::vector<Lineral> invariants)
    : driver_(driver),
      proof_(driver.context().proof),
      invariants_(std::move(invariants)),
      cube_(std::move(assumptions)) {}

Clause Cells::BlockingClause() const {
  Clause clause;
  for (const Lineral& invariant : invariants_)
    clause.Add({invariant.variables, driver_.model().HoldsInner(invariant)});
  return clause;
}

void Cells::Block(ClauseId id) {
  const Clause clause = BlockingClause();
  // A trace assumes a unit without a hint, but only one that is written as a unit.
  if (invariants_.size() == 1) id = proof_.Add(clause, {&id, 1});
  Blocked blocked{.id = driver_.Block(id, clause), .values = {}};
  if (blocked.id != id) proof_.Delete(id);
  blocked.values.reserve(invariants_.size());
  for (const LineralView lineral : clause) blocked.values.push_back(lineral.negated);
  blocked_.push_back(std::move(blocked));
  if (std::ssize(blocked_) >= driver_.context().options.list_cell) SplitCell();
}

// On the invariant that parts the blocked models most evenly. The half of the last one goes first.
void Cells::SplitCell() {
  std::vector<size_t> ones(invariants_.size());
  for (const Blocked& blocked : blocked_) {
    for (size_t index = 0; index < ones.size(); ++index)
      ones[index] += blocked.values[index] ? 1 : 0;
  }
  const auto smaller_half = [this](size_t count) {
    return std::min(count, blocked_.size() - count);
  };
  const size_t best = std::ranges::max_element(ones, {}, smaller_half) - ones.begin();
  assert(smaller_half(ones[best]) > 0);
  const bool value = blocked_.back().values[best];
  cube_.push_back({invariants_[best].variables, !value});
  Split& split = splits_.emplace_back();
  for (Blocked& blocked : std::exchange(blocked_, {})) {
    (blocked.values[best] == value ? blocked_ : split.waiting).push_back(std::move(blocked));
  }
}

std::optional<FailedAssumptions> Cells::Leave(FailedAssumptions refutation) {
  Retire(blocked_);
  for (; !splits_.empty(); splits_.pop_back(), cube_.pop_back()) {
    Split& split = splits_.back();
    if (refutation.indices.empty() || refutation.indices.back() + 1 < cube_.size()) {
      // It refutes both halves.
      Retire(split.waiting);
      if (split.first_refutation) proof_.Delete(split.first_refutation->lemma);
    } else if (split.first_refutation) {
      refutation = Resolve(*split.first_refutation, refutation);
    } else {
      split.first_refutation = std::move(refutation);
      blocked_ = std::exchange(split.waiting, {});
      cube_.back().negated = !cube_.back().negated;
      ForgetRetired();
      return std::nullopt;
    }
  }
  return refutation;
}

FailedAssumptions Cells::Resolve(const FailedAssumptions& first, const FailedAssumptions& second) {
  FailedAssumptions resolvent;
  std::ranges::set_union(first.indices, second.indices, std::back_inserter(resolvent.indices));
  resolvent.indices.pop_back();
  const std::vector<ClauseId> hints = {first.lemma, second.lemma};
  resolvent.lemma = proof_.Add(NegationOf(cube_, resolvent.indices), hints);
  for (const ClauseId hint : hints) proof_.Delete(hint);
  return resolvent;
}

void Cells::Retire(std::vector<Blocked>& models) {
  for (const Blocked& blocked : models) retired_.push_back(blocked.id);
  models.clear();
}

void Cells::ForgetRetired() {
  if (retired_.size() * kRetiredOneIn < driver_.problem().mark().clauses) return;
  std::ranges::sort(retired_);
  driver_.Forget(retired_);
  for (const ClauseId id : std::exchange(retired_, {})) proof_.Delete(id);
}

}  // namespace xnfkit::solver
