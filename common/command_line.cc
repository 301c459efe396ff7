#include "common/command_line.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <exception>
#include <new>
#include <span>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/command_line_parser.h"
#include "common/descriptor.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit {
namespace {

using Words = std::span<const char* const>;

void PrintText(const std::string& text) {
  PrintResult(ToStd(absl::StripTrailingAsciiWhitespace(text)));
}

std::vector<std::string> NamesOf(const HelpEntry& entry) {
  return absl::StrSplit(entry.names, ',');
}

std::string_view WithoutValue(std::string_view word) { return word.substr(0, word.find('=')); }

// Errs towards yes. Short options can be joined, as in -qn.
bool MayBeNamed(const HelpEntry& entry, Words words) {
  for (const std::string& name : NamesOf(entry)) {
    for (const std::string_view word : words) {
      const bool are_short = name.size() == 2 && word.starts_with('-') && !word.starts_with("--");
      if (are_short ? word.find(name[1]) != word.npos : WithoutValue(word) == name) return true;
    }
  }
  return false;
}

}  // namespace

std::string_view Version() { return XNFKIT_VERSION; }

std::optional<bool> ParseSwitch(const std::string& value) {
  const std::string word = absl::AsciiStrToLower(value);
  if (bool truth = false; absl::SimpleAtob(word, &truth)) return truth;
  if (word == "on" || word == "enable" || word == "+") return true;
  if (word == "off" || word == "disable" || word == "-") return false;
  if (int64_t number = 0; absl::SimpleAtoi(word, &number)) return number > 0;
  return std::nullopt;
}

struct CommandLine::State {
  struct Option : OptionDeclaration {
    Listing listing;
    bool was_given = false;
  };

  void Add(const std::string& names, const std::string& placeholder, const std::string& help,
           const std::string& expected, const Store& store, bool repeats = false) {
    const auto note_and_store = [this, index = options.size(), store](const std::string& value) {
      options[index].was_given = true;
      return store(value);
    };
    options.push_back(
        {{{names, placeholder, help, heading, repeats}, note_and_store, expected}, listing});
  }

  std::string Help(Listing last) const {
    std::vector<HelpEntry> entries;
    for (const Option& option : options) {
      if (option.listing <= last) entries.push_back(option);
    }
    return FormatHelp(program, summary, entries, examples);
  }

  std::string Explain(const ParseFailure& failure) const {
    const auto unknown = std::ranges::find_if(failure.unexpected, [](const std::string& word) {
      return word.starts_with('-') && word != "-" && word != "--";
    });
    if (unknown == failure.unexpected.end()) return Printable(failure.message);
    std::vector<std::string> names;
    for (const Option& option : options) {
      if (option.is_positional() || option.listing == Listing::kNowhere) continue;
      for (std::string& name : NamesOf(option)) names.push_back(std::move(name));
    }
    const std::string_view word = WithoutValue(*unknown);
    // All letters are equally near to each other, but a letter may be short for a word.
    if (word.size() == 2) {
      std::erase_if(names,
                    [&](const std::string& name) { return !name.starts_with(Concat("-", word)); });
    }
    if (names.empty()) return Printable(failure.message);
    return fmt::format("{}; the nearest option is {}", Printable(failure.message),
                       NearestName(word, names));
  }

  std::string program;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
  // For the options that are added next.
  std::string heading = "Options";
  Listing listing = Listing::kHelp;

  bool has_help_all = false;
  bool help = false;
  bool help_all = false;
  bool version = false;
  bool quiet = false;
  bool verbose = false;
  std::string stats_json_path;
};

CommandLine::CommandLine(const std::string& program, const std::string& summary,
                         const std::string& examples)
    : state_(std::make_unique<State>()) {
  state_->program = program;
  state_->summary = summary;
  state_->examples = examples;
  AddFlag("-h,--help", &state_->help, "Print this help and exit");
  AddFlag("--version", &state_->version, "Print the version and exit");
  AddFlag("-q,--quiet", &state_->quiet, "Print only results, warnings and errors");
  AddFlag("-v,--verbose", &state_->verbose, "Print more detail");
  AddOption("--stats-json", "FILE", &state_->stats_json_path, "Write statistics to FILE as JSON");
}

CommandLine::~CommandLine() = default;

void CommandLine::AddFlag(const std::string& names, bool* target, const std::string& help) {
  state_->Add(names, "", help, "true or false", [target](const std::string& value) {
    const std::optional<bool> is_on = ParseSwitch(value);
    if (is_on.value_or(false)) *target = true;
    return is_on.has_value();
  });
}

void CommandLine::AddOption(const std::string& names, const std::string& placeholder,
                            std::string* target, const std::string& help) {
  state_->Add(names, placeholder, help, "a value", [target](const std::string& value) {
    // The tools must know when an output shares standard output with their logs.
    *target = value == "/dev/stdout" || value == "/dev/fd/1" ? "-" : value;
    return !value.empty();
  });
}

void CommandLine::AddOption(const std::string& names, const std::string& placeholder,
                            std::vector<std::string>* target, const std::string& help) {
  const auto append = [target, first = std::make_shared<bool>(true)](const std::string& value) {
    if (std::exchange(*first, false)) target->clear();
    target->push_back(value);
    return true;
  };
  state_->Add(names, placeholder, help, "a value", append, /*repeats=*/true);
}

void CommandLine::AddOption(const std::string& names, const std::string& placeholder,
                            uint64_t* target, const std::string& help) {
  state_->Add(names, placeholder, help, "a whole number from 0 to 2^64-1",
              [target](const std::string& value) { return absl::SimpleAtoi(value, target); });
}

void CommandLine::AddOption(const std::string& names, const std::string& placeholder,
                            double* target, const std::string& help) {
  state_->Add(names, placeholder, help, "a number that is not negative",
              [target](const std::string& value) {
                return absl::SimpleAtod(value, target) && std::isfinite(*target) && *target >= 0;
              });
}

void CommandLine::AddChoice(const std::string& names, const std::vector<std::string>& choices,
                            std::string* target, const std::string& help) {
  std::string placeholder;
  std::string expected;
  for (const std::string& choice : choices) {
    placeholder += (placeholder.empty() ? "" : "|") + choice;
    expected += (expected.empty() ? "one of " : ", ") + choice;
  }
  state_->Add(names, placeholder, help, expected, [choices, target](const std::string& value) {
    *target = value;
    return std::ranges::find(choices, value) != choices.end();
  });
}

void CommandLine::AddCallback(const std::string& names, const std::string& placeholder,
                              const std::string& expected, const Store& store,
                              const std::string& help) {
  state_->Add(names, placeholder, help, expected, store);
}

void CommandLine::BeginGroup(const std::string& heading, Listing listing) {
  if (listing == Listing::kHelpAll && !std::exchange(state_->has_help_all, true)) {
    BeginGroup("Options");
    AddFlag("--help-all", &state_->help_all, "Print this help with every option, and exit");
  }
  state_->heading = heading;
  state_->listing = listing;
}

std::optional<int> CommandLine::Parse(int argc, const char* const* argv, int usage_exit_code) {
  const std::string& program = state_->program;
  const Words words = Words(argv, argc).subspan(std::min(argc, 1));
  // CLI11 compares each new option with all earlier ones, which would take longer than solving a
  // small formula. So it hears only of those that can matter.
  std::vector<const OptionDeclaration*> declarations;
  for (const State::Option& option : state_->options) {
    if (option.is_positional() || MayBeNamed(option, words)) declarations.push_back(&option);
  }
  const std::optional<ParseFailure> failure = ParseWords(declarations, argc, argv);
  if (state_->help || state_->help_all) {
    PrintText(state_->Help(state_->help_all ? Listing::kHelpAll : Listing::kHelp));
    return 0;
  }
  if (failure) {
    LogError("{0}: {1}\nSee '{0} --help'.", program, state_->Explain(*failure));
    return usage_exit_code;
  }
  if (state_->version) {
    PrintText(Concat(program.substr(0, program.find(' ')), " ", Version()));
    return 0;
  }
  const Verbosity unless_quiet = state_->verbose ? Verbosity::kVerbose : Verbosity::kNormal;
  SetVerbosity(state_->quiet ? Verbosity::kQuiet : unless_quiet);
  return std::nullopt;
}

bool CommandLine::WasGiven(const std::string& name) const {
  return std::ranges::any_of(state_->options, [&name](const State::Option& option) {
    return option.was_given && std::ranges::count(NamesOf(option), name) > 0;
  });
}

const std::string& CommandLine::stats_json_path() const { return state_->stats_json_path; }

int RunProgram(int error_exit_code, const std::function<int()>& body) {
  std::set_new_handler(ThrowOutOfMemory);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int exit_code = body();
    const absl::Status printed = FlushResults();
    if (printed.ok()) return exit_code;
    LogError(MessageOf(printed));
  } catch (const std::bad_alloc&) {
    // The logger would allocate.
    WriteAll(STDERR_FILENO, "<stderr>", "error: out of memory\n").IgnoreError();
  } catch (const std::exception& error) {
    LogError("error: {}", error.what());
  }
  return error_exit_code;
}

}  // namespace xnfkit
