// SplitMix64: one seed gives the same numbers on every platform, which Abseil does not promise.
#pragma once

#include <cstdint>

namespace xnfkit::solver {

class Random {
 public:
  // Of 2^64. It is odd, and its multiples spread evenly.
  static constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next() {
    uint64_t mixed = state_ += kGoldenRatio;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }
  uint32_t Below(uint32_t bound) { return static_cast<uint32_t>(((Next() >> 32) * bound) >> 32); }
  bool Flip() { return (Next() >> 63) != 0; }

 private:
  uint64_t state_;
};

}  // namespace xnfkit::solver
