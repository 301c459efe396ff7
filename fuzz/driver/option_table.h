// A solver's own list of its options, and random settings drawn from it.
#pragma once

#include <string>
#include <vector>

#include "common/status.h"
#include "fuzz/generators/random.h"

namespace xnfkit::fuzz {

class OptionTable {
 public:
  // One option a line, separated by tabs: name, kind, default, min, max and help.
  static absl::StatusOr<OptionTable> Parse(const std::string& listing);

  // Arguments for the solver.
  std::vector<std::string> Draw(Random& random) const;

 private:
  enum class Kind { kSwitch, kChoice, kReal, kInteger, kInterval };
  struct Option {
    std::string name;
    Kind kind = Kind::kSwitch;
    // For a switch, the one argument that changes it.
    std::vector<std::string> choices;
    // Cut off where doubles stop holding integers exactly.
    double usual = 0;
    double min = 0;
    double max = 0;
  };

  static absl::StatusOr<Option> ParseLine(const std::string& line);
  static std::string DrawArgument(const Option& option, Random& random);

  std::vector<std::string> DrawShortestSchedules(Random& random) const;

  std::vector<Option> options_;
};

}  // namespace xnfkit::fuzz
