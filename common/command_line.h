// Argument parsing with the flags that all tools share. Wraps CLI11, which is slow to compile.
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

class CommandLine {
 public:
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
  // The heading in the help for the options added from now on.
  void BeginGroup(const std::string& heading);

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
