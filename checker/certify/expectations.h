// The verdicts that --expect asks for.
#pragma once

#include <string>
#include <vector>

#include "checker/certify/record.h"
#include "common/status.h"

namespace xnfkit::certify {

// Whether `expect` names a file of verdicts rather than one verdict for all.
bool IsExpectationFile(const std::string& expect);
// A formula that the file does not list gets a warning.
absl::Status SetExpectations(const std::string& expect, std::vector<Job>& jobs);

}  // namespace xnfkit::certify
