#include "fuzz/driver/enumeration.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "fuzz/generators/brute_force.h"

namespace xnfkit::fuzz {
namespace {

constexpr const char* kOption = "--solutions=";
// Larger formulas get a conflict limit, which would cut a list short.
constexpr Variable kMaxDrawnVariables = 13;
constexpr Variable kMaxDrawnShown = 8;

// Bit i is set if shown[i] is true.
uint32_t Project(const std::vector<int32_t>& literals, const std::vector<Variable>& shown) {
  uint32_t bits = 0;
  for (size_t index = 0; index < shown.size(); ++index) {
    if (std::ranges::count(literals, static_cast<int32_t>(shown[index])) > 0) bits |= 1U << index;
  }
  return bits;
}

absl::StatusOr<std::vector<uint32_t>> ListedModels(const std::string& output,
                                                   const std::vector<Variable>& shown) {
  std::vector<uint32_t> models;
  std::string lines;
  for (const absl::string_view line : absl::StrSplit(output, '\n')) {
    if (!absl::StartsWith(line, "v")) continue;
    absl::StrAppend(&lines, line, "\n");
    if (!absl::EndsWith(line, " 0")) continue;
    XNF_ASSIGN_OR_RETURN(const SolverOutput model,
                         ReadSolverOutput(*Input::FromBytes("output", std::exchange(lines, ""))));
    models.push_back(Project(model.literals, shown));
  }
  return models;
}

}  // namespace

void PerhapsEnumerate(Instance& instance, std::vector<std::string>& options, Random& random) {
  if (instance.variable_count > kMaxDrawnVariables || instance.objective || !random.OneIn(8))
    return;
  std::erase_if(options, [](const std::string& option) {
    return option.starts_with("--threads") || option.starts_with("--proof-format");
  });
  options.push_back(kOption + (random.OneIn(4) ? absl::StrCat(random.Between(1, 9)) : "all"));
  if (instance.system && !CanProject(instance.system->spelling)) return;
  if (instance.variable_count > kMaxDrawnShown || random.Coin()) {
    instance.shown =
        RandomVariables(random.Between(1, kMaxDrawnShown), instance.variable_count, random);
  }
}

std::optional<uint64_t> WantedModels(const std::vector<std::string>& options) {
  for (absl::string_view option : options) {
    if (!absl::ConsumePrefix(&option, kOption)) continue;
    uint64_t count = 0;
    return absl::SimpleAtoi(option, &count) ? count : std::numeric_limits<uint64_t>::max();
  }
  return std::nullopt;
}

Judgement JudgeEnumeration(const Instance& instance, uint64_t wanted, const std::string& output) {
  if (instance.variable_count > kMaxBruteForceVariables) {
    return absl::InvalidArgumentError(absl::StrCat("--solutions can be judged on at most ",
                                                   kMaxBruteForceVariables, " variables"));
  }
  std::vector<Variable> shown = instance.shown;
  if (shown.empty()) {
    shown.resize(instance.variable_count);
    std::iota(shown.begin(), shown.end(), 1);
  }
  const absl::StatusOr<std::vector<uint32_t>> listed = ListedModels(output, shown);
  if (!listed.ok()) return Found(Fault::kBadOutput, std::string(MessageOf(listed.status())));
  const std::vector<uint32_t> models = ProjectedModels(instance, shown);
  std::set<uint32_t> seen;
  for (const uint32_t model : *listed) {
    const std::string name = absl::StrCat("model ", seen.size() + 1, " of the list");
    if (!std::ranges::binary_search(models, model)) {
      return Found(Fault::kWrongModel, name + " is false");
    }
    if (!seen.insert(model).second) return Found(Fault::kWrongModel, name + " repeats another");
  }
  if (seen.size() == std::min<uint64_t>(wanted, models.size())) return Clean();
  return Found(Fault::kWrongVerdict,
               absl::StrCat(seen.size(), " models are listed, of ", models.size()));
}

}  // namespace xnfkit::fuzz
