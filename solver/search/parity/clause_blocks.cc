#include "solver/search/parity/clause_blocks.h"

#include <bit>
#include <cassert>

namespace xnfkit::solver::parity {
namespace {

constexpr uint32_t kFullBlock = (1U << kBlockLanes) - 1;
// Input clauses are mostly this narrow, and get blocks without padding.
constexpr uint32_t kMaxExactWidth = 6;

// 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, ...
uint32_t NextWidth(uint32_t width) {
  if (width < kMaxExactWidth) return width + 1;
  return std::has_single_bit(width) ? width + width / 2 : std::bit_ceil(width);
}

}  // namespace

size_t ClauseBlocks::ClassFor(uint32_t row_count) {
  for (size_t index = 0;; ++index) {
    if (index == classes_.size()) {
      const uint32_t width = index == 0 ? 2 : NextWidth(classes_.back().width);
      classes_.emplace_back().width = width;
    }
    if (classes_[index].width >= row_count) return index;
  }
}

bool ClauseBlocks::HasRoom(WidthClass& width_class) {
  size_t& index = width_class.first_with_room;
  while (index < width_class.blocks.size() &&
         blocks_[width_class.blocks[index]].live == kFullBlock) {
    ++index;
  }
  return index < width_class.blocks.size();
}

void ClauseBlocks::AppendBlock(WidthClass& width_class) {
  width_class.blocks.push_back(static_cast<uint32_t>(blocks_.size()));
  blocks_.push_back({.first_strip = strip_count_, .width = width_class.width});
  strip_count_ += width_class.width;
  clauses_.resize(blocks_.size() * kBlockLanes, kNoClause);
  activities_.resize(clauses_.size());
}

// The earliest block with room is filled first, so that later ones drain as clauses are deleted.
Slot ClauseBlocks::Place(ClauseRef clause, uint32_t row_count) {
  WidthClass& width_class = classes_[ClassFor(row_count)];
  assert(SlotOf(clause) == kNoSlot);
  if (!HasRoom(width_class)) AppendBlock(width_class);
  const uint32_t index = width_class.blocks[width_class.first_with_room];
  Block& block = blocks_[index];
  if (block.live == 0) live_strip_count_ += block.width;
  const uint32_t lane = std::countr_one(block.live);
  block.live |= 1U << lane;

  const Slot slot = index * kBlockLanes + lane;
  if (clause.value() >= slots_.size()) slots_.resize(clause.value() + 1, kNoSlot);
  slots_[clause.value()] = slot;
  clauses_[slot] = clause;
  activities_[slot] = 0;
  return slot;
}

void ClauseBlocks::Release(ClauseRef clause) {
  assert(SlotOf(clause) != kNoSlot);
  const Slot slot = slots_[clause.value()];
  Block& block = blocks_[slot / kBlockLanes];
  block.live &= ~(1U << slot % kBlockLanes);
  if (block.live == 0) live_strip_count_ -= block.width;
  classes_[ClassFor(block.width)].first_with_room = 0;
  slots_[clause.value()] = kNoSlot;
  clauses_[slot] = kNoClause;
}

}  // namespace xnfkit::solver::parity
