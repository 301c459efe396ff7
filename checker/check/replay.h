// Feeds the steps of a proof to the kernel, until it has derived its goals.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "checker/check/check.h"
#include "checker/check/goals.h"
#include "formats/problem.h"

namespace xnfkit::check {

// Plain clauses of one length, which count as further clauses of the formula.
struct BlockingClauses {
  uint64_t count = 0;
  Variable max_variable = 0;
  // By index, from 0.
  std::function<Clause(uint64_t)> clause = nullptr;
};

struct Replay {
  const std::string& problem_name;
  Input& proof;
  Goals& goals;
  const Options& options;
  Statistics& statistics;
  BlockingClauses blocking = {};
  // A rejection says if the trace's fingerprint is another formula's. That of a piece always is.
  bool notes_other_formula = true;
  // Sees each step that was found valid.
  std::function<absl::Status(const ProofStep&)> on_step = nullptr;
  // Then hears of the goals that a clause is the first to reach, with the clause and its id.
  std::function<absl::Status(std::span<const size_t>, ClauseView, ClauseId)> on_goals = nullptr;

  // Verified if all goals were reached and the file is intact.
  absl::StatusOr<Report> Run(Problem problem) const;
};

}  // namespace xnfkit::check
