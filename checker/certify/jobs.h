// Turns the command line's files and folders into jobs.
#pragma once

#include <string>
#include <vector>

#include "checker/certify/record.h"
#include "common/status.h"

namespace xnfkit::certify {

bool IsFolder(const std::string& path);

struct JobList {
  std::vector<Job> jobs;
  // How much else the folders hold: files with other names, and links to folders.
  size_t passed_over = 0;
};

// A job for each file, and for each formula under each folder, in sorted order.
absl::StatusOr<JobList> ListJobs(const std::vector<std::string>& paths);

// Creates `folder`, and gives each job a file of its own there.
absl::Status KeepProofsIn(const std::string& folder, const std::string& extension,
                          std::vector<Job>& jobs);

}  // namespace xnfkit::certify
