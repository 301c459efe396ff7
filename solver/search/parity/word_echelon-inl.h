// A clause over at most 64 trail positions, in reduced echelon form in vector lanes.
#if defined(XNFKIT_PARITY_WORD_ECHELON_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_WORD_ECHELON_INL_H_
#undef XNFKIT_PARITY_WORD_ECHELON_INL_H_
#else
#define XNFKIT_PARITY_WORD_ECHELON_INL_H_
#endif

#include <array>
#include <cstdint>

#include "solver/search/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

template <typename Word>
inline constexpr uint32_t kWordBits = 8 * sizeof(Word);

// Up to a word's worth of rows. Those past `count`, to the end of their vector, are 0.
template <typename Word>
struct WordRows {
  alignas(kCacheLineBytes) std::array<Word, kWordBits<Word>> rows{};
  uint32_t count = 0;

  HWY_INLINE void Reset(uint32_t new_count) {
    count = new_count;
    if (count == 0) return;
    constexpr StripTag<Word> tag;
    hn::Store(hn::Zero(tag), tag, &rows[(count - 1) / kLanes<Word> * kLanes<Word>]);
  }
};

template <typename Word>
class WordEchelon {
 public:
  // Rows will have no bit at or above `position_count`.
  HWY_INLINE void Clear(uint32_t position_count) {
    leads_ = 0;
    end_ = position_count;
    for (uint32_t i = 0; i < end_; i += kLanes<Word>) hn::Store(hn::Zero(kTag), kTag, &rows_[i]);
  }

  HWY_INLINE uint32_t HighestLeadBelow(uint32_t position) const {
    return HighestBit<Word>(leads_ & ((Word{1} << position) - 1));
  }

  HWY_INLINE void Insert(const WordRows<Word>& added) {
    for (uint32_t i = 0; i < added.count; i += kLanes<Word>) {
      InsertReduced(Reduced(hn::Load(kTag, &added.rows[i])));
    }
  }

  HWY_INLINE bool Spans(const WordRows<Word>& tested) const {
    for (uint32_t i = 0; i < tested.count; i += kLanes<Word>) {
      if (NonZeroLanes(Reduced(hn::Load(kTag, &tested.rows[i]))) != 0) return false;
    }
    return true;
  }

  // No other row has the lead's bit, so the form stays reduced. The lane keeps stale bits, which
  // nothing reads.
  HWY_INLINE void Drop(uint32_t lead) { leads_ &= ~(Word{1} << lead); }

  // By rising lead.
  HWY_INLINE void CopyTo(WordRows<Word>& copy) const {
    copy.Reset(std::popcount(leads_));
    Word* next = copy.rows.data();
    for (Word rest = leads_; rest != 0; rest &= rest - 1) *next++ = rows_[std::countr_zero(rest)];
  }

 private:
  using Vector = StripVector<Word>;
  static constexpr StripTag<Word> kTag{};

  static HWY_INLINE uint32_t NonZeroLanes(Vector rows) {
    return BitsOf(kTag, hn::Ne(rows, hn::Zero(kTag)));
  }

  HWY_INLINE Vector Reduced(Vector rows) const {
    Vector reduced = rows;
    for (Word rest = leads_; rest != 0; rest &= rest - 1) {
      reduced = AddWhere(rows, hn::Set(kTag, rest & -rest), reduced,
                         hn::Set(kTag, rows_[std::countr_zero(rest)]));
    }
    return reduced;
  }

  HWY_INLINE void InsertReduced(Vector added) {
    for (uint32_t lanes = NonZeroLanes(added); lanes != 0; lanes = NonZeroLanes(added)) {
      alignas(kCacheLineBytes) Word spilled[kLanes<Word>];
      hn::Store(added, kTag, spilled);
      const Word row = spilled[std::countr_zero(lanes)];
      const uint32_t lead = HighestBit(row);
      const Vector lead_bit = hn::Set(kTag, Word{1} << lead);
      const Vector addend = hn::Set(kTag, row);
      added = AddWhere(added, lead_bit, added, addend);
      for (uint32_t i = 0; i < end_; i += kLanes<Word>) {
        const Vector rows = hn::Load(kTag, &rows_[i]);
        const auto is_new = hn::Eq(hn::Iota(kTag, i), hn::Set(kTag, lead));
        hn::Store(hn::IfThenElse(is_new, addend, AddWhere(rows, lead_bit, rows, addend)), kTag,
                  &rows_[i]);
      }
      leads_ |= Word{1} << lead;
    }
  }

  // rows_[i] leads at i if leads_ has that bit.
  alignas(kCacheLineBytes) std::array<Word, kWordBits<Word>> rows_{};
  Word leads_ = 0;
  uint32_t end_ = 0;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
