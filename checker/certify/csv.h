// Rows of comma-separated values, as spreadsheets write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xnfkit::certify {

using Cells = std::vector<std::string>;

// The cells of one row, without the empty ones at its end. Absent if a quote is stray or open; a
// row that goes on over several lines has an open quote until the last is there.
std::optional<Cells> ParseCsvRow(std::string_view row, char separator);

}  // namespace xnfkit::certify
