// Decompressors and the UTF-16 decoder.
#pragma once

#include <memory>

#include "common/input.h"

namespace xnfkit {

// Streams that need a window of more than 2 to this power bytes are refused.
inline constexpr int kMaxWindowLog = 31;

// kUtf16Unmarked is little-endian without a byte-order mark.
enum class Encoding { kGzip, kXz, kLzma, kBzip2, kZstd, kUtf16Little, kUtf16Big, kUtf16Unmarked };

std::unique_ptr<ByteSource> MakeDecoder(Encoding encoding, std::unique_ptr<Input> encoded);

}  // namespace xnfkit
