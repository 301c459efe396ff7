// Finds clauses of high priority without keeping a heap.
#if defined(XNFKIT_PARITY_TOP_CLAUSES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_TOP_CLAUSES_INL_H_
#undef XNFKIT_PARITY_TOP_CLAUSES_INL_H_
#else
#define XNFKIT_PARITY_TOP_CLAUSES_INL_H_
#endif

#include <cstdint>

#include "solver/search/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

// Remembers the best clause of each lane. The first that Pop returns is the best of all; the
// others stand in for the runners-up.
class TopClauses {
 public:
  static constexpr StripTag<float> kTag{};

  HWY_INLINE TopClauses() {
    for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<float>) {
      hn::Store(hn::Set(kTag, kNone), kTag, priorities_ + lane);
      hn::Store(hn::Zero(kIndexTag), kIndexTag, blocks_ + lane);
    }
  }

  // Priorities are not negative.
  HWY_INLINE void Offer(uint32_t block, uint32_t lane, hn::Mask<StripTag<float>> eligible,
                        StripVector<float> priorities) {
    const auto best = hn::Load(kTag, priorities_ + lane);
    const auto better = hn::And(eligible, hn::Gt(priorities, best));
    hn::Store(hn::IfThenElse(better, priorities, best), kTag, priorities_ + lane);
    hn::Store(hn::IfThenElse(hn::RebindMask(kIndexTag, better), hn::Set(kIndexTag, block),
                             hn::Load(kIndexTag, blocks_ + lane)),
              kIndexTag, blocks_ + lane);
  }

  // kNoSlot when none is left.
  HWY_INLINE Slot Pop() {
    auto most = hn::Load(kTag, priorities_);
    for (uint32_t lane = kLanes<float>; lane < kBlockLanes; lane += kLanes<float>) {
      most = hn::Max(most, hn::Load(kTag, priorities_ + lane));
    }
    most = hn::MaxOfLanes(kTag, most);
    if (hn::GetLane(most) == kNone) return kNoSlot;
    for (uint32_t first = 0;; first += kLanes<float>) {
      const auto priorities = hn::Load(kTag, priorities_ + first);
      const uint32_t lanes = BitsOf(kTag, hn::Eq(priorities, most));
      if (lanes == 0) continue;
      hn::Store(hn::IfThenElse(MaskOf(kTag, lanes & -lanes), hn::Set(kTag, kNone), priorities),
                kTag, priorities_ + first);
      const uint32_t lane = first + std::countr_zero(lanes);
      return blocks_[lane] * kBlockLanes + lane;
    }
  }

 private:
  static constexpr StripTag<uint32_t> kIndexTag{};
  static constexpr float kNone = -1;

  alignas(kCacheLineBytes) float priorities_[kBlockLanes];
  alignas(kCacheLineBytes) uint32_t blocks_[kBlockLanes];
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
