#include "checker/certify/solver.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/shell_words.h"
#include "common/text.h"

namespace xnfkit::certify {
namespace {

// A program that does not know --version may start solving instead.
constexpr double kVersionSeconds = 2;
// Older versions of xnf-solve lack it.
constexpr const char* kPartialModel = "--partial-model";
constexpr const char* kExtended = "--extended";

absl::StatusOr<std::vector<std::string>> WordsOf(const std::string& command) {
  if (command.empty()) return std::vector<std::string>();
  // The name of a program needs no quotes, whatever it holds.
  if (FindOnPath(command)) return std::vector{command};
  XNF_ASSIGN_OR_RETURN(std::vector<std::string> words, SplitWords(command));
  if (words.empty()) return UsageError("--solver is empty");
  return words;
}

// Kissat and CaDiCaL define variables for bounded variable addition by RAT steps, which xnf-verify
// cannot check. Versions that lack the technique refuse its option.
absl::StatusOr<SolverCommand> WithoutNewVariables(const SolverCommand& preset) {
  std::vector<std::string> words = preset.words();
  XNF_ASSIGN_OR_RETURN(const std::string help, HelpOf(words[0]));
  // First, so that the user's own options win.
  if (absl::StrContains(help, "--factor=")) words.insert(words.begin() + 1, "--factor=0");
  return SolverCommand::FromWords(std::move(words));
}

}  // namespace

absl::StatusOr<Solver> Solver::Create(const SolverSettings& settings, const Question& question) {
  XNF_ASSIGN_OR_RETURN(std::vector<std::string> words, WordsOf(settings.command));
  Solver solver;
  solver.form_ = FormOf(words);
  solver.limits_ = settings.limits;
  solver.has_known_proof_format_ = (solver.form_ == Form::kOwn || solver.form_ == Form::kPreset) &&
                                   words.size() <= 1 && settings.options.empty();
  XNF_RETURN_IF_ERROR(solver.ReadOptions(settings));
  XNF_RETURN_IF_ERROR(solver.PassOn(question));
  XNF_RETURN_IF_ERROR(solver.BuildCommand(std::move(words), question));
  XNF_RETURN_IF_ERROR(solver.Identify());
  XNF_RETURN_IF_ERROR(solver.ChooseExtended(settings.extended));
  return solver;
}

Solver::Form Solver::FormOf(const std::vector<std::string>& words) {
  if (words.empty()) return Form::kOwn;
  if (std::any_of(words.begin() + 1, words.end(), HasPlaceholder)) return Form::kPlaceholders;
  const std::string preset = PresetOf(words[0]);
  if (preset == "xnf-solve") {
    const bool is_recent =
        words[0] == preset || absl::StrContains(HelpOf(words[0]).value_or(""), kPartialModel);
    return is_recent ? Form::kOwn : Form::kBareProgram;
  }
  // The other presets write no proof.
  return preset == "kissat" || preset == "cadical" ? Form::kPreset : Form::kBareProgram;
}

absl::Status Solver::ReadOptions(const SolverSettings& settings) {
  XNF_ASSIGN_OR_RETURN(options_, SplitWords(settings.options, ShellOperators::kLiteral));
  if (form_ == Form::kPlaceholders) {
    if (!settings.seed && !settings.threads) return absl::OkStatus();
    return UsageError("with placeholders, give the seed and the threads in the solver's command");
  }
  if (form_ == Form::kPreset) {
    if (settings.threads.value_or(1) != 1) return UsageError("this solver has only one thread");
    if (settings.seed) options_.push_back(Concat("--seed=", *settings.seed));
    return absl::OkStatus();
  }
  if (settings.seed) options_.insert(options_.end(), {"--seed", Concat(*settings.seed)});
  if (settings.threads) options_.insert(options_.end(), {"--threads", Concat(*settings.threads)});
  if (omits_unused_variables()) options_.emplace_back(kPartialModel);
  is_told_time_limit_ = form_ == Form::kBareProgram && limits_.seconds > 0;
  return absl::OkStatus();
}

// A command with placeholders has to ask the same question by itself.
absl::Status Solver::PassOn(const Question& question) {
  if (form_ == Form::kPreset &&
      (!question.assumptions.empty() || !question.named_assumptions.empty())) {
    return UsageError("this solver takes no assumptions; add them to the formula as unit clauses");
  }
  if (takes_our_options() && !question.spelling.empty())
    options_.push_back("--spelling=" + question.spelling);
  return absl::OkStatus();
}

absl::Status Solver::BuildCommand(std::vector<std::string> words, const Question& question) {
  if (words.empty()) words = {"xnf-solve"};
  if (form_ == Form::kPreset) {
    words.insert(words.end(), options_.begin(), options_.end());
    options_.clear();
  } else if (form_ != Form::kPlaceholders) {
    words.insert(words.end(), {kOptionsPlaceholder, "{xnf}", "{proof}"});
  }
  XNF_ASSIGN_OR_RETURN(command_, SolverCommand::FromWords(std::move(words)));
  if (form_ == Form::kPreset && question.verified) {
    XNF_ASSIGN_OR_RETURN(command_, WithoutNewVariables(command_));
  }
  if (command_.proof_kind() == ProofKind::kNone) {
    return UsageError("the solver's command needs {proof} or {drat}");
  }
  if (command_.encoding() != Encoding::kXnf && command_.encoding() != Encoding::kCnf) {
    return UsageError(
        "the solver's command needs {xnf} or {cnf}, since a proof about an encoding says nothing "
        "certain about the formula");
  }
  if (!options_.empty() && !command_.Mentions(kOptionsPlaceholder)) {
    return UsageError("--solver-options needs {options} in the solver's command");
  }
  return absl::OkStatus();
}

absl::Status Solver::Identify() {
  tool_.path = command_.words()[0];
  ProcessOptions ask;
  ask.arguments = {tool_.path, "--version"};
  XNF_ASSIGN_OR_RETURN(const auto process, Process::Start(ask));
  const std::string output =
      WaitWithinLimits(*process, {.seconds = kVersionSeconds, .megabytes = limits_.megabytes})
          .output;
  tool_.version = output.substr(0, output.find('\n'));
  // Kissat and CaDiCaL print the number alone.
  const std::string name = tool_.path.substr(tool_.path.rfind('/') + 1);
  if (tool_.version.empty()) {
    tool_.version = name;
  } else if (form_ == Form::kPreset || absl::ascii_isdigit(tool_.version[0])) {
    tool_.version = Concat(name, " ", tool_.version);
  }
  return absl::OkStatus();
}

absl::Status Solver::ChooseExtended(bool is_asked_for) {
  if (is_asked_for) {
    if (!takes_our_options()) return UsageError("--extended is for xnf-solve and its stand-ins");
    options_.emplace_back(kExtended);
    return absl::OkStatus();
  }
  // The user's own choice of a format stands, and LRAT and DRAT have no such steps.
  const auto chooses_format = [](const std::string& word) {
    return word.starts_with("--proof-format") || word.starts_with("--lrat") ||
           absl::StrContains(word, "binary");
  };
  extends_unkept_proofs_ =
      form_ == Form::kOwn && std::ranges::none_of(options_, chooses_format) &&
      std::none_of(command_.words().begin() + 1, command_.words().end(), chooses_format) &&
      absl::StrContains(HelpOf(tool_.path).value_or(""), kExtended);
  return absl::OkStatus();
}

const char* Solver::proof_extension() const {
  if (command_.proof_kind() == ProofKind::kDrat) return ".drat";
  return command_.encoding() == Encoding::kCnf ? ".lrat" : ".trace";
}

std::vector<std::string> Solver::Arguments(const SolverFiles& files,
                                           std::span<const Lineral> assumptions,
                                           bool keeps_proof) const {
  std::vector<std::string> options = options_;
  if (extends_unkept_proofs_ && !keeps_proof) options.insert(options.begin(), kExtended);
  if (takes_our_options() && !assumptions.empty()) options.push_back(AssumeOption(assumptions));
  if (is_told_time_limit_) options.insert(options.end(), {"--time-limit", Concat(limits_.seconds)});
  return command_.Arguments(files, options);
}

bool Solver::RefusedTimeLimit(const LimitedResult& run, const Claim& claim) {
  const bool failed = run.exit_code > 0 && run.reached == Limit::kNone && claim.is_empty();
  if (std::exchange(has_run_, true) || !failed) return false;
  return std::exchange(is_told_time_limit_, false);
}

}  // namespace xnfkit::certify
