// Numbers of cubes as one word, such as 3,7-9.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace xnfkit::solver {

// From 1.
using CubeNumber = size_t;

// A list of this many fits into the 128 KiB that Linux allows for an argument.
inline constexpr size_t kMaxListedCubes = 4096;

// Keeps the order.
std::string FormatCubeList(std::span<const CubeNumber> numbers);
// False if `text` is no such list.
bool AppendCubeList(std::string_view text, std::vector<CubeNumber>& numbers);

}  // namespace xnfkit::solver
