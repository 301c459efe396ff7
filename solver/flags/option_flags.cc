#include "solver/flags/option_flags.h"

#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/log.h"
#include "formats/name_lookup.h"

namespace xnfkit::solver {
namespace {

// For a switch, which may be written --NAME=false.
CommandLine::Store SetOneOf(bool& if_true, bool& if_false) {
  return [&if_true, &if_false](const std::string& value) {
    const std::optional<bool> truth = ParseSwitch(value);
    if (truth) (*truth ? if_true : if_false) = true;
    return truth.has_value();
  };
}

}  // namespace

OptionFlags::OptionFlags(CommandLine& line) {
  line.AddOption("--seed", "N", &base_.seed, "The same seed gives the same run");
  line.AddFlag("--plain", &base_.plain,
               "The parity engine alone, with nothing recovered from clauses or gates");
  Flag& decide_first = flags_.emplace_back();
  decide_first.name = "decide-first";
  line.AddOption("--decide-first", "LIST", &decide_first.value,
                 "Branch on these variables before all others, as in 1-18,40");
  line.BeginGroup("Techniques (no formula should need these)", CommandLine::Listing::kHelpAll);
  for (const OptionInfo& option : OptionTable()) {
    Flag& flag = flags_.emplace_back();
    flag.name = option.name;
    if (option.kind == "switch") {
      const bool is_on = option.default_value == "true";
      line.AddCallback("--" + option.name, "", "true or false", SetOneOf(flag.on, flag.off),
                       absl::StrCat(option.help, is_on ? " [default]" : ""));
      line.AddCallback("--no-" + option.name, "", "true or false", SetOneOf(flag.off, flag.on),
                       absl::StrCat("do not", is_on ? "" : " [default]"));
    } else {
      const std::string placeholder = option.kind == "choice" ? option.min
                                      : option.kind == "real" ? "X"
                                                              : "N";
      line.AddOption("--" + option.name, placeholder, &flag.value,
                     absl::StrCat(option.help, " [", option.default_value, "]"));
    }
  }
}

std::string OptionFlags::TakeNamedDecideFirst() {
  std::string& list = flags_.front().value;
  return HasNames(list) ? std::exchange(list, "") : "";
}

absl::StatusOr<Options> OptionFlags::ToOptions() const {
  Options options = base_;
  for (const Flag& flag : flags_) {
    if (flag.on && flag.off) {
      return absl::InvalidArgumentError(
          absl::StrCat("--", flag.name, " and --no-", flag.name, " contradict each other"));
    }
    const std::string value = flag.on ? "true" : flag.off ? "false" : flag.value;
    if (!value.empty()) XNF_RETURN_IF_ERROR(SetOption(options, flag.name, value));
  }
  return options;
}

void PrintOptionTable() {
  for (const OptionInfo& option : OptionTable()) {
    PrintResult(absl::StrJoin(
        {option.name, option.kind, option.default_value, option.min, option.max, option.help},
        "\t"));
  }
}

}  // namespace xnfkit::solver
