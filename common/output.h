// Buffered bytes to a file or pipe. The first failure sticks, and Close reports it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/compressors.h"
#include "common/descriptor.h"
#include "common/status.h"

namespace xnfkit {

class StagedFile;

struct OutputOptions {
  // A zstd stream with frame checksums, unless the name asks for another compression.
  bool compress = false;
  // A regular file appears under its name only when Close succeeds.
  bool atomic = false;
};

class Output {
 public:
  // "-" is standard output. A name that ends in .gz, .xz, .lzma, .bz2 or .zst is compressed so.
  static absl::StatusOr<std::unique_ptr<Output>> Open(const std::string& path,
                                                      OutputOptions options = {});
  static std::unique_ptr<Output> ToString(std::string* bytes, OutputOptions options = {});
  // Uncompressed. `name` is for messages.
  static std::unique_ptr<Output> ToDescriptor(Descriptor file, std::string name);
  // Without Close, an atomic file is discarded and a compressed stream is left unfinished.
  ~Output();

  void Write(std::string_view bytes);
  // Room for `count` bytes, to be followed by Commit with the end of what was put there.
  char* Reserve(size_t count) {
    if (static_cast<size_t>(limit_ - cursor_) < count) MakeRoom(count);
    return cursor_;
  }
  void Commit(char* end) { cursor_ = end; }
  // Hands everything written so far to the file or pipe.
  void Flush();
  // Bytes that Close writes last, such as the end marker of a format.
  void SetTrailer(std::string trailer) { trailer_ = std::move(trailer); }
  absl::Status Close();

  // Lets other threads do the compressing. What is written to a part comes out of TakePart, any
  // number of times, in the form that AppendPart wants. MakePart may be called on any thread.
  std::unique_ptr<Output> MakePart() const;
  std::string TakePart();
  void AppendPart(std::string_view part);

  const absl::Status& status() const { return status_; }
  // After compression; exact once closed.
  uint64_t stored_bytes() const { return stored_bytes_; }

 private:
  Output(std::string name, std::optional<Compression> compression);

  absl::Status OpenFile(bool atomic);
  void MakeRoom(size_t count);
  void DrainBuffer(Compressor::Then then);
  void EndMember();
  void Store(std::string_view bytes);

  std::string name_;
  const std::optional<Compression> compression_;
  // The compressor has been given bytes since its stream began.
  bool is_in_member_ = false;
  std::string part_;
  // The bytes go to the first of these that there is, or else to standard output.
  std::string* string_ = nullptr;
  Descriptor file_;
  // For an atomic file: where it is written until Close.
  std::unique_ptr<StagedFile> staged_;
  std::unique_ptr<Compressor> compressor_;
  std::unique_ptr<char[]> buffer_;
  char* cursor_ = nullptr;
  char* limit_ = nullptr;
  uint64_t stored_bytes_ = 0;
  std::string trailer_;
  bool closed_ = false;
  absl::Status status_;
};

// The bytes of a file or pipe as they are, not decompressed. "-" is standard input.
absl::Status CopyStoredBytes(const std::string& path, Output& output);

// Refuses outputs that are the same file as an input or as one another. Ignores empty paths.
absl::Status CheckDistinctFiles(const std::vector<std::string>& inputs,
                                const std::vector<std::string>& outputs);

}  // namespace xnfkit
