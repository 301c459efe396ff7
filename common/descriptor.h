// System calls on file descriptors. Whenever one has to wait, a requested stop ends it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "common/status.h"

namespace xnfkit {

// Owns a descriptor, or none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    Descriptor taken(std::move(other));
    std::swap(number_, taken.number_);
    return *this;
  }
  ~Descriptor() { Close(); }

  // Negative if there is none.
  int number() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  // Returns 0 or an error number: some file systems report a failed write only now.
  int Close();

 private:
  int number_;
};

// If a standard stream was closed, a new file gets its number and would get its lines too. This
// gives the file a higher one. `name` is for messages.
absl::StatusOr<Descriptor> AvoidStandardStreams(Descriptor file, std::string_view name);

// `flags` are those of open(2). The descriptor is never that of a standard stream.
absl::StatusOr<Descriptor> OpenDescriptor(const std::string& path, int flags);

struct PipeEnds {
  Descriptor reading;
  Descriptor writing;
};

// For writing to a child process. `name` is for messages.
absl::StatusOr<PipeEnds> OpenPipe(std::string_view name);

// `name` is for messages. Returns 0 at the end of the file.
absl::StatusOr<size_t> ReadSome(int descriptor, std::string_view name, char* bytes,
                                size_t capacity);
absl::Status WriteAll(int descriptor, std::string_view name, std::string_view bytes);

}  // namespace xnfkit
