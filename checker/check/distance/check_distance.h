// Checks a certificate of a code's distance; see docs/distance-certificates.md.
#pragma once

#include <string>

#include "checker/check/check.h"
#include "formats/codes/code_reader.h"

namespace xnfkit::check {

struct DistanceTask {
  std::string folder;
  CodeArguments code = {};
};

// Reads all claims, and then the proofs in the order of the sides. Each is read once, as a stream.
// An error means that there is no verdict: a bad code, a failed read, or a stop.
absl::StatusOr<Report> CheckDistance(const DistanceTask& task, const Options& options,
                                     Statistics& statistics);

}  // namespace xnfkit::check
