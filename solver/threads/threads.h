// One formula solved by several threads, with one proof.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"
#include "formats/proof_writer.h"
#include "solver/driver/solver.h"

namespace xnfkit::solver {

struct ThreadedResult {
  Outcome outcome = Outcome::kUnknown;
  // After kSatisfiable: the true variables, sorted.
  std::vector<Variable> model;
  // After kAssumptionsFail: the rising indices of assumptions that cannot all hold. The proof's
  // last lemma is the disjunction of their negations.
  std::vector<size_t> failed;
  // With an objective. The outcome is then kSatisfiable only for an optimum.
  Costs costs;
  // Summed over the threads.
  Statistics statistics;
};

// `proof` may be null. It gets steps under the rules of traces, from one thread at a time. The
// limits on conflicts and ticks are for all threads together. `limits.interrupted` is called on the
// calling thread only, and never while `proof` is being written to. What a thread throws is thrown
// again here, once all have ended. `progress` is brought up to date before each such call. With an
// objective it minimises, calls `on_better_model` on the calling thread, and ends the proof with
// the lower bound.
absl::StatusOr<ThreadedResult> SolveWithThreads(
    const Options& options, std::shared_ptr<const ClauseList> clauses, size_t thread_count,
    ProofWriter* proof, const Limits& limits, std::span<const Lineral> assumptions = {},
    Progress* progress = nullptr, const Extension& extension = {},
    const std::function<void(const Costs&)>& on_better_model = nullptr);

}  // namespace xnfkit::solver
