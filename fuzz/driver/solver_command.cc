#include "fuzz/driver/solver_command.h"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/process.h"
#include "common/shell_words.h"

namespace xnfkit::fuzz {
namespace {

constexpr const char* kOptions = "{options}";
constexpr double kListingTimeLimit = 60;
// With unlucky options a larger formula can be truly hard, which must not pass for a hang.
constexpr Variable kMaxUnlimitedVariables = 13;
constexpr const char* kConflictLimit = "--conflict-limit=4000";

struct Preset {
  const char* name;
  const char* program;
  Encoding encoding;
  const char* arguments;
  // For a version whose help lacks --lrat.
  const char* arguments_without_lrat = nullptr;
};

constexpr std::array<Preset, 5> kPresets = {{
    {"xnf-solve", "xnf-solve", Encoding::kXnf, "-q {options} {formula} {proof}"},
    {"kissat", "kissat", Encoding::kCnf, "-q {formula}"},
    {"cadical", "cadical", Encoding::kCnf, "-q --lrat --no-binary {formula} {proof}",
     "-q {formula}"},
    {"cryptominisat", "cryptominisat5", Encoding::kCnfXor, "--verb 0 {formula}"},
    {"minisat", "minisat", Encoding::kCnf, "-verb=0 {formula} {model}"},
}};

const Preset* PresetFor(const std::string& program) {
  const std::string name = program.substr(program.rfind('/') + 1);
  for (const Preset& preset : kPresets) {
    if (name == preset.name || name == preset.program) return &preset;
  }
  return nullptr;
}

absl::StatusOr<std::string> Locate(const std::string& program, const Preset* preset) {
  if (absl::StrContains(program, '/')) {
    if (access(program.c_str(), X_OK) != 0) return IoError(program, "run", errno);
    return program;
  }
  const std::string name = preset != nullptr ? preset->program : program;
  if (name == "xnf-solve") return FindTool(name);
  if (std::optional<std::string> path = FindOnPath(name)) return *path;
  return absl::NotFoundError(absl::StrCat("the solver ", name, " is not on PATH"));
}

absl::StatusOr<std::vector<std::string>> ArgumentsOf(const Preset& preset,
                                                     const std::string& program) {
  if (preset.arguments_without_lrat == nullptr) return SplitWords(preset.arguments);
  XNF_ASSIGN_OR_RETURN(const std::string path, Locate(program, &preset));
  ProcessOptions help;
  help.arguments = {path, "--help"};
  help.time_limit = kListingTimeLimit;
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(help));
  return SplitWords(absl::StrContains(result.output, "--lrat") ? preset.arguments
                                                               : preset.arguments_without_lrat);
}

}  // namespace

std::string NameOf(Encoding encoding) {
  constexpr std::array<const char*, 4> kNames = {"xnf", "cnf-xor", "cnf", "2xnf"};
  return kNames[static_cast<size_t>(encoding)];
}

absl::StatusOr<SolverCommand> SolverCommand::Parse(const std::string& text) {
  SolverCommand command;
  command.text_ = text;
  XNF_ASSIGN_OR_RETURN(command.words_, SplitWords(text));
  if (command.words_.empty()) return absl::InvalidArgumentError("--solver is empty");
  const Preset* preset = PresetFor(command.words_[0]);
  if (preset != nullptr && !command.Mentions("{")) {
    XNF_ASSIGN_OR_RETURN(const std::vector<std::string> rest,
                         ArgumentsOf(*preset, command.words_[0]));
    command.words_.insert(command.words_.end(), rest.begin(), rest.end());
  }
  command.is_xnf_solve_ = preset == kPresets.data();
  XNF_RETURN_IF_ERROR(
      command.ReadPlaceholders(preset != nullptr ? preset->encoding : Encoding::kXnf));
  XNF_ASSIGN_OR_RETURN(command.words_[0], Locate(command.words_[0], preset));
  XNF_RETURN_IF_ERROR(command.ReadOptionTable());
  return command;
}

bool SolverCommand::Mentions(const std::string& placeholder) const {
  return std::ranges::any_of(
      words_, [&](const std::string& word) { return absl::StrContains(word, placeholder); });
}

absl::Status SolverCommand::ReadPlaceholders(Encoding formula_encoding) {
  encoding_ = formula_encoding;
  int formulas = Mentions("{formula}") ? 1 : 0;
  for (const Encoding encoding :
       {Encoding::kXnf, Encoding::kCnfXor, Encoding::kCnf, Encoding::kTwoXnf}) {
    if (!Mentions("{" + NameOf(encoding) + "}")) continue;
    encoding_ = encoding;
    ++formulas;
  }
  if (formulas != 1) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the command '", text_, "' needs one of {formula}, {cnf}, {cnf-xor} and {2xnf}, or to be ",
        "a preset: xnf-solve, kissat, cadical, cryptominisat or minisat"));
  }
  if (Mentions("{proof}")) proof_kind_ = ProofKind::kHinted;
  if (Mentions("{drat}")) proof_kind_ = ProofKind::kDrat;
  if (proof_kind_ == ProofKind::kDrat && encoding_ != Encoding::kCnf) {
    return absl::InvalidArgumentError("{drat} goes with {cnf}");
  }
  writes_model_file_ = Mentions("{model}");
  return absl::OkStatus();
}

absl::Status SolverCommand::ReadOptionTable() {
  const auto place = std::ranges::find(words_, kOptions);
  if (place == words_.end()) return absl::OkStatus();
  ProcessOptions listing;
  listing.arguments.assign(words_.begin(), place);
  listing.arguments.emplace_back("--list-options");
  listing.time_limit = kListingTimeLimit;
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, RunProcess(listing));
  if (result.exit_code != 0) {
    return absl::InvalidArgumentError(
        absl::StrCat(kOptions, " needs '", JoinWords(listing.arguments), "' to succeed"));
  }
  XNF_ASSIGN_OR_RETURN(option_table_, OptionTable::Parse(result.output));
  return absl::OkStatus();
}

bool SolverCommand::embeds_file_names() const {
  return std::ranges::any_of(words_, [](const std::string& word) {
    return absl::StrContains(word, '{') &&
           NeedsQuotes(absl::StrReplaceAll(word, {{"{", ""}, {"}", ""}}));
  });
}

bool SolverCommand::must_answer(const std::vector<std::string>& options) const {
  return is_xnf_solve_ && !Mentions("-limit") &&
         std::ranges::none_of(options, [](const std::string& option) {
           return absl::StrContains(option, "-limit");
         });
}

std::vector<std::string> SolverCommand::DrawOptions(Variable variable_count, Random& random) const {
  if (!option_table_) return {};
  std::vector<std::string> options = option_table_->Draw(random);
  if (is_xnf_solve_) {
    options.push_back(absl::StrCat("--seed=", random.Below(1000)));
    if (variable_count > kMaxUnlimitedVariables) options.emplace_back(kConflictLimit);
    if (random.OneIn(5)) options.emplace_back("--plain");
    // Shrinking this threshold shuts out the parity engine, and with it the engines' teamwork.
    if (!random.OneIn(4)) {
      std::erase_if(options,
                    [](const auto& drawn) { return drawn.starts_with("--parity-columns"); });
    }
    if (random.OneIn(4)) options.push_back(absl::StrCat("--threads=", random.Between(2, 4)));
    if (random.OneIn(6)) {
      options.emplace_back(random.Coin() ? "--proof-format=lrup" : "--proof-format=lrup-binary");
    }
  }
  // What the user has fixed stays fixed.
  const auto name_of = [](const std::string& argument) {
    return absl::StrReplaceAll(argument.substr(0, argument.find('=')), {{"--no-", "--"}});
  };
  for (const std::string& word : words_) {
    std::erase_if(options,
                  [&](const std::string& drawn) { return name_of(drawn) == name_of(word); });
  }
  return options;
}

std::vector<std::string> SolverCommand::Arguments(const SolverFiles& files,
                                                  const std::vector<std::string>& options) const {
  const std::string encoded = "{" + NameOf(encoding_) + "}";
  std::vector<std::string> arguments;
  for (const std::string& word : words_) {
    if (word == kOptions) {
      arguments.insert(arguments.end(), options.begin(), options.end());
      continue;
    }
    std::string argument = absl::StrReplaceAll(word, {{"{formula}", files.formula},
                                                      {encoded, files.formula},
                                                      {"{proof}", files.proof},
                                                      {"{drat}", files.proof},
                                                      {"{model}", files.model}});
    if (!argument.empty() || word.empty()) arguments.push_back(std::move(argument));
  }
  return arguments;
}

}  // namespace xnfkit::fuzz
