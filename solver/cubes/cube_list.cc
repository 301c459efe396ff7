#include "solver/cubes/cube_list.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/text.h"

namespace xnfkit::solver {

std::string FormatCubeList(std::span<const CubeNumber> numbers) {
  std::string text;
  for (size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    absl::StrAppend(&text, first > 0 ? "," : "", numbers[first]);
    if (last > first) absl::StrAppend(&text, "-", numbers[last]);
  }
  return text;
}

bool AppendCubeList(std::string_view text, std::vector<CubeNumber>& numbers) {
  constexpr size_t kLongestRange = size_t{1} << 24;
  for (const absl::string_view item : absl::StrSplit(ToAbsl(text), ',')) {
    const size_t dash = item.find('-');
    CubeNumber first = 0;
    CubeNumber last = 0;
    if (!absl::SimpleAtoi(item.substr(0, dash), &first) ||
        !absl::SimpleAtoi(dash == item.npos ? item : item.substr(dash + 1), &last) ||
        last < first || last - first >= kLongestRange) {
      return false;
    }
    for (size_t offset = 0; offset <= last - first; ++offset) numbers.push_back(first + offset);
  }
  return true;
}

}  // namespace xnfkit::solver
