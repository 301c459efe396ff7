// Makes the calls of a session, and judges them by brute force and with the checker.
#pragma once

#include <optional>
#include <string>

#include "fuzz/incremental/session.h"

namespace xnfkit::fuzz {

// What went wrong, if anything did. Certificates go to files in `folder`.
std::optional<std::string> Perform(const Session& session, const std::string& folder);

}  // namespace xnfkit::fuzz
