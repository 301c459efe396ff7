#include "common/signatures.h"

#include <cstdint>

namespace xnfkit {
namespace {

using std::string_view_literals::operator""sv;

// Two ASCII characters, each followed by a zero byte. Binary proofs start with 'a' or 'd'.
bool IsUnmarkedUtf16(std::string_view start) {
  return start.size() >= 4 && start[0] > 0 && start[1] == 0 && start[2] > 0 && start[3] == 0 &&
         start[0] != 'a' && start[0] != 'd';
}

bool IsZstdSkippableFrame(std::string_view start) {
  return start.size() >= 4 && (start[0] & 0xf0) == 0x50 && start.substr(1, 3) == "\x2a\x4d\x18";
}

// The format has no magic number. It starts with the byte (5 pb + lp) * 9 + lc, four bytes for the
// size of the window, eight for that of the content, and a zero.
bool IsLzma(std::string_view start) {
  if (start.starts_with("\x5d\0\0"sv)) return true;
  if (start.size() < kSignatureLength) return false;
  const int properties = static_cast<uint8_t>(start[0]);
  const bool is_supported = properties < 5 * 5 * 9 && properties % 9 + properties / 9 % 5 <= 4;
  const bool has_round_window = start[1] == 0 && start.substr(2, 3) != "\0\0\0"sv;
  const bool has_likely_size =
      start.substr(5, 8) == "\xff\xff\xff\xff\xff\xff\xff\xff" || start.substr(10, 3) == "\0\0\0"sv;
  return is_supported && has_round_window && has_likely_size && start[13] == 0;
}

}  // namespace

std::optional<Encoding> DetectEncoding(std::string_view start) {
  if (start.starts_with("\x1f\x8b")) return Encoding::kGzip;
  if (start.starts_with("\xfd\x37zXZ\0"sv)) return Encoding::kXz;
  if (IsLzma(start) && start[0] != 'c') return Encoding::kLzma;
  if (start.starts_with("BZh")) return Encoding::kBzip2;
  if (start.starts_with("\x28\xb5\x2f\xfd") || IsZstdSkippableFrame(start)) return Encoding::kZstd;
  if (start.starts_with("\xff\xfe")) return Encoding::kUtf16Little;
  if (IsUnmarkedUtf16(start)) return Encoding::kUtf16Unmarked;
  if (start.starts_with("\xfe\xff")) return Encoding::kUtf16Big;
  if (start.starts_with('\0') && IsUnmarkedUtf16(start.substr(1))) return Encoding::kUtf16Big;
  return std::nullopt;
}

std::optional<std::string_view> DetectForeignFile(std::string_view start) {
  if (start.starts_with("PK\3\4")) return "a zip archive; unpack it first";
  if (start.starts_with("7z\xbc\xaf")) return "a 7-Zip archive; unpack it first";
  if (start.starts_with("Rar!\x1a")) return "a RAR archive; unpack it first";
  if (start.starts_with("\x04\x22\x4d\x18")) return "an LZ4 stream; unpack it first";
  if (start.starts_with("LZIP")) return "an lzip stream; unpack it first";
  if (start.starts_with("\x89LZO")) return "an lzop stream; unpack it first";
  if (IsLzma(start) && start[0] == 'c')
    return "an lzma stream that also reads as a comment; unpack it first";
  if (start.starts_with("\x1f\x9d")) return "a .Z file; unpack it first";
  if (start.starts_with("\xff\xfe\0\0"sv) || start.starts_with("\0\0\xfe\xff"sv)) {
    return "UTF-32 text; save it as UTF-8";
  }
  return std::nullopt;
}

}  // namespace xnfkit
