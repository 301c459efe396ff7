// Buffered bytes to a file or pipe. The first failure sticks, and Close reports it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "common/status.h"

namespace xnfkit {

struct OutputOptions {
  // A zstd stream with frame checksums.
  bool compress = false;
  // A regular file appears under its name only when Close succeeds.
  bool atomic = false;
};

class Output {
 public:
  // "-" is standard output.
  static absl::StatusOr<std::unique_ptr<Output>> Open(const std::string& path,
                                                      OutputOptions options = {});
  static std::unique_ptr<Output> ToString(std::string* bytes, OutputOptions options = {});
  // Without Close, an atomic file is discarded and a compressed stream is left unfinished.
  ~Output();

  void Write(std::string_view bytes);
  // Room for `count` bytes, to be followed by Commit with the end of what was put there.
  char* Reserve(size_t count);
  void Commit(char* end);
  absl::Status Close();

  const absl::Status& status() const;
  // After compression; exact once closed.
  uint64_t stored_bytes() const;
};

// Refuses outputs that are the same file as an input or as one another. Ignores empty paths.
absl::Status CheckDistinctFiles(const std::vector<std::string>& inputs,
                                const std::vector<std::string>& outputs);

}  // namespace xnfkit
