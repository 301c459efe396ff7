// Buffered bytes from a file or pipe, decompressed according to their content. Never seeks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "common/status.h"

namespace xnfkit {

class Input {
 public:
  // "-" is standard input.
  static absl::StatusOr<std::unique_ptr<Input>> Open(const std::string& path);
  static std::unique_ptr<Input> FromBytes(std::string name, std::string bytes);
  ~Input();

  // The unread bytes in the buffer: at least `count`, unless the input ends or fails first.
  // Valid until the next call.
  std::string_view Peek(size_t count = 1);
  // Passes over bytes that Peek returned.
  void Skip(size_t count);

  // Why the input ended early, if it did.
  const absl::Status& status() const;
  const std::string& name() const;
  // Decompressed bytes skipped so far.
  uint64_t offset() const;
  // Bytes taken from the file itself, and its size (0 for a pipe), for progress reports.
  uint64_t stored_bytes_read() const;
  uint64_t stored_size() const;
};

}  // namespace xnfkit
