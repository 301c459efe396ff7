#include "common/utf8.h"

#include <array>
#include <bit>
#include <cstdint>

#include "absl/strings/escaping.h"

namespace xnfkit {
namespace {

bool IsPrintable(char32_t code) {
  const bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
  return !is_control && code != 0x2028 && code != 0x2029;
}

}  // namespace

std::optional<Utf8Character> DecodeUtf8(std::string_view text) {
  if (text.empty()) return std::nullopt;
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return Utf8Character{lead, 1};
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return std::nullopt;
  char32_t code = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return std::nullopt;
    code = code << 6 | (static_cast<uint8_t>(byte) & 0x3fU);
  }
  constexpr std::array<char32_t, 5> kSmallestOfLength = {0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
  if (code < kSmallestOfLength[length] || code > 0x10ffff || is_surrogate) return std::nullopt;
  return Utf8Character{code, length};
}

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const std::optional<Utf8Character> character = DecodeUtf8(text);
    const size_t length = character ? character->length : 1;
    if (character && IsPrintable(character->code)) {
      printable += text.substr(0, length);
    } else {
      printable += absl::CHexEscape({text.data(), length});
    }
    text.remove_prefix(length);
  }
  return printable;
}

}  // namespace xnfkit
