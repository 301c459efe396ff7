#include "checker/trim/sparse_replay.h"

#include <algorithm>
#include <cassert>

namespace xnfkit::trim {

// Facts are independent, so there are fewer of them than columns.
SparseReplay::SparseReplay(size_t column_count)
    : masks_((column_count + 63) / 64), definitions_(column_count), derivations_(column_count) {
  sum_.Reserve(column_count);
}

bool SparseReplay::Assume(const Rows& lemma) {
  for (const Column pivot : pivots_) masks_[BlockOf(pivot)] = {};
  pivots_.clear();
  rest_count_ = 0;
  derivations_.Clear();
  assumed_rows_.clear();
  hint_count_ = 0;
  uint32_t position = 0;
  for (const Row row : lemma) {
    const Row reduced = Reduce(row);
    if (!reduced.blocks.empty()) {
      AddFact(reduced, Derivations::Kind::kAssumedFact);
      assumed_rows_.push_back(position);
    } else if (reduced.parity) {
      return false;
    } else {
      derivations_.DropSummands();
    }
    ++position;
  }
  return true;
}

HintEffect SparseReplay::Propagate(const Rows& hint) {
  Row first_open;
  last_hint_.clear();
  for (const Row row : hint) {
    const Row reduced = Reduce(row);
    const bool open = !reduced.blocks.empty();
    if (!open && reduced.parity) return Abandon(HintEffect::kSatisfied);
    if (open && first_open.blocks.empty()) {
      first_open = reduced;
      // The next reduction would overwrite it.
      if (reduced.blocks.data() == reduced_.data()) open_blocks_.swap(reduced_);
      derivations_.TakeSummands(open_summands_);
      last_hint_.push_back({Premise::State::kFirstOpen, {}});
      continue;
    }
    if (open) {
      if (reduced != first_open) {
        return Abandon(IsSatisfied(hint) ? HintEffect::kSatisfied : HintEffect::kOpen);
      }
      derivations_.AddSummands(open_summands_);
    }
    last_hint_.push_back({open ? Premise::State::kOpen : Premise::State::kClosed,
                          derivations_.Close(Derivations::Kind::kPremise)});
  }
  ++hint_count_;
  if (first_open.blocks.empty()) return HintEffect::kConflict;
  derivations_.AddSummands(open_summands_);
  AddFact(first_open.Negation(), first_open.IsLiteral() ? Derivations::Kind::kPropagatedValue
                                                        : Derivations::Kind::kPropagatedEquation);
  return HintEffect::kUnit;
}

RowReason SparseReplay::ReasonFor(size_t row) {
  const Premise& premise = last_hint_[row];
  if (premise.state == Premise::State::kFirstOpen) return {{}, true};
  return {derivations_.FactsOf(premise.derivation), premise.state == Premise::State::kOpen};
}

inline Row SparseReplay::Reduce(const Row& row) {
  // The common case in any step, and the only one in a Boolean step.
  if (row.IsLiteral()) {
    const Block& block = row.blocks[0];
    const Masks& masks = masks_[block.index];
    if ((block.bits & masks.pivots) == 0) return row;
    if ((block.bits & masks.fixed) != 0) {
      const Definition& definition = definitions_[LowestOf(block)];
      derivations_.AddSummand(definition.derivation);
      return {{}, row.parity != definition.parity};
    }
  }
  PushStalePivots(row.blocks);
  if (!stale_.empty()) UpdateStalePivots();
  return Substitute(row);
}

Row SparseReplay::Substitute(const Row& row) {
  bool parity = row.parity;
  for (const Block& block : row.blocks) {
    const Masks masks = masks_[block.index];
    if (const uint64_t free = block.bits & ~masks.pivots) sum_.Add(Block{free, block.index, 0});
    ForEachColumn(Block{block.bits & masks.pivots, block.index, 0}, [&](Column pivot) {
      const Definition& definition = definitions_[pivot];
      derivations_.AddSummand(definition.derivation);
      parity ^= definition.parity;
      if ((masks.fixed & BitOf(pivot)) != 0) return;
      assert(rests_[definition.rest].reduced_at == pivots_.size());
      sum_.Add(rests_[definition.rest].blocks);
    });
  }
  sum_.Take(reduced_);
  return {reduced_, parity};
}

void SparseReplay::PushStalePivots(std::span<const Block> blocks) {
  for (const Block& block : blocks) {
    const Masks masks = masks_[block.index];
    ForEachColumn(Block{block.bits & masks.pivots & ~masks.fixed, block.index, 0},
                  [&](Column pivot) {
                    if (rests_[definitions_[pivot].rest].reduced_at != pivots_.size()) {
                      stale_.push_back(pivot);
                    }
                  });
  }
}

// A rest holds only later pivots, so the search ends. It may be as deep as the step is long.
void SparseReplay::UpdateStalePivots() {
  const auto holds_pivot = [this](const Block& block) {
    return (block.bits & masks_[block.index].pivots) != 0;
  };
  while (!stale_.empty()) {
    const Column pivot = stale_.back();
    Definition& definition = definitions_[pivot];
    Rest& rest = rests_[definition.rest];
    if (rest.reduced_at != pivots_.size() && std::ranges::any_of(rest.blocks, holds_pivot)) {
      const size_t depth = stale_.size();
      PushStalePivots(rest.blocks);
      if (stale_.size() > depth) continue;
      derivations_.AddSummand(definition.derivation);
      definition.parity = Substitute({rest.blocks, definition.parity}).parity;
      definition.derivation = derivations_.Close(Derivations::Kind::kBasisRow);
      rest.blocks.swap(reduced_);
      if (rest.blocks.empty()) masks_[BlockOf(pivot)].fixed |= BitOf(pivot);
    }
    rest.reduced_at = pivots_.size();
    stale_.pop_back();
  }
}

void SparseReplay::AddFact(const Row& reduced, Derivations::Kind kind) {
  const Column pivot = reduced.Highest();
  Masks& masks = masks_[BlockOf(pivot)];
  assert((masks.pivots & BitOf(pivot)) == 0);
  masks.pivots |= BitOf(pivot);
  pivots_.push_back(pivot);
  definitions_[pivot] = {derivations_.Close(kind), rest_count_, reduced.parity};
  if (reduced.IsLiteral()) {
    masks.fixed |= BitOf(pivot);
    return;
  }
  if (rest_count_ == rests_.size()) rests_.emplace_back();
  Rest& rest = rests_[rest_count_++];
  rest.blocks.assign(reduced.blocks.begin(), reduced.blocks.end());
  rest.blocks.back().bits ^= BitOf(pivot);
  if (rest.blocks.back().bits == 0) rest.blocks.pop_back();
  rest.reduced_at = pivots_.size();
}

HintEffect SparseReplay::Abandon(HintEffect effect) {
  derivations_.DropSummands();
  for (const Premise& premise : last_hint_) {
    if (premise.state != Premise::State::kFirstOpen) derivations_.Abandon(premise.derivation);
  }
  return effect;
}

// A hint may be true under the facts although none of its linerals is.
bool SparseReplay::IsSatisfied(const Rows& hint) {
  if (!open_rows_) open_rows_.emplace(definitions_.size());
  open_rows_->Truncate(0);
  for (const Row row : hint) {
    derivations_.DropSummands();
    const Row reduced = open_rows_->Reduce(Reduce(row));
    if (!reduced.blocks.empty()) {
      open_rows_->Append(reduced, reduced.Highest());
    } else if (reduced.parity) {
      return true;
    }
  }
  return false;
}

}  // namespace xnfkit::trim
