// Reads what stands for FORMULA, and finds the clauses that a proof about it may use.
#pragma once

#include <string>

#include "checker/check/check.h"
#include "formats/problem.h"
#include "formats/proof_reader.h"

namespace xnfkit::check {

// Refuses assumptions about variables that a system lacks, since an encoding may define those.
absl::StatusOr<Problem> ReadCheckedProblem(Input& input, const Options& options,
                                           Statistics& statistics,
                                           const ClauseVisitor& on_clause = nullptr);

// The clauses of the encoding at the head of `trace`, if they follow from the system. Errors here
// and below are for RejectUnreadable.
absl::StatusOr<Formula> EncodedFormula(const PolynomialSystem& system, ProofReader& trace,
                                       const std::string& trace_name);

// A formula itself, or for a system the clauses of options.encoding.
absl::StatusOr<Formula> ClausesOf(Problem problem, const Options& options);

// Consumes nothing.
bool IsTrace(Input& proof);
// Of any other proof, says that it has no encoding.
absl::StatusOr<std::unique_ptr<ProofReader>> OpenAsTrace(Input& proof);

}  // namespace xnfkit::check
