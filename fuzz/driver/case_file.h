// Findings on disk: a formula whose comments hold what is needed to run it again.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/json.h"
#include "fuzz/driver/runner.h"

namespace xnfkit::fuzz {

// Any formula. The options in a "c options:" comment go to the first solver.
absl::StatusOr<TestCase> ReadCase(const std::string& path, size_t solver_count);

struct CaseSettings {
  std::string folder = "xnf-fuzz-out";
  double shrink_seconds = 60;
};

// Shrinks a failing test case, writes it and a script that replays it under a new name with `label`
// in it, and tells the user. Returns its entry in the JSON summary.
absl::StatusOr<Json> KeepFinding(const Setup& setup, const CaseSettings& settings,
                                 TestCase test_case, Finding finding, const std::string& label,
                                 const std::string& origin);

// The part of the JSON summary that every command has.
Json FindingsSummary(uint64_t runs, const std::vector<Json>& findings);

}  // namespace xnfkit::fuzz
