// The flags that scripts pass to Kissat, CaDiCaL and CryptoMiniSat.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/command_line.h"
#include "common/status.h"
#include "solver/cli/arguments.h"
#include "solver/cli/shared_flags.h"

namespace xnfkit::solver {

class ForeignFlags {
 public:
  // Adds them to `line`, which must outlive this and is to parse `sifted.words`.
  ForeignFlags(CommandLine& line, const SiftedWords& sifted);

  // After parsing, and after our own flags, which win where both say the same thing.
  absl::Status ApplyTo(Arguments& arguments) const;

 private:
  void Declare(const std::string& name, std::string_view placeholder, std::string_view help);

  CommandLine& line_;
  std::vector<FlagUse> uses_;
};

}  // namespace xnfkit::solver
