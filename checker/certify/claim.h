// What a solver that has ended says its answer is.
#pragma once

#include <string>
#include <vector>

#include "formats/model.h"

namespace xnfkit::certify {

// By a verdict line or by the exit code: either is a claim, and is checked.
struct Claim {
  bool satisfiable = false;
  bool unsatisfiable = false;
  // For WCNF. It is then `satisfiable` too.
  bool optimum = false;

  bool is_empty() const { return !satisfiable && !unsatisfiable; }
  bool is_contradictory() const { return satisfiable && unsatisfiable; }
  // Unknown if it is contradictory.
  Verdict verdict() const {
    if (satisfiable == unsatisfiable) return Verdict::kUnknown;
    return satisfiable ? Verdict::kSatisfiable : Verdict::kUnsatisfiable;
  }
};

// Finds verdict lines even in files that are otherwise unreadable as a solver's output.
Claim ReadClaim(int exit_code, const std::vector<std::string>& output_paths, bool has_objective);

}  // namespace xnfkit::certify
