// What xnf-check's --stats-json says. It comes through a pipe, since a process that the solver left
// behind could rewrite a file.
#pragma once

#include <future>
#include <memory>
#include <optional>
#include <string>

#include "common/descriptor.h"
#include "formats/system.h"

namespace xnfkit::certify {

// Empty if xnf-check wrote none.
struct CheckStatistics {
  // The proof or the model stops too early, with nothing wrong before that.
  bool lacks_end() const { return outcome == "cut-off" || outcome == "no-empty-clause"; }

  std::string outcome;
  Variable variables = 0;
  // Absent if it did not get through the formula.
  std::optional<Spelling> spelling;
};

// Serves one run of xnf-check, and must outlive it.
class StatisticsPipe {
 public:
  static absl::StatusOr<std::unique_ptr<StatisticsPipe>> Open();

  // Holds in a process that inherits the descriptor.
  std::string path() const;
  int descriptor() const { return writing_.number(); }
  // Once xnf-check has ended.
  const CheckStatistics& Read();

 private:
  // Destroyed from the last: closing `writing_` ends the task, which needs `reading_` until then.
  Descriptor reading_;
  std::shared_future<CheckStatistics> statistics_;
  Descriptor writing_;
};

}  // namespace xnfkit::certify
