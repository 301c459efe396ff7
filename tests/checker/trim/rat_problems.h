// Random small CNFs, and LRAT proofs of them that are full of RAT steps.
#pragma once

#include <optional>
#include <random>
#include <string>

namespace xnfkit::trim {

struct RatProblem {
  // With repeated literals, tautologies and duplicates.
  std::string formula;
  // Text or binary. Absent if a model turned up.
  std::optional<std::string> proof;
};

// Of the formula. Lemmas have three more.
inline constexpr int kRatProblemVariables = 6;

// Adds whatever random clauses are RAT and deletes others, and then refutes the result with the
// newest clauses first. If `cheat`, some candidates that fail are left out, and the proof may
// "refute" a formula that has a model.
RatProblem DrawRatProblem(std::mt19937_64& random, bool cheat);

}  // namespace xnfkit::trim
