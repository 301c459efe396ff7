// A stack of lists of numbers. All but its top goes to a temporary file, so that memory does not
// follow the length of a proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/descriptor.h"
#include "common/status.h"

namespace xnfkit::check::drat {

// A position as four numbers of a record. A message shows line and column, or in a binary file the
// offset, and only those are kept.
void AppendPosition(const Position& position, std::vector<uint32_t>& record);
Position PositionIn(std::span<const uint32_t> numbers);

class RecordStack {
 public:
  static constexpr size_t kDefaultChunkBytes = size_t{4} << 20;

  // About `chunk_bytes` stay in memory; everything does, if no temporary file can be written.
  explicit RecordStack(size_t chunk_bytes = kDefaultChunkBytes) : chunk_bytes_(chunk_bytes) {}

  // Fewer than 2^30 numbers.
  void Push(std::span<const uint32_t> record);
  // Replaces the content of `record`. Fails only if the temporary file cannot be read back.
  absl::Status Pop(std::vector<uint32_t>& record);
  bool empty() const { return top_size_ == 0 && chunks_.empty(); }

 private:
  struct Chunk {
    size_t size;
    // Empty if the chunk is in the file.
    std::vector<uint8_t> bytes;
  };

  void SetTopAside();
  absl::Status WriteTop();
  absl::Status LoadTop();

  size_t chunk_bytes_;
  // The records fill the first `top_size_` bytes.
  std::vector<uint8_t> top_;
  size_t top_size_ = 0;
  std::vector<Chunk> chunks_;
  Descriptor file_;
  std::string file_name_;
  uint64_t file_size_ = 0;
  bool can_write_ = true;
};

}  // namespace xnfkit::check::drat
