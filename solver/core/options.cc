#include "solver/core/options.h"

#include <algorithm>
#include <charconv>
#include <limits>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::solver {
namespace {

std::string Dashed(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

std::vector<std::string> SplitChoices(const char* choices) { return absl::StrSplit(choices, '|'); }

absl::Status BadValue(std::string_view name, std::string_view value, const std::string& wanted) {
  return absl::InvalidArgumentError(absl::StrCat("option ", std::string(name), " takes ", wanted,
                                                 ", not '", Printable(value), "'"));
}

template <typename Choice>
absl::Status ParseChoice(std::string_view name, std::string_view value, const char* choices,
                         Choice& target) {
  const std::vector<std::string> names = SplitChoices(choices);
  const auto found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) return BadValue(name, value, choices);
  target = static_cast<Choice>(found - names.begin());
  return absl::OkStatus();
}

template <typename Number>
absl::Status ParseNumber(std::string_view name, std::string_view value, Number min, Number max,
                         Number& target) {
  Number number{};
  const char* end = value.data() + value.size();
  const auto [stop, error] = std::from_chars(value.data(), end, number);
  if (error != std::errc() || stop != end || !(min <= number && number <= max)) {
    return BadValue(name, value, absl::StrCat("a number from ", min, " to ", max));
  }
  target = number;
  return absl::OkStatus();
}

absl::Status ParseRanges(std::string_view name, std::string_view value,
                         std::vector<VariableRange>& target) {
  std::vector<VariableRange> ranges;
  for (const absl::string_view piece : absl::StrSplit(ToAbsl(value), ',')) {
    const std::string_view item = ToStd(piece);
    const size_t dash = item.find('-');
    VariableRange& range = ranges.emplace_back();
    if (!ParseNumber<Variable>(name, item.substr(0, dash), 1, kMaxVariable, range.first).ok() ||
        !ParseNumber(name, dash == item.npos ? item : item.substr(dash + 1), range.first,
                     kMaxVariable, range.last)
             .ok()) {
      return BadValue(name, value, "variables and rising ranges of them, such as 1-18,40");
    }
  }
  target = std::move(ranges);
  return absl::OkStatus();
}

constexpr const char* kSwitchValues = "false|true";

}  // namespace

std::vector<OptionInfo> OptionTable() {
  std::vector<OptionInfo> table;
  const auto add = [&table](const char* name, const char* kind, const absl::AlphaNum& value,
                            const absl::AlphaNum& min, const absl::AlphaNum& max,
                            const char* help) {
    table.push_back(
        {Dashed(name), kind, absl::StrCat(value), absl::StrCat(min), absl::StrCat(max), help});
  };
#define XNF_SWITCH(name, value, help) add(#name, "switch", #value, "false", "true", help);
#define XNF_CHOICE(name, Type, value, choices, help) \
  add(#name, "choice", SplitChoices(choices)[static_cast<size_t>(Type::value)], choices, "", help);
#define XNF_REAL(name, value, min, max, help) add(#name, "real", value, min, max, help);
#define XNF_INTEGER(name, value, min, max, help) add(#name, "integer", value, min, max, help);
#define XNF_INTERVAL(name, value, min, max, help) add(#name, "interval", value, min, max, help);
#include "solver/core/all_options.inc"
  return table;
}

absl::Status SetOption(Options& options, std::string_view name, std::string_view value) {
  if (name == "seed") {
    return ParseNumber<uint64_t>(name, value, 0, std::numeric_limits<uint64_t>::max(),
                                 options.seed);
  }
  if (name == "decide-first") return ParseRanges(name, value, options.decide_first);
  if (name == "plain") return ParseChoice(name, value, kSwitchValues, options.plain);
#define XNF_CHOICE(field, Type, default_value, choices, help) \
  if (name == Dashed(#field)) return ParseChoice(name, value, choices, options.field);
#define XNF_SWITCH(field, default_value, help) \
  XNF_CHOICE(field, bool, default_value, kSwitchValues, help)
#define XNF_REAL(field, default_value, min, max, help) \
  if (name == Dashed(#field)) return ParseNumber<double>(name, value, min, max, options.field);
#define XNF_INTEGER(field, default_value, min, max, help) \
  if (name == Dashed(#field)) return ParseNumber<int64_t>(name, value, min, max, options.field);
#define XNF_INTERVAL XNF_INTEGER
#include "solver/core/all_options.inc"
  return absl::InvalidArgumentError(absl::StrCat("no option is called '", std::string(name), "'"));
}

}  // namespace xnfkit::solver
