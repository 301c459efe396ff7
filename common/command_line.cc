#include "common/command_line.h"

#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cmath>
#include <csignal>
#include <exception>
#include <new>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/descriptor.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr size_t kHelpColumn = 32;

bool IsPositional(const std::string& names) { return !names.starts_with('-'); }

void Print(const std::string& text) {
  PrintResult(ToStd(absl::StripTrailingAsciiWhitespace(text)));
}

}  // namespace

std::string_view Version() { return XNFKIT_VERSION; }

struct CommandLine::State {
  State(const std::string& program, const std::string& summary) : app(summary, program) {}

  // `store` returns false for a value that is not `expected`.
  CLI::Option* Add(const std::string& names, const std::string& placeholder,
                   const std::string& help, const std::string& expected,
                   const std::function<bool(const std::string&)>& store) {
    const auto store_all = [=](const CLI::results_t& values) {
      for (const std::string& value : values) {
        if (!store(value)) {
          throw CLI::ValidationError(names, Concat("expected ", expected, ", not '", value, "'"));
        }
      }
      return true;
    };
    CLI::Option* option = app.add_option(names, store_all, help);
    if (IsPositional(names)) return option;
    return option->type_name(placeholder)->group(group)->take_last();
  }

  CLI::App app;
  std::string group = "Options";
  bool version = false;
  bool quiet = false;
  bool verbose = false;
  std::string stats_json_path;
};

CommandLine::CommandLine(const std::string& program, const std::string& summary,
                         const std::string& examples)
    : state_(std::make_unique<State>(program, summary)) {
  state_->app.footer(examples.starts_with("Examples") ? examples : "Examples:\n" + examples);
  state_->app.get_formatter()->column_width(kHelpColumn);
  state_->app.set_help_flag("-h,--help", "Print this help and exit");
  AddFlag("--version", &state_->version, "Print the version and exit");
  AddFlag("-q,--quiet", &state_->quiet, "Print only results, warnings and errors");
  AddFlag("-v,--verbose", &state_->verbose, "Print more detail");
  AddOption("--stats-json", "FILE", &state_->stats_json_path, "Write statistics to FILE as JSON");
}

CommandLine::~CommandLine() = default;

void CommandLine::AddFlag(const std::string& names, bool* target, const std::string& help) {
  state_->app
      .add_flag_callback(
          names, [target] { *target = true; }, help)
      ->group(state_->group);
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
  const auto append = [target, first = true](const std::string& value) mutable {
    if (std::exchange(first, false)) target->clear();
    target->push_back(value);
    return true;
  };
  CLI::Option* option = state_->Add(names, placeholder, help, "a value", append);
  if (IsPositional(names)) option->expected(1, -1)->allow_extra_args();
  option->take_all();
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
  state_->Add(names, absl::StrJoin(choices, "|"), help, "one of " + absl::StrJoin(choices, ", "),
              [choices, target](const std::string& value) {
                *target = value;
                return std::ranges::find(choices, value) != choices.end();
              });
}

void CommandLine::BeginGroup(const std::string& heading) { state_->group = heading; }

std::optional<int> CommandLine::Parse(int argc, const char* const* argv, int usage_exit_code) {
  const std::string program = state_->app.get_name();
  try {
    state_->app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    Print(absl::StrReplaceAll(state_->app.help(), {{"\n\n\n", "\n\n"}}));
    return 0;
  } catch (const CLI::ParseError& error) {
    LogError(Concat(program, ": ", error.what(), "\nSee '", program, " --help'."));
    return usage_exit_code;
  }
  if (state_->version) {
    Print(Concat(program.substr(0, program.find(' ')), " ", Version()));
    return 0;
  }
  const Verbosity unless_quiet = state_->verbose ? Verbosity::kVerbose : Verbosity::kNormal;
  SetVerbosity(state_->quiet ? Verbosity::kQuiet : unless_quiet);
  return std::nullopt;
}

bool CommandLine::WasGiven(const std::string& name) const { return state_->app.count(name) > 0; }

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
    LogError(Concat("error: ", error.what()));
  }
  return error_exit_code;
}

}  // namespace xnfkit
