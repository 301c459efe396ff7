#include "fuzz/driver/solver_under_test.h"

#include <algorithm>
#include <bit>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/process.h"
#include "common/shell_words.h"

namespace xnfkit::fuzz {
namespace {

using certify::kOptionsPlaceholder;

constexpr double kListingTimeLimit = 60;
// With unlucky options a larger formula can be truly hard, which must not pass for a hang.
constexpr Variable kMaxUnlimitedVariables = 13;
constexpr const char* kConflictLimit = "--conflict-limit=4000";
// Each binary digit of a weight takes an adder, and among thousands of those the parity engine
// alone has only some hundred conflicts a second.
constexpr int kMaxUnlimitedDigits = 500;
constexpr const char* kConflictLimitForAdders = "--conflict-limit=200";
constexpr const char* kExtendedOption = "--extended";
const std::vector<std::string> kClausalFormats = {"lrat", "lrat-binary", "drat", "drat-binary"};

int DigitsOfWeights(const Instance& instance) {
  int digits = 0;
  const auto add = [&digits](const std::vector<Weight>& weights) {
    for (const Weight weight : weights) digits += std::popcount(weight);
  };
  for (const Bound& bound : instance.bounds) add(bound.weights);
  if (instance.objective) add(instance.objective->weights);
  return digits;
}

// Otherwise an engine's first turn, or the enumerator, decides nearly every small formula.
void FavourBranching(std::vector<std::string>& options, Random& random) {
  for (const char* prefix : {"--engine=", "--turn-ticks=", "--no-enumerate-inputs",
                             "--no-branch-and-bound", "--no-information-sets"}) {
    std::erase_if(options, [&](const std::string& drawn) { return drawn.starts_with(prefix); });
  }
  options.push_back(absl::StrCat("--turn-ticks=", random.Between(1, 3000)));
  options.emplace_back("--no-enumerate-inputs");
}

}  // namespace

absl::StatusOr<SolverUnderTest> SolverUnderTest::Parse(const std::string& text) {
  XNF_ASSIGN_OR_RETURN(std::vector<std::string> words, SplitWords(text));
  XNF_ASSIGN_OR_RETURN(SolverCommand command, FromWords(std::move(words)));
  SolverUnderTest solver(std::move(command), text);
  solver.is_xnf_solve_ = certify::PresetOf(solver.words()[0]) == "xnf-solve";
  XNF_RETURN_IF_ERROR(solver.ReadOptionTable());
  if (solver.is_xnf_solve_ && solver.takes_options()) {
    XNF_ASSIGN_OR_RETURN(const std::string help, certify::HelpOf(solver.words()[0]));
    solver.writes_clausal_proofs_ = absl::StrContains(help, kClausalFormats.back());
    solver.reads_systems_ = absl::StrContains(help, "--spelling") &&
                            !solver.Mentions("--proof-format") &&
                            solver.encoding() == Encoding::kXnf;
    solver.reads_weights_ = solver.reads_systems_ && absl::StrContains(help, kExtendedOption);
  }
  return solver;
}

absl::Status SolverUnderTest::ReadOptionTable() {
  const auto place = std::ranges::find(words(), kOptionsPlaceholder);
  if (place == words().end()) return absl::OkStatus();
  ProcessOptions listing;
  listing.arguments.assign(words().begin(), place);
  listing.arguments.emplace_back("--list-options");
  listing.time_limit = kListingTimeLimit;
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(listing));
  if (result.exit_code != 0) {
    return absl::InvalidArgumentError(absl::StrCat(kOptionsPlaceholder, " needs '",
                                                   JoinWords(listing.arguments), "' to succeed"));
  }
  XNF_ASSIGN_OR_RETURN(option_table_, OptionTable::Parse(result.output));
  return absl::OkStatus();
}

bool SolverUnderTest::embeds_file_names() const {
  return std::ranges::any_of(words(), [](const std::string& word) {
    return certify::HasPlaceholder(word) &&
           NeedsQuotes(absl::StrReplaceAll(word, {{"{", ""}, {"}", ""}}));
  });
}

bool SolverUnderTest::must_answer(const std::vector<std::string>& options) const {
  return is_xnf_solve_ && !Mentions("-limit") &&
         std::ranges::none_of(options, [](const std::string& option) {
           return absl::StrContains(option, "-limit");
         });
}

std::string SolverUnderTest::ClausalFormat(const std::vector<std::string>& options) const {
  if (!is_xnf_solve_) return "";
  // The value may be a word of its own.
  const std::string joined = absl::StrJoin(Arguments({}, options), "=") + "=";
  for (const std::string& format : kClausalFormats) {
    if (absl::StrContains(joined, "=--proof-format=" + format + "=")) return format;
  }
  return "";
}

void SolverUnderTest::DrawXnfSolveOptions(const Instance& instance,
                                          std::vector<std::string>& options, Random& random) const {
  options.push_back(absl::StrCat("--seed=", random.Below(1000)));
  const bool favours_branching = reads_weights_ && instance.has_weights() && random.Coin();
  if (favours_branching) FavourBranching(options, random);
  const bool is_plain = !favours_branching && random.OneIn(5);
  if (is_plain) options.emplace_back("--plain");
  const bool is_parity_alone = is_plain || std::ranges::count(options, "--engine=parity") > 0;
  if (is_parity_alone && DigitsOfWeights(instance) > kMaxUnlimitedDigits) {
    options.emplace_back(kConflictLimitForAdders);
  } else if (instance.variable_count > kMaxUnlimitedVariables) {
    options.emplace_back(kConflictLimit);
  }
  // Shrinking this threshold shuts out the parity engine, and with it the exchange between engines.
  if (!random.OneIn(4)) {
    std::erase_if(options, [](const auto& drawn) { return drawn.starts_with("--parity-columns"); });
  }
  if (random.OneIn(4)) options.push_back(absl::StrCat("--threads=", random.Between(2, 4)));
  // Only a trace carries the encoding.
  if (instance.system) return;
  const bool is_extended =
      reads_weights_ && (instance.has_counter ? !random.OneIn(5) : random.OneIn(8));
  if (is_extended) options.emplace_back(kExtendedOption);
  if (random.OneIn(6)) {
    options.emplace_back(random.Coin() ? "--proof-format=lrup" : "--proof-format=lrup-binary");
  } else if (writes_clausal_proofs_ && !is_extended && !instance.has_weights() &&
             !instance.has_counter && proof_kind() == ProofKind::kHinted &&
             IsClausal(instance.clauses, /*allow_xors=*/false) && random.OneIn(3)) {
    options.push_back("--proof-format=" + random.Pick(kClausalFormats));
  }
}

std::vector<std::string> SolverUnderTest::DrawOptions(const Instance& instance,
                                                      Random& random) const {
  if (!option_table_) return {};
  std::vector<std::string> options = option_table_->Draw(random);
  if (is_xnf_solve_) DrawXnfSolveOptions(instance, options, random);
  // What the user has fixed stays fixed.
  const auto name_of = [](const std::string& argument) {
    return absl::StrReplaceAll(argument.substr(0, argument.find('=')), {{"--no-", "--"}});
  };
  for (const std::string& word : words()) {
    std::erase_if(options,
                  [&](const std::string& drawn) { return name_of(drawn) == name_of(word); });
  }
  return options;
}

}  // namespace xnfkit::fuzz
