// System calls on file descriptors. Whenever one has to wait, a requested stop ends it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "common/status.h"

namespace xnfkit {

// `flags` are those of open(2). The descriptor is never that of a standard stream.
absl::StatusOr<int> OpenDescriptor(const std::string& path, int flags);

// `name` is for messages. Returns 0 at the end of the file.
absl::StatusOr<size_t> ReadSome(int descriptor, std::string_view name, char* bytes,
                                size_t capacity);
absl::Status WriteAll(int descriptor, std::string_view name, std::string_view bytes);

}  // namespace xnfkit
