// Where each clause lives. Clauses of similar width share a block, one lane each; the i-th rows
// of a block's clauses form a strip, which is what one vector instruction works on.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "solver/search/parity/aligned_vector.h"
#include "solver/search/parity/trail.h"

namespace xnfkit::solver::parity {

inline constexpr uint32_t kBlockLanes = 16;

// Block index * kBlockLanes + lane.
using Slot = uint32_t;
inline constexpr Slot kNoSlot = std::numeric_limits<Slot>::max();

struct Block {
  uint32_t first_strip = 0;
  // Its number of strips. Narrower clauses are padded with zero rows.
  uint32_t width = 0;
  // A bit for each lane in use.
  uint32_t live = 0;
};

class ClauseBlocks {
 public:
  // May append a block, and so strips.
  Slot Place(ClauseRef clause, uint32_t row_count);
  void Release(ClauseRef clause);

  std::span<const Block> blocks() const { return blocks_; }
  const Block& BlockOf(Slot slot) const { return blocks_[slot / kBlockLanes]; }
  uint32_t strip_count() const { return strip_count_; }
  uint32_t live_strip_count() const { return live_strip_count_; }
  // Of the slot's first row in an array of strips; the others follow kBlockLanes apart.
  size_t RowIndex(Slot slot) const {
    return size_t{BlockOf(slot).first_strip} * kBlockLanes + slot % kBlockLanes;
  }

  // kNoSlot for a lemma that serves only as a reason.
  Slot SlotOf(ClauseRef clause) const {
    return clause.value() < slots_.size() ? slots_[clause.value()] : kNoSlot;
  }
  ClauseRef ClauseAt(Slot slot) const { return clauses_[slot]; }

  // By slot, so that the most active clauses can be found with vectors.
  std::span<float> activities() { return activities_; }
  std::span<const float> activities() const { return activities_; }
  // What one use adds to an activity just now.
  float activity_unit() const { return activity_unit_; }
  void set_activity_unit(float unit) { activity_unit_ = unit; }

 private:
  struct WidthClass {
    uint32_t width = 0;
    std::vector<uint32_t> blocks;
    // The blocks before this index are full.
    size_t first_with_room = 0;
  };

  size_t ClassFor(uint32_t row_count);
  bool HasRoom(WidthClass& width_class);
  void AppendBlock(WidthClass& width_class);

  std::vector<Block> blocks_;
  std::vector<WidthClass> classes_;
  std::vector<Slot> slots_;
  std::vector<ClauseRef> clauses_;
  AlignedVector<float> activities_;
  float activity_unit_ = 1;
  uint32_t strip_count_ = 0;
  uint32_t live_strip_count_ = 0;
};

}  // namespace xnfkit::solver::parity
