// Compiles a plain loop for each width of vector; the loader picks what the processor has.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(XNFKIT_CHECK_NO_CLONES)
#define XNF_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define XNF_VECTORIZED
#endif

namespace xnfkit::check {

// The words in the widest vector.
inline constexpr size_t kLanes = 8;

// Room in `storage` for `count` words, aligned and padded to whole vectors, with any content.
inline std::span<uint64_t> WholeVectors(size_t count, std::vector<uint64_t>& storage) {
  const size_t padded = (count + kLanes - 1) / kLanes * kLanes;
  if (storage.size() < padded + kLanes) storage.resize(padded + kLanes);
  const size_t misalignment =
      reinterpret_cast<uintptr_t>(storage.data()) / sizeof(uint64_t) % kLanes;
  return std::span(storage).subspan(kLanes - misalignment, padded);
}

// All ones if shifting `word` left brings a set bit to the top, and 0 otherwise.
inline uint64_t SpreadBit(uint64_t word, int shift) {
  return static_cast<uint64_t>(static_cast<int64_t>(word << shift) >> 63);
}

}  // namespace xnfkit::check
