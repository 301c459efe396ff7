// The rows of all clauses as a bit matrix stored by columns, 16 bits to a strip, and a linear hash
// of each row's free part.
#if defined(XNFKIT_PARITY_COLUMN_MATRIX_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_COLUMN_MATRIX_INL_H_
#undef XNFKIT_PARITY_COLUMN_MATRIX_INL_H_
#else
#define XNFKIT_PARITY_COLUMN_MATRIX_INL_H_
#endif

#include <algorithm>
#include <vector>

#include "solver/core/context.h"
#include "solver/search/parity/aligned_vector.h"
#include "solver/search/parity/costs.h"
#include "solver/search/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

class ColumnMatrix {
 public:
  ColumnMatrix(const ClauseBlocks& blocks, uint32_t column_count)
      : blocks_(blocks), column_count_(column_count + 1), weights_(column_count_) {}

  const uint32_t* signatures() const { return signatures_.data(); }
  // Roughly how many rows have the column.
  uint32_t WeightOf(uint32_t column) const { return weights_[column]; }

  // Lists the clauses that their signatures show as unit or falsified, in the blocks that have
  // changed since the last call.
  void TakeSuspects(std::vector<Slot>& suspects, Ticks& ticks) {
    suspects.clear();
    for (uint32_t first = 0; first < changed_.size(); first += kFlagGroup) {
      for (uint32_t flags = TakeChangedGroup(first); flags != 0; flags &= flags - 1) {
        const uint32_t index = first + std::countr_zero(flags);
        const Block block = blocks_.blocks()[index];
        for (uint32_t lanes = ForcingLanes(block); lanes != 0; lanes &= lanes - 1)
          suspects.push_back(index * kBlockLanes + std::countr_zero(lanes));
        ticks += cost::CheckBlock(block.width);
      }
    }
    ticks += cost::ScanFlags(changed_.size());
  }
  void MarkChanged(std::span<const Slot> slots) {
    for (const Slot slot : slots) changed_[slot / kBlockLanes] = 1;
  }

  // With room for padding and for lemmas.
  void Reserve(size_t row_count) { Restride(std::max(stride_, row_count / kBlockLanes * 5 / 4)); }
  // Makes room for the slot, whose rows are then all 0.
  void Prepare(Slot slot) {
    if (block_of_strip_.size() < blocks_.strip_count()) Grow();
    changed_[slot / kBlockLanes] = 1;
    for (uint32_t i = 0; i < blocks_.BlockOf(slot).width; ++i) SetSignature(slot, i, 0);
  }
  HWY_INLINE void SetSignature(Slot slot, uint32_t row, uint32_t signature) {
    signatures_[blocks_.RowIndex(slot) + size_t{row} * kBlockLanes] = signature;
  }
  HWY_INLINE void SetBit(Slot slot, uint32_t row, uint32_t column) {
    StripsOf(column)[blocks_.BlockOf(slot).first_strip + row] |= 1U << slot % kBlockLanes;
  }
  void CountRow(std::span<const uint32_t> columns) {
    for (uint32_t column : columns) ++weights_[column];
  }

  // Zeroes the lanes that are not in use, in the strips from `first_strip` on.
  void ClearDeadLanes(uint32_t first_strip, Ticks& ticks) {
    live_.resize(stride_);
    for (const Block& block : blocks_.blocks())
      std::fill_n(&live_[block.first_strip], block.width, block.live);
    const size_t first = first_strip / kStripLanes * kStripLanes;
    const size_t end = blocks_.strip_count();
    for (uint32_t column = 1; column < column_count_; ++column) {
      uint16_t* strips = StripsOf(column);
      for (size_t i = first; i < end; i += kStripLanes) {
        hn::Store(hn::And(hn::Load(kTag, strips + i), hn::Load(kTag, &live_[i])), kTag, strips + i);
      }
    }
    ticks += cost::ClearLanes(column_count_, end - first_strip);
  }

  // Adds column `pivot` to the `others`, and `signature` to the rows that have it. Doing it twice
  // changes nothing. With kFlag, their blocks count as changed.
  template <bool kFlag>
  HWY_INLINE void Toggle(uint32_t pivot, std::span<const uint32_t> others, uint32_t signature,
                         Ticks& ticks) {
    const uint16_t* source = StripsOf(pivot);
    const size_t end = blocks_.strip_count();
    uint32_t* next_part = parts_.data();
    uint32_t* next_strip = strips_.data();
    for (size_t i = 0; i < end; i += kStripLanes) {
      const uint32_t strips = BitsOf(kTag, hn::Ne(hn::Load(kTag, source + i), hn::Zero(kTag)));
      *next_part = static_cast<uint32_t>(i);
      next_part += strips != 0;
      next_strip = ListStrips(strips, static_cast<uint32_t>(i), next_strip);
    }
    const std::span<const uint32_t> parts(parts_.data(), next_part);
    const std::span<const uint32_t> strips(strips_.data(), next_strip);
    AddToColumns(source, parts, others);
    AddToSignatures<kFlag>(source, strips, signature);
    ticks += cost::Pivot(end, strips.size(), others.size());
  }

 private:
  static constexpr uint32_t kFlagGroup = 32;
  using Tag = hn::CappedTag<uint16_t, 32>;
  static constexpr Tag kTag{};
  static constexpr uint32_t kStripLanes = hn::MaxLanes(kTag);

  HWY_INLINE uint16_t* StripsOf(uint32_t column) { return bits_.data() + column * stride_; }

  // Clears the kFlagGroup flags from `first` on, and returns them as bits.
  HWY_INLINE uint32_t TakeChangedGroup(uint32_t first) {
    constexpr hn::CappedTag<uint8_t, kFlagGroup> tag;
    uint32_t flags = 0;
    for (uint32_t i = 0; i < kFlagGroup; i += hn::MaxLanes(tag)) {
      flags |= BitsOf(tag, hn::Ne(hn::Load(tag, &changed_[first + i]), hn::Zero(tag))) << i;
      hn::Store(hn::Zero(tag), tag, &changed_[first + i]);
    }
    return flags;
  }

  HWY_INLINE uint32_t ForcingLanes(const Block& block) const {
    constexpr StripTag<uint32_t> tag;
    uint32_t forcing = 0;
    for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<uint32_t>) {
      const uint32_t* rows = signatures_.data() + size_t{block.first_strip} * kBlockLanes + lane;
      RowRange<uint32_t> range;
      for (uint32_t i = 0; i < block.width; ++i, rows += kBlockLanes)
        range.Add(hn::Load(tag, rows));
      forcing |= range.Forcing() << lane;
    }
    return forcing & block.live;
  }

  // Appends first + i for each bit i, without a branch on the bits.
  static HWY_INLINE uint32_t* ListStrips(uint32_t bits, uint32_t first, uint32_t* next) {
    constexpr StripTag<uint32_t> tag;
    for (uint32_t i = 0; i < kStripLanes; i += kLanes<uint32_t>) {
      const uint32_t lanes = bits >> i & ((1U << kLanes<uint32_t>)-1);
      StoreSelected(tag, hn::Add(hn::Iota(tag, 0), hn::Set(tag, first + i)), lanes, next);
      next += std::popcount(lanes);
    }
    return next;
  }

  HWY_INLINE void AddToColumns(const uint16_t* source, std::span<const uint32_t> parts,
                               std::span<const uint32_t> columns) {
    uint16_t* const bits = bits_.data();
    const size_t stride = stride_;
    for (uint32_t column : columns) {
      uint16_t* target = bits + column * stride;
      for (uint32_t part : parts) {
        hn::Store(hn::Xor(hn::Load(kTag, target + part), hn::Load(kTag, source + part)), kTag,
                  target + part);
      }
    }
  }

  template <bool kFlag>
  HWY_INLINE void AddToSignatures(const uint16_t* source, std::span<const uint32_t> strips,
                                  uint32_t signature) {
    constexpr StripTag<uint32_t> tag;
    const auto addend = hn::Set(tag, signature);
    uint32_t* const signatures = signatures_.data();
    uint8_t* const changed = changed_.data();
    const uint32_t* const block_of_strip = block_of_strip_.data();
    for (uint32_t strip : strips) {
      for (uint32_t lane = 0; lane < kBlockLanes; lane += kLanes<uint32_t>) {
        uint32_t* rows = signatures + size_t{strip} * kBlockLanes + lane;
        const auto old = hn::Load(tag, rows);
        hn::Store(hn::IfThenElse(MaskOf(tag, source[strip] >> lane), hn::Xor(old, addend), old),
                  tag, rows);
      }
      if constexpr (kFlag) changed[block_of_strip[strip]] = 1;
    }
  }

  void Grow() {
    const size_t strip_count = blocks_.strip_count();
    if (strip_count > stride_) Restride(strip_count + strip_count / 2);
    block_of_strip_.resize(strip_count, static_cast<uint32_t>(blocks_.blocks().size() - 1));
    signatures_.resize(strip_count * kBlockLanes);
    changed_.resize(RoundUp(blocks_.blocks().size(), kFlagGroup));
  }

  void Restride(size_t strip_count) {
    // An odd number of cache lines, so that the columns spread over all cache sets.
    constexpr size_t kLineStrips = kCacheLineBytes / sizeof(uint16_t);
    const size_t stride = ((strip_count / kLineStrips + 1) | 1) * kLineStrips;
    AlignedVector<uint16_t> bits(stride * column_count_);
    for (uint32_t column = 0; column < column_count_; ++column) {
      std::copy_n(StripsOf(column), stride_, &bits[column * stride]);
    }
    bits_ = std::move(bits);
    stride_ = stride;
    parts_.resize(stride + 1);
    strips_.resize(stride + kBlockLanes);
  }

  const ClauseBlocks& blocks_;
  const uint32_t column_count_;
  size_t stride_ = 0;
  AlignedVector<uint16_t> bits_;
  AlignedVector<uint32_t> signatures_;
  // By block.
  AlignedVector<uint8_t> changed_;
  std::vector<uint32_t> block_of_strip_;
  std::vector<uint32_t> weights_;
  // Scratch: the live lanes by strip; the pivot column's vectors and strips that are not 0.
  AlignedVector<uint16_t> live_;
  std::vector<uint32_t> parts_;
  std::vector<uint32_t> strips_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
