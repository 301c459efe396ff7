// Decompressors and the UTF-16 decoder, each recognised by the first bytes of its stream.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>

#include "common/input.h"

namespace xnfkit {

// Streams that need a window of more than 2 to this power bytes are refused.
inline constexpr int kMaxWindowLog = 31;

enum class Encoding { kGzip, kXz, kBzip2, kZstd, kUtf16Little, kUtf16Big };

// How many bytes the functions below want to see.
inline constexpr size_t kSignatureLength = 6;
std::optional<Encoding> DetectEncoding(std::string_view start);
// A description of a well-known kind of file that we do not read, such as "a zip archive".
std::optional<std::string_view> DetectForeignFile(std::string_view start);

std::unique_ptr<ByteSource> MakeDecoder(Encoding encoding, std::unique_ptr<Input> encoded);

}  // namespace xnfkit
