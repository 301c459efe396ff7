// Bytes that stay as they are from before a check until the result is printed: a formula, a model,
// or what is made of them for xnf-verify. A program that links Nettle compiles snapshot.cc itself.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "common/descriptor.h"
#include "common/output.h"
#include "common/status.h"

namespace xnfkit {

// A sealed file in memory: neither the solver nor whoever writes to the original can change it.
class Snapshot {
 public:
  // "-" is standard input.
  static absl::StatusOr<Snapshot> Take(const std::string& path);
  // Of what `fill` writes to the descriptor, or `write` to the output. `name` is for messages.
  static absl::StatusOr<Snapshot> Fill(const std::string& name,
                                       const std::function<absl::Status(int)>& fill);
  static absl::StatusOr<Snapshot> Write(const std::string& name,
                                        const std::function<absl::Status(Output&)>& write);

  // In lower-case hexadecimal; empty unless it was taken of a file.
  const std::string& sha256() const { return sha256_; }
  // Holds in a process that inherits the descriptor. Each one reads from the start.
  std::string path() const;
  int descriptor() const { return file_.number(); }
  // The first few bytes, which tell how the rest is stored.
  std::string Head() const;

 private:
  explicit Snapshot(Descriptor file) : file_(std::move(file)) {}

  Descriptor file_;
  std::string sha256_;
};

absl::StatusOr<std::string> Sha256OfFile(const std::string& path);

}  // namespace xnfkit
