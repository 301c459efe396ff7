#include "fuzz/driver/option_table.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace xnfkit::fuzz {
namespace {

constexpr double kLargestValue = 1e15;

bool ParseNumber(const std::string& text, double& number) {
  if (!absl::SimpleAtod(text, &number)) return false;
  number = std::clamp(number, -kLargestValue, kLargestValue);
  return true;
}

// From `low` to `high`, each order of magnitude above `low` being as likely as another.
int64_t DrawByMagnitude(double low, double high, Random& random) {
  const auto span = static_cast<uint64_t>(high - low);
  const uint64_t bits = random.Between(0, static_cast<uint64_t>(std::bit_width(span)));
  const uint64_t offset = random.Between(0, std::min(span, (uint64_t{1} << bits) - 1));
  return static_cast<int64_t>(low) + static_cast<int64_t>(offset);
}

}  // namespace

absl::StatusOr<OptionTable::Option> OptionTable::ParseLine(const std::string& line) {
  static const std::map<std::string, Kind> kinds = {{"switch", Kind::kSwitch},
                                                    {"choice", Kind::kChoice},
                                                    {"real", Kind::kReal},
                                                    {"integer", Kind::kInteger},
                                                    {"interval", Kind::kInterval}};
  const absl::Status malformed =
      absl::InvalidArgumentError(absl::StrCat("'", line, "' is not a row of an option table"));
  const std::vector<std::string> fields = absl::StrSplit(line, '\t');
  if (fields.size() < 5 || !kinds.contains(fields[1])) return malformed;
  Option option = {fields[0], kinds.at(fields[1]), {}};
  if (option.kind == Kind::kSwitch) {
    option.choices = {(fields[2] == "true" ? "--no-" : "--") + option.name};
  } else if (option.kind == Kind::kChoice) {
    option.choices = absl::StrSplit(fields[3], '|');
  } else if (!ParseNumber(fields[2], option.usual) || !ParseNumber(fields[3], option.min) ||
             !ParseNumber(fields[4], option.max) ||
             !(option.min <= option.usual && option.usual <= option.max)) {
    return malformed;
  }
  return option;
}

absl::StatusOr<OptionTable> OptionTable::Parse(const std::string& listing) {
  OptionTable table;
  const std::vector<std::string> lines = absl::StrSplit(listing, '\n', absl::SkipWhitespace());
  for (const std::string& line : lines) {
    XNF_ASSIGN_OR_RETURN(Option option, ParseLine(line));
    table.options_.push_back(std::move(option));
  }
  return table;
}

std::string OptionTable::DrawArgument(const Option& option, Random& random) {
  const std::string prefix = "--" + option.name + "=";
  switch (option.kind) {
    case Kind::kSwitch:
      return option.choices.front();
    case Kind::kChoice:
      return prefix + random.Pick(option.choices);
    case Kind::kInterval:
      return absl::StrCat(prefix, DrawByMagnitude(option.min, option.usual, random));
    case Kind::kInteger:
      if (random.OneIn(8)) return absl::StrCat(prefix, static_cast<int64_t>(option.max));
      return absl::StrCat(prefix, DrawByMagnitude(option.min, option.max, random));
    case Kind::kReal:
      break;
  }
  const double end = random.Coin() ? option.min : option.max;
  const double way = static_cast<double>(random.Between(1, 4)) / 4;
  return absl::StrCat(prefix, way == 1 ? end : option.usual + (end - option.usual) * way * way);
}

// Some code runs only when several schedules are very short at once, such as that between threads.
std::vector<std::string> OptionTable::DrawShortestSchedules(Random& random) const {
  std::vector<std::string> arguments;
  for (Option option : options_) {
    if (option.kind == Kind::kInterval)
      option.usual = option.min + std::sqrt(option.usual - option.min);
    if (option.kind == Kind::kInterval || random.OneIn(option.kind == Kind::kChoice ? 3 : 12)) {
      arguments.push_back(DrawArgument(option, random));
    }
  }
  return arguments;
}

std::vector<std::string> OptionTable::Draw(Random& random) const {
  if (random.OneIn(3)) return DrawShortestSchedules(random);
  std::vector<std::string> arguments;
  if (random.OneIn(8)) return arguments;
  // Formulas are small, so most runs shorten nearly every schedule.
  const bool short_schedules = !random.OneIn(4);
  const auto rarity = random.Pick<uint64_t>({2, 4, 12});
  for (const Option& option : options_) {
    bool changed = random.OneIn(rarity);
    if (option.kind == Kind::kInterval && short_schedules) changed = !random.OneIn(4);
    if (option.kind == Kind::kChoice) changed = changed || random.Coin();
    if (changed) arguments.push_back(DrawArgument(option, random));
  }
  return arguments;
}

}  // namespace xnfkit::fuzz
