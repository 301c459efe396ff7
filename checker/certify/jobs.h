// Turns the command line's files and folders into jobs.
#pragma once

#include <string>
#include <vector>

#include "checker/certify/record.h"
#include "common/status.h"

namespace xnfkit::certify {

bool IsFolder(const std::string& path);

// A job for each file, and for each formula under each folder, in sorted order.
absl::StatusOr<std::vector<Job>> ListJobs(const std::vector<std::string>& paths);

// Whether `expect` names a file of verdicts rather than one verdict for all.
bool IsExpectationFile(const std::string& expect);
absl::Status SetExpectations(const std::string& expect, std::vector<Job>& jobs);

// Creates `folder`, and gives each job a file of its own there.
absl::Status KeepProofsIn(const std::string& folder, std::vector<Job>& jobs);

}  // namespace xnfkit::certify
