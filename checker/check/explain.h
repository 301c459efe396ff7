// Words for rejections. Nothing here decides a verdict.
#pragma once

#include <string>
#include <vector>

#include "checker/check/check.h"
#include "checker/check/goals.h"
#include "checker/check/kernel/kernel.h"

namespace xnfkit::check {

// In quotes, and shortened if it is very long.
std::string Quote(ClauseView clause);
std::string Quote(PolynomialView polynomial, const VariableNames& names);

// "proof:3:1: wrong step 7: hint 2 (clause 5) ...".
Report RejectStep(const std::string& proof_name, Kernel& kernel, const ProofStep& step,
                  const Fault& fault, const Statistics& statistics);

// "proof: no empty clause: ...".
Report RejectUnfinished(const std::string& proof_name, Kernel& kernel, const Goals& goals,
                        const Statistics& statistics);

// Replays the step up to its fault, a line for each thing assumed.
std::vector<std::string> ExplainFault(Kernel&& kernel, const ProofStep& step, const Fault& fault);

// "this line is no part of a solver's answer ...".
std::string DescribeStrayLines(size_t count);

// What the search for a DRAT proof's hints fails with, if the proof is to blame.
absl::Status WrongStepError(const std::string& message);
absl::Status NoEmptyClauseError(const std::string& message);
bool IsNoEmptyClause(const absl::Status& status);

absl::Status WrongModelError(const std::string& where, const std::string& cause);
// The clauses that a trace gives for a system do not follow from it.
absl::Status WrongEncodingError(const std::string& where, const std::string& cause);

// A damaged or wrong proof or model is rejected; any other failure to read it leaves no verdict.
absl::StatusOr<Report> RejectUnreadable(const absl::Status& status);

// Adds to a formula's error that the file `other` looks like the formula.
absl::Status NoteSwappedArguments(const absl::Status& formula_error, const std::string& other);
// The same, if `proof` does look so.
absl::Status NoteSwappedProof(const absl::Status& formula_error, Input& proof);

// What to add to a rejection if a trace was made for another formula; otherwise empty.
std::string NoteOtherFormula(const FormulaFingerprint& expected, const FormulaFingerprint& actual,
                             const std::string& formula_name);

}  // namespace xnfkit::check
