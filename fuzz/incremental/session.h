// A sequence of calls to the library, judged by brute force.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

struct Call {
  enum class Kind { kSetOption, kAddClause, kSolve };

  Kind kind = Kind::kSolve;
  std::string option_name = {};
  std::string option_value = {};
  // The clause, or the assumptions.
  std::vector<Lineral> linerals = {};
  std::optional<uint64_t> conflict_limit = {};
};

struct Session {
  // Options come first, and with a proof so do the clauses.
  std::vector<Call> calls;
  bool with_proof = false;
};

Session DrawSession(Random& random);

// What went wrong, if anything did. A proof and its formula go to files in `folder`.
std::optional<std::string> Perform(const Session& session, const std::string& folder);

// The calls as C++ statements.
std::string ProgramOf(const Session& session);

}  // namespace xnfkit::fuzz
