// A dense row over GF(2), or a set of small numbers.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "absl/container/inlined_vector.h"

namespace xnfkit::solver {

class BitRow {
 public:
  static constexpr size_t kWordBits = 64;
  static constexpr size_t kNoBit = SIZE_MAX;

  // With room for at least this many bits, which are all 0.
  explicit BitRow(size_t bits = 0) : words_((bits + kWordBits - 1) / kWordBits, 0) {}

  bool operator[](size_t bit) const { return (words_[bit / kWordBits] & MaskOf(bit)) != 0; }
  void Flip(size_t bit) { words_[bit / kWordBits] ^= MaskOf(bit); }
  void Set(size_t bit) { words_[bit / kWordBits] |= MaskOf(bit); }
  BitRow& operator^=(const BitRow& other) {
    assert(words_.size() == other.words_.size());
    std::ranges::transform(words(), other.words(), words().begin(), std::bit_xor());
    return *this;
  }

  size_t Weight() const {
    size_t weight = 0;
    for (const uint64_t word : words_) weight += std::popcount(word);
    return weight;
  }
  size_t CountCommon(const BitRow& other) const {
    assert(words_.size() == other.words_.size());
    size_t common = 0;
    for (size_t index = 0; index < words_.size(); ++index)
      common += std::popcount(words_[index] & other.words_[index]);
    return common;
  }
  // The first bit that is set from `start` on, or kNoBit.
  size_t NextBit(size_t start = 0) const {
    uint64_t wanted = ~(MaskOf(start) - 1);
    for (size_t index = start / kWordBits; index < words_.size(); ++index, wanted = ~uint64_t{0}) {
      if (const uint64_t word = words_[index] & wanted; word != 0)
        return kWordBits * index + std::countr_zero(word);
    }
    return kNoBit;
  }

  std::span<uint64_t> words() { return {words_.data(), words_.size()}; }
  std::span<const uint64_t> words() const { return {words_.data(), words_.size()}; }

  bool operator==(const BitRow&) const = default;
  template <typename State>
  friend State AbslHashValue(State state, const BitRow& row) {
    return State::combine(std::move(state), row.words_);
  }

 private:
  static uint64_t MaskOf(size_t bit) { return uint64_t{1} << bit % kWordBits; }

  absl::InlinedVector<uint64_t, 2> words_;
};

}  // namespace xnfkit::solver
