// The part of the formula that a trimmed proof uses.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checker/trim/step_file.h"
#include "common/output.h"
#include "formats/formula.h"

namespace xnfkit::trim {

// Each list rises, and counts from 1 in file order.
struct Core {
  std::vector<ClauseId> clauses;
  std::vector<uint64_t> bounds;
  // Those that have a price in a limit of the proof, or may have.
  std::vector<uint64_t> soft_clauses;
  // If there is one, the proof shows only that no model costs less.
  std::optional<Weight> least_limit;
};

absl::StatusOr<Core> CoreOf(const Formula& formula, StepFile& proof);
// In the formula's own format, with each constraint's number in a comment.
absl::Status WriteCore(const Formula& formula, const Core& core, Output& output);

}  // namespace xnfkit::trim
