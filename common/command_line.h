// Argument parsing with the flags that all tools share.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xnfkit {

std::string_view Version();

// What follows the '=' of a flag: true, false, yes, no, on, off or a number.
std::optional<bool> ParseSwitch(const std::string& value);

class CommandLine {
 public:
  // Where an option is described.
  enum class Listing { kHelp, kHelpAll, kNowhere };
  // Returns false for a bad value.
  using Store = std::function<bool(const std::string& value)>;

  // Adds --help (ending with `examples`), --version, -q, -v and --stats-json.
  CommandLine(const std::string& program, const std::string& summary, const std::string& examples);
  ~CommandLine();

  // `names` is "-n,--no-model", or "FORMULA" for a positional argument; `placeholder` is the
  // value's name in the help. Targets keep their value when the argument is absent.
  void AddFlag(const std::string& names, bool* target, const std::string& help);
  void AddOption(const std::string& names, const std::string& placeholder, std::string* target,
                 const std::string& help);
  void AddOption(const std::string& names, const std::string& placeholder,
                 std::vector<std::string>* target, const std::string& help);
  void AddOption(const std::string& names, const std::string& placeholder, uint64_t* target,
                 const std::string& help);
  // Finite and not negative.
  void AddOption(const std::string& names, const std::string& placeholder, double* target,
                 const std::string& help);
  void AddChoice(const std::string& names, const std::vector<std::string>& choices,
                 std::string* target, const std::string& help);
  // With an empty `placeholder` it is a flag, whose value is what follows its '=' or else "true".
  // `expected` describes a good value. Callbacks run in the order in which they were added.
  void AddCallback(const std::string& names, const std::string& placeholder,
                   const std::string& expected, const Store& store, const std::string& help);
  // The heading in the help for the options added from now on. kHelpAll adds --help-all.
  void BeginGroup(const std::string& heading, Listing listing = Listing::kHelp);

  // Returns the exit code if the program is done: 0 after --help or --version, and
  // `usage_exit_code` after a message. Sets the verbosity. A tool with subcommands looks at
  // argv[1] itself and gives each its own CommandLine.
  std::optional<int> Parse(int argc, const char* const* argv, int usage_exit_code);

  bool WasGiven(const std::string& name) const;
  const std::string& stats_json_path() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// The frame of every main: ignores SIGPIPE and SIGXFSZ so that writes fail instead, and turns a
// failed allocation or an unwritable standard output into a message and `error_exit_code`.
int RunProgram(int error_exit_code, const std::function<int()>& body);

}  // namespace xnfkit
