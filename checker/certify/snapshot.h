// A formula's bytes as they were when they were hashed, for the checkers to read.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "common/descriptor.h"
#include "common/status.h"

namespace xnfkit::certify {

// A sealed file in memory: neither the solver nor whoever writes to the original can change it.
class Snapshot {
 public:
  // "-" is standard input.
  static absl::StatusOr<Snapshot> Take(const std::string& path);

  // In lower-case hexadecimal.
  const std::string& sha256() const { return sha256_; }
  // Holds in a process that inherits the descriptor. Each one reads from the start.
  std::string path() const;
  int descriptor() const { return file_.number(); }
  // The first few bytes, which tell how the rest is stored.
  std::string Head() const;

 private:
  Snapshot(Descriptor file, std::string sha256)
      : file_(std::move(file)), sha256_(std::move(sha256)) {}

  Descriptor file_;
  std::string sha256_;
};

absl::StatusOr<std::string> Sha256OfFile(const std::string& path);

}  // namespace xnfkit::certify
