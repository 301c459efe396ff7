// The rows of all clauses, a word each, and the sweep that changes their basis and finds units.
#if defined(XNFKIT_PARITY_WORD_STRIPS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_WORD_STRIPS_INL_H_
#undef XNFKIT_PARITY_WORD_STRIPS_INL_H_
#else
#define XNFKIT_PARITY_WORD_STRIPS_INL_H_
#endif

#include <algorithm>
#include <array>
#include <vector>

#include "solver/core/context.h"
#include "solver/search/parity/costs.h"
#include "solver/search/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

// Rows that have `bit` get `addend`, which lacks it: so a pivot is its own inverse.
template <typename Word>
struct Pivot {
  Word bit;
  Word addend;

  HWY_INLINE Word operator()(Word row) const { return (row & bit) != 0 ? row ^ addend : row; }
};

// A clause whose reduced rows are all 0 or `row`.
template <typename Word>
struct ForcingClause {
  Slot slot;
  Word row;
};

template <typename Word>
class WordStrips {
 public:
  explicit WordStrips(const ClauseBlocks& blocks) : blocks_(blocks) {}

  const Word* data() const { return strips_.data(); }

  // Rows are read and written in the basis of the last sweep.
  HWY_INLINE void Write(Slot slot, std::span<const Word> rows) {
    strips_.resize(size_t{blocks_.strip_count()} * kBlockLanes);
    Word* next = &strips_[blocks_.RowIndex(slot)];
    const uint32_t width = blocks_.BlockOf(slot).width;
    for (uint32_t i = 0; i < width; ++i) next[i * kBlockLanes] = i < rows.size() ? rows[i] : 0;
  }
  HWY_INLINE Word Read(Slot slot, uint32_t row) const {
    return strips_[blocks_.RowIndex(slot) + row * kBlockLanes];
  }

  // Applies the pivots in order, several in each pass over the rows. Returns the clauses that then
  // force something, given the bits that are still free.
  std::span<const ForcingClause<Word>> Sweep(std::span<const Pivot<Word>> pivots, Word free,
                                             Ticks& ticks) {
    forcing_.resize(blocks_.blocks().size() * kBlockLanes);
    ticks += cost::Sweep(blocks_.live_strip_count(), pivots.size(), sizeof(Word));
    for (; pivots.size() > kMaxFused; pivots = pivots.subspan(kMaxFused)) {
      Pass<kMaxFused, false>(pivots.data(), free);
    }
    return {forcing_.data(), (this->*kFinalPasses[pivots.size()])(pivots.data(), free)};
  }

 private:
  using Vector = StripVector<Word>;
  static constexpr StripTag<Word> kTag{};
  // Each pivot of a pass takes two of AVX2's 16 vector registers.
  static constexpr size_t kMaxFused = 6;

  template <size_t kPivots, bool kScan>
  size_t Pass(const Pivot<Word>* pivots, Word free) {
    std::array<Vector, kPivots> bits;
    std::array<Vector, kPivots> addends;
    HWY_UNROLL(8)
    for (size_t i = 0; i != kPivots; ++i) {
      bits[i] = hn::Set(kTag, pivots[i].bit);
      addends[i] = hn::Set(kTag, pivots[i].addend);
    }
    const Vector free_bits = hn::Set(kTag, free);
    Word* const strips = strips_.data();
    ForcingClause<Word>* next = forcing_.data();
    Slot first_slot = 0;
    for (const Block block : blocks_.blocks()) {
      for (uint32_t lane = 0; lane < kBlockLanes && block.live >> lane != 0; lane += kLanes<Word>) {
        Word* rows = strips + size_t{block.first_strip} * kBlockLanes + lane;
        RowRange<Word> range;
        for (uint32_t row = 0; row < block.width; ++row, rows += kBlockLanes) {
          Vector changed = hn::Load(kTag, rows);
          HWY_UNROLL(8)
          for (size_t i = 0; i != kPivots; ++i)
            changed = AddWhere(changed, bits[i], changed, addends[i]);
          hn::Store(changed, kTag, rows);
          if constexpr (kScan) range.Add(hn::And(changed, free_bits));
        }
        if constexpr (kScan) next = Report(range, block.live >> lane, first_slot + lane, next);
      }
      first_slot += kBlockLanes;
    }
    return next - forcing_.data();
  }

  static HWY_INLINE ForcingClause<Word>* Report(const RowRange<Word>& range, uint32_t live,
                                                Slot first_slot, ForcingClause<Word>* next) {
    uint32_t lanes = range.Forcing() & live;
    if (lanes == 0) return next;
    alignas(kCacheLineBytes) Word rows[kLanes<Word>];
    hn::Store(range.max(), kTag, rows);
    for (; lanes != 0; lanes &= lanes - 1) {
      const uint32_t lane = std::countr_zero(lanes);
      *next++ = {first_slot + lane, rows[lane]};
    }
    return next;
  }

  static constexpr std::array kFinalPasses = {
      &WordStrips::Pass<0, true>, &WordStrips::Pass<1, true>, &WordStrips::Pass<2, true>,
      &WordStrips::Pass<3, true>, &WordStrips::Pass<4, true>, &WordStrips::Pass<5, true>,
      &WordStrips::Pass<6, true>};

  const ClauseBlocks& blocks_;
  AlignedVector<Word> strips_;
  std::vector<ForcingClause<Word>> forcing_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
