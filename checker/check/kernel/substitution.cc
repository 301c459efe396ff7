#include "checker/check/kernel/substitution.h"

#include <algorithm>
#include <bit>

namespace xnfkit::check {

void Substitution::Widen(size_t column_count) {
  defined_.resize(column_count / 64 + 1);
  place_.resize(column_count);
  set_to_.resize(2 * column_count);
  sum_.Widen(column_count);
}

Effect Substitution::Assume(RowView row) {
  const RowView reduced = Reduce(row);
  if (reduced.blocks().empty()) return reduced.constant() ? Effect::kFalsified : Effect::kSatisfied;
  Define(reduced.blocks().back().HighestColumn(), reduced);
  return Effect::kUnit;
}

void Substitution::Clear() {
  for (; rank_ > 0; --rank_) {
    const size_t column = IndexOf(definitions_[rank_ - 1].column);
    defined_[column / 64] = 0;
    set_to_[2 * column] = set_to_[2 * column + 1] = 0;
  }
}

void Substitution::Renumber(std::span<const Column> renumbered) {
  std::ranges::fill(defined_, 0);
  std::ranges::fill(set_to_, 0);
  for (uint32_t place = 0; place < rank_; ++place) {
    Definition& definition = definitions_[place];
    ForEachColumn(definition.value,
                  [&](Column column) { sum_.Add(Block::Of(renumbered[IndexOf(column)])); });
    sum_.Take(definition.value.blocks);
    definition.column = renumbered[IndexOf(definition.column)];
    Register(place);
  }
}

template <typename Visitor>
void Substitution::ForEachDefinition(RowView row, const Visitor& visit) {
  for (Block block : row.blocks()) {
    for (block.bits &= defined_[block.index]; block.bits != 0; block.bits &= block.bits - 1) {
      visit(definitions_[place_[IndexOf(block.LowestColumn())]]);
    }
  }
}

// `reduced` may be a view of a definition: growing `definitions_` moves no block.
void Substitution::Define(Column column, RowView reduced) {
  assert(IsReduced(reduced) && !IsDefined(column));
  if (rank_ == definitions_.size()) definitions_.emplace_back();
  const Block pivot = Block::Of(column);
  Definition& definition = definitions_[rank_];
  definition.column = column;
  definition.value.constant = reduced.constant();
  definition.value.blocks.clear();
  for (Block block : reduced.blocks()) {
    if (block.index == pivot.index) block.bits ^= pivot.bits;
    if (block.bits != 0) definition.value.blocks.push_back(block);
  }
  Register(static_cast<uint32_t>(rank_));
  // Were the column not in the row, it would now be in its own definition.
  assert(IsReduced(definition.value));
  definition.reduced_at_rank = ++rank_;
}

void Substitution::Register(uint32_t place) {
  const auto& [column, value, reduced_at_rank] = definitions_[place];
  defined_[Block::Of(column).index] |= Block::Of(column).bits;
  place_[IndexOf(column)] = place;
  set_to_[2 * IndexOf(column) + value.constant] = value.blocks.empty();
}

RowView Substitution::Replace(RowView row) {
  // A lone column, such as a literal, is simply its definition.
  if (row.blocks().size() == 1 && (row.blocks()[0].bits & (row.blocks()[0].bits - 1)) == 0) {
    Definition& definition = definitions_[place_[IndexOf(row.blocks()[0].LowestColumn())]];
    if (!definition.value.blocks.empty()) BackSubstitute(definition);
    return {definition.value.blocks, definition.value.constant != row.constant()};
  }
  ForEachDefinition(row, [&](Definition& definition) {
    if (definition.reduced_at_rank != rank_) BackSubstitute(definition);
  });
  Substitute(row, result_);
  return result_;
}

// Depth first, without recursion. It ends, because a definition depends only on later ones.
void Substitution::BackSubstitute(Definition& definition) {
  unreduced_.push_back(&definition);
  while (!unreduced_.empty()) {
    Definition& top = *unreduced_.back();
    if (top.reduced_at_rank != rank_) {
      const size_t depth = unreduced_.size();
      bool depends = false;
      ForEachDefinition(top.value, [&](Definition& later) {
        depends = true;
        if (later.reduced_at_rank != rank_) unreduced_.push_back(&later);
      });
      if (unreduced_.size() > depth) continue;
      if (depends) Substitute(top.value, top.value);
      top.reduced_at_rank = rank_;
    }
    unreduced_.pop_back();
  }
}

// The definitions of the row's columns must be reduced. `result` may be the row itself.
void Substitution::Substitute(RowView row, Row& result) {
  bool constant = row.constant();
  for (const Block block : row.blocks())
    sum_.Add({block.index, block.bits & ~defined_[block.index]});
  ForEachDefinition(row, [&](const Definition& definition) {
    assert(IsReduced(definition.value));
    for (const Block block : definition.value.blocks) sum_.Add(block);
    constant ^= definition.value.constant;
  });
  sum_.Take(result.blocks);
  result.constant = constant;
}

bool Substitution::IsConsistent() const {
  bool consistent = unreduced_.empty();
  size_t set_count = 0;
  for (uint32_t place = 0; place < rank_; ++place) {
    const Definition& definition = definitions_[place];
    const Row& value = definition.value;
    consistent &= IsDefined(definition.column) && place_[IndexOf(definition.column)] == place;
    consistent &= AreCanonical(value.blocks) && definition.reduced_at_rank <= rank_;
    ForEachColumn(value, [&](Column column) {
      if (!IsDefined(column)) return;
      const size_t later = place_[IndexOf(column)];
      consistent &= later > place && later >= definition.reduced_at_rank;
    });
    for (const bool constant : {false, true}) {
      if (!Sets(definition.column, constant)) continue;
      consistent &= value.blocks.empty() && value.constant == constant;
      ++set_count;
    }
  }
  // Nothing is marked but what the definitions account for.
  size_t defined_count = 0;
  for (const uint64_t bits : defined_) defined_count += std::popcount(bits);
  return consistent && defined_count == rank_ &&
         static_cast<size_t>(std::ranges::count(set_to_, 1)) == set_count;
}

}  // namespace xnfkit::check
