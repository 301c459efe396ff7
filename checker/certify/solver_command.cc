#include "checker/certify/solver_command.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "common/process.h"
#include "common/shell_words.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit::certify {
namespace {

constexpr double kHelpSeconds = 60;

struct Preset {
  const char* name;
  const char* program;
  // What {formula} stands for.
  Encoding encoding;
  const char* arguments;
  // For a version whose help lacks --lrat.
  const char* arguments_without_lrat = nullptr;
};

// LRAT is preferred to DRAT because it is checked as it arrives, with no search for hints.
constexpr std::array<Preset, 5> kPresets = {{
    {"xnf-solve", "xnf-solve", Encoding::kXnf, "-q {options} {formula} {proof}"},
    {"kissat", "kissat", Encoding::kCnf, "-q {formula} {drat}"},
    {"cadical", "cadical", Encoding::kCnf, "-q --lrat --no-binary {formula} {proof}",
     "-q {formula} {drat}"},
    {"cryptominisat", "cryptominisat5", Encoding::kCnfXor, "--verb 0 {formula}"},
    {"minisat", "minisat", Encoding::kCnf, "-verb=0 {formula} {model}"},
}};

const Preset* FindPreset(const std::string& program) {
  const std::string name = program.substr(program.rfind('/') + 1);
  for (const Preset& preset : kPresets) {
    if (name == preset.name || name == preset.program) return &preset;
  }
  return nullptr;
}

absl::StatusOr<std::string> FindSolver(const std::string& program, const Preset* preset) {
  if (absl::StrContains(program, '/')) {
    if (access(program.c_str(), X_OK) != 0) return IoError(program, "run", errno);
    return program;
  }
  const std::string name = preset != nullptr ? preset->program : program;
  if (name == "xnf-solve") return FindTool(name);
  if (std::optional<std::string> path = FindOnPath(name)) return *path;
  return absl::NotFoundError(Concat("the solver ", Printable(name), " is not on PATH"));
}

absl::StatusOr<std::vector<std::string>> ArgumentsOf(const Preset& preset,
                                                     const std::string& path) {
  if (preset.arguments_without_lrat == nullptr) return SplitWords(preset.arguments);
  XNF_ASSIGN_OR_RETURN(const std::string help, HelpOf(path));
  return SplitWords(absl::StrContains(help, "--lrat") ? preset.arguments
                                                      : preset.arguments_without_lrat);
}

std::string PlaceholderOf(Encoding encoding) { return Concat("{", NameOf(encoding), "}"); }

}  // namespace

std::string NameOf(Encoding encoding) {
  constexpr std::array<const char*, 4> kNames = {"xnf", "cnf-xor", "cnf", "2xnf"};
  return kNames[static_cast<size_t>(encoding)];
}

std::string PresetOf(const std::string& program) {
  const Preset* preset = FindPreset(program);
  return preset != nullptr ? preset->name : "";
}

bool HasPlaceholder(const std::string& word) {
  constexpr std::array kPlaceholders = {"{formula}", "{xnf}",   "{cnf-xor}",
                                        "{cnf}",     "{2xnf}",  "{proof}",
                                        "{drat}",    "{model}", kOptionsPlaceholder};
  return std::ranges::any_of(
      kPlaceholders, [&](const char* placeholder) { return absl::StrContains(word, placeholder); });
}

absl::StatusOr<std::string> HelpOf(const std::string& program) {
  ProcessOptions help;
  help.arguments = {program, "--help"};
  help.time_limit = kHelpSeconds;
  XNF_ASSIGN_OR_RETURN(ProcessResult result, RunProcess(help));
  return std::move(result.output);
}

absl::StatusOr<SolverCommand> SolverCommand::FromWords(std::vector<std::string> words) {
  if (words.empty()) return absl::InvalidArgumentError("--solver is empty");
  const Preset* preset = FindPreset(words[0]);
  XNF_ASSIGN_OR_RETURN(words[0], FindSolver(words[0], preset));
  if (preset != nullptr && std::none_of(words.begin() + 1, words.end(), HasPlaceholder)) {
    XNF_ASSIGN_OR_RETURN(const std::vector<std::string> rest, ArgumentsOf(*preset, words[0]));
    words.insert(words.end(), rest.begin(), rest.end());
  }
  SolverCommand command;
  command.words_ = std::move(words);
  if (preset != nullptr) command.encoding_ = preset->encoding;
  XNF_RETURN_IF_ERROR(command.ReadPlaceholders());
  return command;
}

bool SolverCommand::Mentions(const std::string& text) const {
  return std::any_of(words_.begin() + 1, words_.end(),
                     [&](const std::string& word) { return absl::StrContains(word, text); });
}

absl::Status SolverCommand::ReadPlaceholders() {
  int formulas = Mentions("{formula}") ? 1 : 0;
  for (const Encoding encoding :
       {Encoding::kXnf, Encoding::kCnfXor, Encoding::kCnf, Encoding::kTwoXnf}) {
    if (!Mentions(PlaceholderOf(encoding))) continue;
    encoding_ = encoding;
    ++formulas;
  }
  if (formulas != 1) {
    return absl::InvalidArgumentError(
        Concat("the command ", Printable(JoinWords(words_)),
               " needs one of {formula}, {cnf}, {cnf-xor} and {2xnf}, or to be a preset: "
               "xnf-solve, kissat, cadical, cryptominisat or minisat"));
  }
  if (Mentions("{proof}")) proof_kind_ = ProofKind::kHinted;
  if (Mentions("{drat}")) proof_kind_ = ProofKind::kDrat;
  if (proof_kind_ == ProofKind::kDrat && encoding_ != Encoding::kCnf) {
    return absl::InvalidArgumentError("{drat} goes with {cnf}");
  }
  return absl::OkStatus();
}

std::vector<std::string> SolverCommand::Arguments(const SolverFiles& files,
                                                  const std::vector<std::string>& options) const {
  const std::string encoded = PlaceholderOf(encoding_);
  std::vector<std::string> arguments = {words_[0]};
  for (auto word = words_.begin() + 1; word != words_.end(); ++word) {
    if (*word == kOptionsPlaceholder) {
      arguments.insert(arguments.end(), options.begin(), options.end());
      continue;
    }
    std::string argument = absl::StrReplaceAll(*word, {{"{formula}", files.formula},
                                                       {encoded, files.formula},
                                                       {"{proof}", files.proof},
                                                       {"{drat}", files.proof},
                                                       {"{model}", files.model}});
    if (!argument.empty() || word->empty()) arguments.push_back(std::move(argument));
  }
  return arguments;
}

}  // namespace xnfkit::certify
