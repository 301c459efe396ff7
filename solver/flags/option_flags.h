// The solver's option table as command-line flags.
#pragma once

#include <deque>
#include <string>

#include "common/command_line.h"
#include "common/status.h"
#include "solver/core/options.h"

namespace xnfkit::solver {

class OptionFlags {
 public:
  // Adds --seed, --plain and --decide-first to the current group of `line`, and the table as a
  // group of its own.
  explicit OptionFlags(CommandLine& line);

  // After parsing. Removes the list of --decide-first and returns it, if it has a system's names.
  std::string TakeNamedDecideFirst();
  // After parsing.
  absl::StatusOr<Options> ToOptions() const;

 private:
  struct Flag {
    std::string name;
    std::string value;
    bool on = false;
    bool off = false;
  };

  Options base_;
  // A deque, because the command line points into it.
  std::deque<Flag> flags_;
};

// One option a line, tab-separated: name, kind, default, min, max, help.
void PrintOptionTable();

}  // namespace xnfkit::solver
