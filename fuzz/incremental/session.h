// A sequence of calls to the library.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

// A session's variables are 1 to this.
inline constexpr Variable kSessionVariables = 16;

struct Call {
  enum class Kind {
    kSetOption,
    kSetThreads,
    kSetOrder,
    kPrefer,
    kAddClause,
    kAddAtMost,
    kAddAtLeast,
    kSolve,
    kMinimize,
    kList
  };

  Kind kind = Kind::kSolve;
  std::string option_name = {};
  std::string option_value = {};
  // The clause, what is counted, or the assumptions.
  std::vector<Lineral> linerals = {};
  // For what is counted: one for each lineral, or none.
  std::vector<Weight> weights = {};
  // The assumptions of kMinimize, or the one lineral under which a bound holds.
  std::vector<Lineral> conditions = {};
  // The branching order, the preferred literals, or the projection.
  std::vector<int32_t> variables = {};
  // The threads, or the bound.
  uint64_t number = 0;
  std::optional<uint64_t> conflict_limit = {};
  // Whether a refutation, a minimum or the list gets a certificate.
  bool certifies = false;
};

struct Session {
  enum class Proof { kNone, kAttached, kRecorded };

  // Options come first, and with an attached proof so do the clauses.
  std::vector<Call> calls;
  Proof proof = Proof::kNone;
  // A listener makes the solver build hints, as a proof does.
  bool listens = false;
};

Session DrawSession(Random& random);

std::vector<int32_t> LiteralsOf(const Lineral& lineral);
// The calls as C++ statements.
std::string ProgramOf(const Session& session);

}  // namespace xnfkit::fuzz
