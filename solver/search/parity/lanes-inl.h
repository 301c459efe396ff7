// Small vector helpers. Like every -inl.h file, this one is included once for each instruction set.
#if defined(XNFKIT_PARITY_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_LANES_INL_H_
#undef XNFKIT_PARITY_LANES_INL_H_
#else
#define XNFKIT_PARITY_LANES_INL_H_
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "hwy/highway.h"
#include "solver/search/parity/clause_blocks.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A strip is one or several of these vectors.
template <typename Word>
using StripTag = hn::CappedTag<Word, kBlockLanes>;
template <typename Word>
using StripVector = hn::Vec<StripTag<Word>>;
template <typename Word>
inline constexpr uint32_t kLanes = hn::MaxLanes(StripTag<Word>());

template <typename Tag>
HWY_INLINE uint32_t BitsOf(Tag tag, hn::Mask<Tag> mask) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(tag, mask, bytes);
  uint32_t bits = 0;
  std::memcpy(&bits, bytes, sizeof(bits));
  return bits;
}

// Bits beyond the vector's lanes are ignored.
template <typename Tag>
HWY_INLINE hn::Mask<Tag> MaskOf(Tag tag, uint64_t bits) {
  if constexpr (hn::MaxLanes(Tag()) < 8) bits &= (1U << hn::MaxLanes(Tag())) - 1;
  uint8_t bytes[8];
  std::memcpy(bytes, &bits, sizeof(bits));
  return hn::LoadMaskBits(tag, bytes);
}

// Adds `addend` to the lanes of `sum` whose lane in `rows` has `bit`.
template <typename Vector>
HWY_INLINE Vector AddWhere(Vector rows, Vector bit, Vector sum, Vector addend) {
  return hn::IfThenElse(hn::TestBit(rows, bit), hn::Xor(sum, addend), sum);
}

// Stores a whole vector whose first lanes are those with their bit set in `lanes`.
template <typename Tag>
HWY_INLINE void StoreSelected(Tag tag, hn::Vec<Tag> vector, uint32_t lanes, hn::TFromD<Tag>* out) {
#if HWY_TARGET == HWY_AVX2
  // Highway's version copies its table to the stack on every call.
  static constexpr auto kOrders = [] {
    std::array<std::array<int32_t, 8>, 256> orders{};
    for (uint32_t set = 0; set < orders.size(); ++set) {
      for (uint32_t rest = set, i = 0; rest != 0; rest &= rest - 1)
        orders[set][i++] = std::countr_zero(rest);
    }
    return orders;
  }();
  hn::StoreU(hn::TableLookupLanes(vector, hn::SetTableIndices(tag, kOrders[lanes].data())), tag,
             out);
#else
  hn::StoreU(hn::Compress(vector, MaskOf(tag, lanes)), tag, out);
#endif
}

template <typename Word>
HWY_INLINE uint32_t HighestBit(Word word) {
  return static_cast<uint32_t>(std::bit_width(word)) - 1;
}

// Follows the reduced rows of one clause in each lane. The rows other than 0 are all equal exactly
// when max(row) = min(row - 1) + 1, without sign.
template <typename Word>
class RowRange {
 public:
  HWY_INLINE RowRange() : max_(hn::Zero(kTag)), min_less_one_(hn::Set(kTag, ~Word{0})) {}

  HWY_INLINE void Add(StripVector<Word> rows) {
    max_ = hn::Max(max_, rows);
    min_less_one_ = hn::Min(min_less_one_, hn::Sub(rows, hn::Set(kTag, 1)));
  }

  // Lanes whose clause is unit or falsified.
  HWY_INLINE uint32_t Forcing() const {
    const auto one = hn::Set(kTag, 1);
    return BitsOf(kTag, hn::And(hn::Eq(max_, hn::Add(min_less_one_, one)), hn::Ne(max_, one)));
  }
  // Lanes whose clause has an open row and no true lineral.
  HWY_INLINE uint32_t Open() const {
    const auto zero = hn::Zero(kTag);
    return BitsOf(kTag, hn::And(hn::Ne(min_less_one_, zero), hn::Ne(max_, zero)));
  }
  HWY_INLINE StripVector<Word> max() const { return max_; }

 private:
  static constexpr StripTag<Word> kTag{};

  StripVector<Word> max_;
  StripVector<Word> min_less_one_;
};

// What decisions look at: for each row, its free part or a linear hash of it, with the constant
// in bit 0.
template <typename Word>
struct Signatures {
  const ClauseBlocks& blocks;
  const Word* strips;
  // The bits of a word that count.
  Word mask;
};

// A sum of the rows of the clause in `slot`.
template <typename Word>
struct Choice {
  Slot slot = kNoSlot;
  Word signature = 0;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
