#include "checker/check/kernel/substitution.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <map>
#include <utility>

#include "common/hash_map.h"
#include "common/stop.h"

namespace xnfkit::check {
namespace {

Effect EffectOfConstant(bool constant) {
  return constant ? Effect::kFalsified : Effect::kSatisfied;
}

// Rows of one class differ in length by less than a factor of two.
size_t LengthClass(RowView row) {
  size_t length = 0;
  for (const Block block : row.blocks()) length += std::popcount(block.bits);
  return std::bit_width(length);
}

using Mentions = FlatHashMap<Column, size_t>;

// Counts this row's mentions too, for the choices to come.
Column LeastMentioned(RowView row, Mentions& mentions) {
  Column best = 0;
  size_t fewest = std::numeric_limits<size_t>::max();
  ForEachColumn(row, [&](Column column) {
    const size_t count = mentions[column]++;
    if (count <= fewest) {
      fewest = count;
      best = column;
    }
  });
  return best;
}

}  // namespace

void Substitution::Widen(size_t column_count) {
  defined_.resize(column_count / 64 + 1);
  place_.resize(column_count);
  set_to_.resize(2 * column_count);
  sum_.Widen(column_count);
}

Effect Substitution::Assume(RowView row) {
  const RowView reduced = Reduce(row);
  if (reduced.blocks().empty()) return EffectOfConstant(reduced.constant());
  const Block last = reduced.blocks().back();
  Define(64 * last.index + 63 - std::countl_zero(last.bits), reduced);
  return Effect::kUnit;
}

// Short rows go first, and one that has grown waits for its new class. Small sums thus merge into
// large ones: on a graph this takes n log n additions where the order of arrival takes n^2.
std::vector<Effect> Substitution::AssumeAll(std::vector<Row> rows) {
  std::vector<Effect> effects(rows.size(), Effect::kUnit);
  Mentions mentions;
  std::map<size_t, std::vector<size_t>> waiting;
  for (size_t i = 0; i < rows.size(); ++i) {
    ForEachColumn(rows[i], [&](Column column) { ++mentions[column]; });
    waiting[LengthClass(rows[i])].push_back(i);
  }
  while (!waiting.empty()) {
    const auto shortest = waiting.extract(waiting.begin());
    for (const size_t i : shortest.mapped()) {
      if (StopRequested()) return effects;
      const Row row = std::move(rows[i]);
      const RowView reduced = Reduce(row);
      if (reduced.blocks().empty()) {
        effects[i] = EffectOfConstant(reduced.constant());
        if (effects[i] == Effect::kFalsified) return effects;
      } else if (const size_t length_class = LengthClass(reduced); length_class > shortest.key()) {
        rows[i].Assign(reduced);
        waiting[length_class].push_back(i);
      } else {
        Define(LeastMentioned(reduced, mentions), reduced);
      }
    }
  }
  return effects;
}

void Substitution::Clear() {
  for (; rank_ > 0; --rank_) {
    const size_t column = definitions_[rank_ - 1].column;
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
                  [&](Column column) { sum_.Add(Block::Of(renumbered[column])); });
    sum_.Take(definition.value.blocks);
    definition.column = renumbered[definition.column];
    Register(place);
  }
}

template <typename Visitor>
void Substitution::ForEachDefinition(RowView row, const Visitor& visit) {
  for (Block block : row.blocks()) {
    for (block.bits &= defined_[block.index]; block.bits != 0; block.bits &= block.bits - 1) {
      visit(definitions_[place_[block.LowestColumn()]]);
    }
  }
}

// `reduced` may be a view of a definition: growing `definitions_` moves no block.
void Substitution::Define(Column column, RowView reduced) {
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
  definition.fresh_at = ++rank_;
}

void Substitution::Register(uint32_t place) {
  const auto& [column, value, fresh_at] = definitions_[place];
  defined_[column / 64] |= Block::Of(column).bits;
  place_[column] = place;
  set_to_[2 * size_t{column} + value.constant] = value.blocks.empty();
}

RowView Substitution::Replace(RowView row) {
  // A lone column, such as a literal, is simply its definition.
  if (row.blocks().size() == 1 && (row.blocks()[0].bits & (row.blocks()[0].bits - 1)) == 0) {
    Definition& definition = definitions_[place_[row.blocks()[0].LowestColumn()]];
    if (!definition.value.blocks.empty()) Refresh(definition);
    return {definition.value.blocks, definition.value.constant != row.constant()};
  }
  ForEachDefinition(row, [&](Definition& definition) {
    if (definition.fresh_at != rank_) Refresh(definition);
  });
  Substitute(row, result_);
  return result_;
}

// Depth first, without recursion. It ends, because a definition depends only on later ones.
void Substitution::Refresh(Definition& definition) {
  stale_.push_back(&definition);
  while (!stale_.empty()) {
    Definition& top = *stale_.back();
    if (top.fresh_at != rank_) {
      const size_t depth = stale_.size();
      bool depends = false;
      ForEachDefinition(top.value, [&](Definition& later) {
        depends = true;
        if (later.fresh_at != rank_) stale_.push_back(&later);
      });
      if (stale_.size() > depth) continue;
      if (depends) Substitute(top.value, top.value);
      top.fresh_at = rank_;
    }
    stale_.pop_back();
  }
}

// The definitions of the row's columns must be fresh. `result` may be the row itself.
void Substitution::Substitute(RowView row, Row& result) {
  bool constant = row.constant();
  for (const Block block : row.blocks())
    sum_.Add({block.index, block.bits & ~defined_[block.index]});
  ForEachDefinition(row, [&](const Definition& definition) {
    for (const Block block : definition.value.blocks) sum_.Add(block);
    constant ^= definition.value.constant;
  });
  sum_.Take(result.blocks);
  result.constant = constant;
}

}  // namespace xnfkit::check
