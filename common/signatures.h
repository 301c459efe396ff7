// Recognises a compression or an encoding by the first bytes of its stream.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "common/decoders.h"

namespace xnfkit {

// How many bytes the functions below want to see.
inline constexpr size_t kSignatureLength = 14;

// No file that this recognises is also a formula as it stands, but for unmarked UTF-16, whose
// decoder sees to that.
std::optional<Encoding> DetectEncoding(std::string_view start);
// A description of a well-known kind of file that we do not read, such as "a zip archive".
std::optional<std::string_view> DetectForeignFile(std::string_view start);

}  // namespace xnfkit
