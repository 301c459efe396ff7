// Buffered bytes from a file or pipe, decompressed according to their content. Never seeks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "common/status.h"

namespace xnfkit {

// One layer under an Input: a file, or a decoder that draws on another Input.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Returns 0 only at the clean end.
  virtual absl::StatusOr<size_t> Read(char* bytes, size_t capacity) = 0;
};

// Text arrives as UTF-8 without a byte-order mark, even if the file is in UTF-16.
class Input {
 public:
  // "-" is standard input.
  static absl::StatusOr<std::unique_ptr<Input>> Open(const std::string& path);
  // For a copy of the file that messages are to name.
  static absl::StatusOr<std::unique_ptr<Input>> OpenAs(const std::string& path,
                                                       const std::string& name);
  static std::unique_ptr<Input> FromBytes(std::string_view name, std::string bytes);
  ~Input();

  // The unread bytes in the buffer: at least `count`, unless the input ends or fails first.
  // Valid until the next call.
  std::string_view Peek(size_t count = 1) {
    if (end_ - begin_ < count) Fill(count);
    return {buffer_.get() + begin_, end_ - begin_};
  }
  // Passes over bytes that Peek returned.
  void Skip(size_t count) { begin_ += count; }

  // Why the input ended early, if it did. The message starts with the name.
  const absl::Status& status() const { return status_; }
  // For messages: control characters are escaped.
  const std::string& name() const { return name_; }
  // Decompressed bytes skipped so far.
  uint64_t offset() const { return buffer_offset_ + begin_; }
  // Bytes taken from the file itself, and its size (0 for a pipe), for progress reports.
  uint64_t stored_bytes_read() const;
  uint64_t stored_size() const { return stored_size_; }

 private:
  Input(std::string_view name, std::unique_ptr<ByteSource> source, uint64_t stored_size);

  void Fill(size_t count);
  void ReadAtLeast(size_t count);
  void AddDecoders();
  std::unique_ptr<Input> HandOverSource();

  std::string name_;
  std::unique_ptr<ByteSource> source_;
  // The layer that reads the file, if that is not this one. Owned through `source_`.
  const Input* lowest_layer_ = nullptr;
  uint64_t stored_size_;
  std::unique_ptr<char[]> buffer_;
  size_t capacity_ = 0;
  size_t begin_ = 0;
  size_t end_ = 0;
  uint64_t buffer_offset_ = 0;
  bool has_decoders_ = false;
  bool ended_ = false;
  absl::Status status_;
};

}  // namespace xnfkit
