// The characters that some programs take for the end of a line, and others do not.
#pragma once

#include <string>
#include <string_view>

namespace xnfkit {

struct DoubtfulBreak {
  std::string_view bytes;
  std::string_view name;
};

// Null unless `text` starts with one.
const DoubtfulBreak* DoubtfulBreakAt(std::string_view text);
// Why a file is refused in which data follows this within a comment.
std::string DescribeAmbiguity(const DoubtfulBreak& doubtful);

}  // namespace xnfkit
