// Bytes that may or may not be UTF-8, such as file names, on their way into messages and reports.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace xnfkit {

// U+FFFD, which stands for a byte that is not UTF-8.
inline constexpr std::string_view kReplacementCharacter = "\xef\xbf\xbd";

struct Utf8Character {
  char32_t code;
  size_t length;
};

// The character that starts `text`. Absent for an overlong form, a surrogate or other damage.
std::optional<Utf8Character> DecodeUtf8(std::string_view text);

// For every name or other word of the user's that enters a message. Control characters, Unicode's
// line and paragraph separators and bytes that are not UTF-8 become \n, \r, \t or \xNN, so that a
// name cannot start a line of its own or steer a terminal. A second call changes nothing.
std::string Printable(std::string_view text);

}  // namespace xnfkit
