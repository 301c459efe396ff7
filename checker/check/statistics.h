// What a check counts, and how it shows that. Nothing here decides a verdict.
#pragma once

#include <string>

#include "checker/check/check.h"

namespace xnfkit::check {

// Counts an accepted step, and now and then shows the progress through `proof`.
void CountStep(const ProofStep& step, uint64_t live_clauses, const Input& proof,
               Statistics& statistics);

// Logs why there is no success, and the statistics. `report` is an error only after a stop.
void LogOutcome(const absl::StatusOr<Report>& report, const Statistics& statistics);

absl::Status WriteStatistics(const std::string& path, const absl::StatusOr<Report>& report,
                             const std::string& verdict, const Statistics& statistics);

}  // namespace xnfkit::check
