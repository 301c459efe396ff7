// Random numbers that are the same on every platform, which the standard distributions are not.
// Never draw twice in one argument list or operator expression: compilers differ on the order.
#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

namespace xnfkit::fuzz {

// SplitMix64.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(Mix(seed)) {}
  // One of many independent streams of a seed.
  Random(uint64_t seed, uint64_t stream) : state_(Mix(Mix(seed) + stream)) {}

  uint64_t Next() { return Mix(state_ += 0x9e3779b97f4a7c15); }
  bool Coin() { return (Next() & 1) != 0; }
  bool OneIn(uint64_t count) { return Below(count) == 0; }
  // The bias is negligible for the bounds in use.
  uint64_t Below(uint64_t bound) {
    assert(bound > 0);
    return Next() % bound;
  }
  // Both ends included.
  uint64_t Between(uint64_t low, uint64_t high) {
    assert(low <= high);
    const uint64_t count = high - low + 1;
    return count == 0 ? Next() : low + Below(count);
  }

  template <typename Item>
  Item Pick(std::initializer_list<Item> items) {
    return items.begin()[Below(items.size())];
  }
  template <typename Item>
  const Item& Pick(const std::vector<Item>& items) {
    return items[Below(items.size())];
  }
  template <typename Item>
  void Shuffle(std::vector<Item>& items) {
    for (size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[Below(count)]);
    }
  }

 private:
  static uint64_t Mix(uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    return word ^ (word >> 31);
  }

  uint64_t state_;
};

}  // namespace xnfkit::fuzz
