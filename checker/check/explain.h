// Words for rejections. Nothing here decides a verdict.
#pragma once

#include <string>
#include <vector>

#include "checker/check/check.h"
#include "checker/check/kernel/kernel.h"

namespace xnfkit::check {

// In quotes, and shortened if it is very long.
std::string Quote(ClauseView clause);

// "step 7: hint 2 (clause 5) ...".
std::string DescribeFault(Kernel& kernel, const ProofStep& step, const Fault& fault,
                          const Statistics& statistics);

// "no empty clause: ...".
std::string DescribeUnfinished(Kernel& kernel, const Statistics& statistics);

// Replays the step up to its fault, a line for each thing assumed.
std::vector<std::string> NarrateFault(Kernel&& kernel, const ProofStep& step, const Fault& fault);

// A damaged proof or model is rejected; any other failure to read it leaves no verdict.
absl::StatusOr<Report> RejectUnreadable(const absl::Status& status);

// Adds to a formula's error that the file `other` looks like the formula.
absl::Status NoteSwappedArguments(const absl::Status& formula_error, const std::string& other);

}  // namespace xnfkit::check
