// The names and lines of a system's text. Nothing here fails or keeps state.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xnfkit {

// The name that starts `text`, with its subscripts: "k", "s[1,2]", "x(7)", "x_{1}", "a'",
// "R.1". Empty if there is none.
std::string_view LeadingName(std::string_view text);
std::string_view LeadingDigits(std::string_view text);
// The 7 of "x7" and "x(7)", and if `loosely`, of "X7" and "x07". Saturates.
std::optional<uint64_t> IndexInName(std::string_view name, bool loosely);
// The same for all ways to write one name: "s[1,2]" for "s[1, 2]", and "x7" for "x(7)".
std::string CanonicalName(std::string_view name);

std::string_view WithoutLeadingBlanks(std::string_view text);
// Removes the first line from `text`, and returns it without its end or the blanks around it.
std::string_view TakeLine(std::string_view& text);
// Without a comment that starts with '#'.
std::string_view WithoutRemark(std::string_view line);

// "F2" or "GF(2)".
bool IsFieldLine(std::string_view line);

}  // namespace xnfkit
