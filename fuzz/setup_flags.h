// The flags that campaigns, shrinking and replaying share.
#pragma once

#include <string>
#include <vector>

#include "common/command_line.h"
#include "fuzz/driver/case_file.h"

namespace xnfkit::fuzz {

class SetupFlags {
 public:
  explicit SetupFlags(CommandLine& command_line);

  // Finds the solvers, and the tools that their answers call for.
  absl::StatusOr<Setup> Resolve() const;

 private:
  std::vector<std::string> solvers_;
  double timeout_ = Setup().timeout;
  bool cake_lpr_ = false;
};

void AddCaseFlags(CommandLine& command_line, CaseSettings& settings);

}  // namespace xnfkit::fuzz
