#include "solver/cli/shared_flags.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "absl/strings/str_split.h"
#include "common/command_line.h"
#include "common/text.h"
#include "solver/core/options.h"

namespace xnfkit::solver {
namespace {

struct SharedFlag {
  std::string_view name;
  // What CryptoMiniSat also calls it, and the values that it takes there.
  std::string_view long_name;
  std::string_view values;
};

constexpr std::array<SharedFlag, 4> kSharedFlags = {{
    {"-s", "--printsol", "0 1"},
    {"-n", "--nonstop", "0 1"},
    {"--transred", "--transred", "0 1"},
    {"--restart", "--restart", "auto fixed geom glue glue-geom luby never"},
}};

bool IsValueOf(const SharedFlag& flag, std::string_view word) {
  const std::vector<absl::string_view> values = absl::StrSplit(ToAbsl(flag.values), ' ');
  return std::ranges::count(values, ToAbsl(word)) > 0;
}

bool IsFile(const char* path) { return access(path, F_OK) == 0; }

// As in "-s0".
std::optional<FlagUse> UseWithJoinedValue(std::string_view word) {
  for (const SharedFlag& flag : kSharedFlags) {
    if (flag.name.size() == 2 && word.starts_with(flag.name) && IsValueOf(flag, word.substr(2)))
      return FlagUse{std::string(flag.long_name), std::string(word.substr(2))};
  }
  return std::nullopt;
}

// Our --phase takes a choice, and that of Kissat and CaDiCaL is a switch. `next` may be null.
bool IsPhaseSwitch(std::string_view word, const char* next) {
  constexpr std::string_view kWithValue = "--phase=";
  if (word.starts_with(kWithValue))
    return ParseSwitch(std::string(word.substr(kWithValue.size()))).has_value();
  if (word != "--phase") return false;
  Options options;
  return next == nullptr || next[0] == '-' ||
         (IsFile(next) && !SetOption(options, "phase", next).ok());
}

}  // namespace

absl::StatusOr<SiftedWords> SiftSharedFlags(std::span<const char* const> words) {
  SiftedWords sifted;
  size_t index = 0;
  for (; index < words.size() && words[index] != std::string_view("--"); ++index) {
    const std::string_view word = words[index];
    const char* next = index + 1 < words.size() ? words[index + 1] : nullptr;
    const auto flag = std::ranges::find(kSharedFlags, word, &SharedFlag::name);
    const bool has_value = flag != kSharedFlags.end() && next != nullptr && IsValueOf(*flag, next);
    if (word == "--assume" && next != nullptr) {
      // A negated name, such as -s0, can look like a flag.
      sifted.words.push_back(words[index]);
      sifted.words.push_back(words[++index]);
    } else if (has_value && !IsFile(next)) {
      sifted.uses.push_back({std::string(flag->long_name), words[++index]});
    } else if (has_value && word != "-n") {  // -n is ours, so it keeps its meaning.
      return absl::InvalidArgumentError(Concat("'", next, "' may be a file or the value of ", word,
                                               "; write ./", next, " or ", flag->long_name, "=",
                                               next));
    } else if (const std::optional<FlagUse> use = UseWithJoinedValue(word)) {
      sifted.uses.push_back(*use);
    } else if (IsPhaseSwitch(word, next)) {
      sifted.uses.push_back({"--phase", ""});
    } else {
      sifted.words.push_back(words[index]);
    }
  }
  sifted.words.insert(sifted.words.end(), words.begin() + index, words.end());
  return sifted;
}

}  // namespace xnfkit::solver
