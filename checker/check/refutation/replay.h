// Feeds the steps of a proof to the kernel, until it has derived its goals.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "checker/check/check.h"
#include "checker/check/refutation/goals.h"
#include "checker/check/refutation/step_source.h"

namespace xnfkit::check {

class Kernel;

// The clauses that a proof may use, and its steps if it had to be opened to find those.
struct Premises {
  Formula formula;
  std::unique_ptr<StepSource> steps = nullptr;
  // Beside the variables of the formula and the goals, a proof may define none up to this one.
  Variable last_reserved = 0;
};

struct Replay {
  const std::string& problem_name;
  Input& proof;
  Goals& goals;
  const Options& options;
  Statistics& statistics;
  // A rejection says if the trace's fingerprint is another formula's. That of a piece always is.
  bool notes_other_formula = true;
  // May admit clauses of the formula that the kernel has not been given yet.
  std::function<void(const ProofStep&, Kernel&)> before_step = nullptr;
  // Sees each step that was found valid.
  std::function<absl::Status(const ProofStep&)> on_step = nullptr;
  // Then hears of the goals that a clause is the first to reach, with the clause and its id.
  std::function<absl::Status(std::span<const size_t>, ClauseView, ClauseId)> on_goals = nullptr;
  // Hears of the cost of each limit. After one, goals are reached only for the models that cost
  // less, so a limit is rejected unless this is set.
  std::function<void(Weight)> on_limit = nullptr;

  // Verified if all goals were reached and the file is intact.
  absl::StatusOr<Report> Run(Premises premises) const;
};

}  // namespace xnfkit::check
