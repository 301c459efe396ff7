// Reads what stands for FORMULA, and finds the clauses that a proof about it may use. Only here
// does the check of a refutation turn to systems/.
#pragma once

#include "checker/check/check.h"
#include "checker/check/refutation/replay.h"
#include "formats/problem.h"

namespace xnfkit::check {

// Turns options.named_assumptions into options.assumptions.
absl::StatusOr<Problem> ReadCheckedProblem(Input& input, Options& options, Statistics& statistics,
                                           const ClauseVisitor& on_clause = nullptr);

// An error if the problem has an objective, which the claim of `flag` would ignore.
absl::Status RefuseObjective(const Problem& problem, const std::string& name, const char* flag);

// A formula itself, or for a system the clauses of options.encoding. Has no steps.
Checked<Premises> ClausesOf(Problem problem, const Options& options);

// The same, but without options.encoding a system gets the clauses at the head of `proof`.
Checked<Premises> PremisesOf(Problem problem, Input& proof, const Options& options,
                             Statistics& statistics);

}  // namespace xnfkit::check
