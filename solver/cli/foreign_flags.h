// The flags that scripts pass to Kissat, CaDiCaL and CryptoMiniSat.
#pragma once

#include <string>
#include <vector>

#include "common/command_line.h"
#include "common/status.h"
#include "solver/cli/arguments.h"

namespace xnfkit::solver {

class ForeignFlags {
 public:
  // Adds them to `line`, which must outlive this.
  explicit ForeignFlags(CommandLine& line);

  // After parsing, and after our own flags, which win where both say the same thing.
  absl::Status ApplyTo(Arguments& arguments) const;

 private:
  struct Use {
    size_t row;
    std::string name;
    std::string value;
  };

  void Declare(size_t row, const std::string& name);

  CommandLine& line_;
  std::vector<Use> uses_;
};

}  // namespace xnfkit::solver
