// The values of a signal at 512 points, a bit for each.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace xnfkit::solver::enumerator {

class Block {
 public:
  // The points are the values of this many inputs.
  static constexpr uint32_t kInputs = 9;
  static constexpr uint32_t kPoints = 1U << kInputs;

  static Block Filled(bool value) { return Block().NegatedIf(value); }
  // True at the points whose number has this bit.
  static Block OfInput(uint32_t bit) {
    Block block;
    for (uint32_t point = 0; point < kPoints; ++point) {
      if ((point >> bit & 1) != 0) block.Flip(point);
    }
    return block;
  }

  bool operator[](uint32_t point) const { return (Word(point / 64) >> point % 64 & 1) != 0; }
  void Flip(uint32_t point) { parts_[point / 128][point / 64 % 2] ^= uint64_t{1} << point % 64; }
  bool IsZero() const {
    const Part any = parts_[0] | parts_[1] | parts_[2] | parts_[3];
    return (any[0] | any[1]) == 0;
  }
  // It must not be zero.
  uint32_t FirstPoint() const {
    uint32_t word = 0;
    while (Word(word) == 0) ++word;
    return 64 * word + std::countr_zero(Word(word));
  }

  Block NegatedIf(bool negated) const {
    const uint64_t mask = -static_cast<uint64_t>(negated);
    return Block({parts_[0] ^ mask, parts_[1] ^ mask, parts_[2] ^ mask, parts_[3] ^ mask});
  }
  Block operator^(const Block& other) const {
    return Block({parts_[0] ^ other.parts_[0], parts_[1] ^ other.parts_[1],
                  parts_[2] ^ other.parts_[2], parts_[3] ^ other.parts_[3]});
  }
  Block operator&(const Block& other) const {
    return Block({parts_[0] & other.parts_[0], parts_[1] & other.parts_[1],
                  parts_[2] & other.parts_[2], parts_[3] & other.parts_[3]});
  }

  Block() = default;

 private:
  // The width that every supported processor has. Written out, the parts stay in registers.
  using Part = uint64_t __attribute__((vector_size(16)));

  explicit Block(const std::array<Part, 4>& parts) : parts_(parts) {}
  uint64_t Word(uint32_t index) const { return parts_[index / 2][index % 2]; }

  std::array<Part, 4> parts_{};
};

}  // namespace xnfkit::solver::enumerator
