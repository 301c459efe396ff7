// The encoding of traces, as specified in docs/formats.md.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "formats/proof_reader.h"
#include "formats/proof_writer.h"

namespace xnfkit {

inline constexpr std::string_view kTraceMagic = "\x89XNFTRC\n";
inline constexpr uint64_t kTraceVersion = 1;

// The first byte of a record.
namespace trace_tag {
inline constexpr char kAdd = 'a';
inline constexpr char kDelete = 'd';
inline constexpr char kEnd = 'e';
inline constexpr char kSkipIds = 'i';
inline constexpr char kAddWords = 'w';
// Plus the highest leading variable, 1 to 63.
inline constexpr int kAddEchelon = 0x80;
}  // namespace trace_tag

// `count` is below 64.
inline uint64_t LowBits(int count) { return (uint64_t{1} << count) - 1; }

// Moves the bits at the positions of a mask to the low end of a word, and back. Works a run of
// adjacent positions at a time, since the columns of an echelon form lie in few runs.
class Columns {
 public:
  // Bit 63 of `mask` is clear.
  explicit Columns(uint64_t mask) {
    int packed = 0;
    while (mask != 0) {
      const int start = std::countr_zero(mask);
      const int length = std::countr_one(mask >> start);
      runs_[run_count_] = {LowBits(length) << start, start - packed};
      mask ^= runs_[run_count_++].bits;
      packed += length;
    }
  }

  uint64_t Gather(uint64_t word) const {
    uint64_t packed = 0;
    for (size_t i = 0; i < run_count_; ++i) packed |= (word & runs_[i].bits) >> runs_[i].shift;
    return packed;
  }
  uint64_t Scatter(uint64_t packed) const {
    uint64_t word = 0;
    for (size_t i = 0; i < run_count_; ++i) word |= (packed << runs_[i].shift) & runs_[i].bits;
    return word;
  }

 private:
  struct Run {
    uint64_t bits;
    int shift;
  };

  std::array<Run, 32> runs_;
  size_t run_count_ = 0;
};

// `input` starts with kTraceMagic.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenTrace(Input& input, bool keep_packed);
std::unique_ptr<ProofWriter> MakeTraceWriter(Output& output,
                                             std::optional<FormulaFingerprint> fingerprint);

}  // namespace xnfkit
