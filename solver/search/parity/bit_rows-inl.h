// Rows of bits that are a whole number of cache lines long.
#if defined(XNFKIT_PARITY_BIT_ROWS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XNFKIT_PARITY_BIT_ROWS_INL_H_
#undef XNFKIT_PARITY_BIT_ROWS_INL_H_
#else
#define XNFKIT_PARITY_BIT_ROWS_INL_H_
#endif

#include <cstdint>
#include <span>

#include "solver/search/parity/aligned_vector.h"
#include "solver/search/parity/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xnfkit::solver::parity::HWY_NAMESPACE {

inline constexpr size_t kLineWords = kCacheLineBytes / sizeof(uint64_t);
using LineTag = hn::CappedTag<uint64_t, kLineWords>;
inline constexpr size_t kLineLanes = hn::MaxLanes(LineTag());

HWY_INLINE bool HasBit(const uint64_t* row, size_t bit) {
  return (row[bit / 64] >> bit % 64 & 1) != 0;
}
HWY_INLINE void FlipBit(uint64_t* row, size_t bit) { row[bit / 64] ^= uint64_t{1} << bit % 64; }

// The highest bit below `end`, or ~0.
HWY_INLINE uint32_t HighestBitBelow(const uint64_t* row, uint32_t end) {
  uint32_t word = end / 64;
  uint64_t bits = row[word] & ((uint64_t{1} << end % 64) - 1);
  while (bits == 0) {
    if (word == 0) return ~uint32_t{0};
    bits = row[--word];
  }
  return word * 64 + HighestBit(bits);
}

class BitRows {
 public:
  // Rows have at least one bit more than asked for.
  BitRows(size_t row_count, size_t bit_count)
      : words_(RoundUp(bit_count / 64 + 1, kLineWords)), bits_(row_count * words_) {}

  HWY_INLINE uint64_t* operator[](size_t row) { return bits_.data() + row * words_; }
  HWY_INLINE const uint64_t* operator[](size_t row) const { return bits_.data() + row * words_; }
  size_t words() const { return words_; }
  size_t size() const { return bits_.size() / words_; }
  void Resize(size_t row_count) { bits_.resize(row_count * words_); }

  // These work on any rows of this length.
  HWY_INLINE void Add(const uint64_t* addend, uint64_t* sum) const {
    for (size_t i = 0, end = words_; i < end; i += kLineLanes) {
      hn::Store(hn::Xor(hn::Load(kTag, sum + i), hn::Load(kTag, addend + i)), kTag, sum + i);
    }
  }
  HWY_INLINE void Copy(const uint64_t* from, uint64_t* to) const {
    for (size_t i = 0, end = words_; i < end; i += kLineLanes)
      hn::Store(hn::Load(kTag, from + i), kTag, to + i);
  }
  HWY_INLINE bool Equal(const uint64_t* a, const uint64_t* b) const {
    auto difference = hn::Zero(kTag);
    for (size_t i = 0; i < words_; i += kLineLanes) {
      difference = hn::Or(difference, hn::Xor(hn::Load(kTag, a + i), hn::Load(kTag, b + i)));
    }
    return hn::AllTrue(kTag, hn::Eq(difference, hn::Zero(kTag)));
  }
  HWY_INLINE bool IsZero(const uint64_t* row) const {
    auto any = hn::Zero(kTag);
    for (size_t i = 0; i < words_; i += kLineLanes) any = hn::Or(any, hn::Load(kTag, row + i));
    return hn::AllTrue(kTag, hn::Eq(any, hn::Zero(kTag)));
  }

  // The sum of the rows with these indices.
  HWY_INLINE void Sum(std::span<const uint32_t> indices, uint64_t* sum) const {
    const size_t words = words_;
    for (size_t i = 0; i < words; i += kLineLanes) {
      const uint64_t* first = bits_.data() + i;
      auto total = hn::Zero(kTag);
      for (uint32_t index : indices) total = hn::Xor(total, hn::Load(kTag, first + index * words));
      hn::Store(total, kTag, sum + i);
    }
  }

  // Lists the set bits of `row`, rising, in `buffer`.
  HWY_INLINE std::span<uint32_t> List(const uint64_t* row, std::vector<uint32_t>& buffer) const {
    if (buffer.size() < words_ * 64) buffer.resize(words_ * 64);
    uint32_t* next = buffer.data();
    for (size_t i = 0; i < words_; i += kLineLanes) {
      uint32_t words = BitsOf(kTag, hn::Ne(hn::Load(kTag, row + i), hn::Zero(kTag)));
      for (; words != 0; words &= words - 1) {
        const size_t word = i + std::countr_zero(words);
        next = ListWord(row[word], static_cast<uint32_t>(word * 64), next);
      }
    }
    return {buffer.data(), next};
  }

 private:
  static constexpr LineTag kTag{};

  // Writes four at a time, past the end if need be, which spares most mispredicted branches.
  static HWY_INLINE uint32_t* ListWord(uint64_t bits, uint32_t first, uint32_t* next) {
    uint32_t* const end = next + std::popcount(bits);
    do {
      HWY_UNROLL(4)
      for (int i = 0; i < 4; ++i, bits &= bits - 1) *next++ = first + std::countr_zero(bits);
    } while (bits != 0);
    return end;
  }

  size_t words_;
  AlignedVector<uint64_t> bits_;
};

}  // namespace xnfkit::solver::parity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
