// What trusted code asks of the folder untrusted/. The results are steps that the kernel checks,
// rejections and words, so none of them can make a false claim pass.
#pragma once

#include <memory>
#include <string>

#include "checker/check/check.h"
#include "checker/check/refutation/step_source.h"
#include "formats/polynomial.h"

namespace xnfkit {
struct Code;
struct SystemEncoding;
}  // namespace xnfkit

namespace xnfkit::check {

class ExtendedRules;
class Goals;
class Kernel;
struct Fault;
struct Flaw;

namespace untrusted {

// Proposals.

// The proof's own steps if they have hints, and for DRAT the LRAT steps that a search finds.
Checked<std::unique_ptr<StepSource>> OpenSteps(const Formula& formula, const Goals& goals,
                                               Input& proof, const Options& options,
                                               Statistics& statistics);
// Consumes nothing.
bool IsTrace(Input& proof);
// The steps of a trace. Unless `encoding` is null, the trace must start with one, which goes there.
Checked<std::unique_ptr<StepSource>> OpenTraceSteps(Input& proof, const Options& options,
                                                    Statistics& statistics,
                                                    SystemEncoding* encoding);
// A refutation in binary LRUP(⊕) of the negated cubes, if those are the leaves of a decision tree
// with their linerals in the order of its branches. Otherwise the error says what is missing.
absl::StatusOr<std::string> ProposeCoverProof(const ClauseList& negated_cubes);

// Rejections. The kernel is not asked again after these.

// "proof:3:1: wrong step 7: hint 2 (clause 5) ...", and with `explain` the step hint by hint.
// `extended` is null before the first extended step.
Rejection RejectStep(const std::string& proof_name, Kernel& kernel, const ExtendedRules* extended,
                     const ProofStep& step, const Fault& fault, const Statistics& statistics,
                     bool explain);
// "proof:3:1: wrong step 7 (a tree): node 5, ...", and with `explain` that node's cases and sum.
Rejection RejectExtendedStep(const std::string& proof_name, Kernel& kernel,
                             const ExtendedRules& extended, const ProofStep& step, const Flaw& flaw,
                             bool explain);
// "proof: no empty clause: ...".
Rejection RejectUnfinished(const std::string& proof_name, Kernel& kernel, const Goals& goals,
                           const Statistics& statistics);

// Words.

// In quotes, and shortened if it is very long.
std::string Quote(ClauseView clause);
std::string Quote(PolynomialView polynomial, const VariableNames& names);
// What to add to a rejection, or nothing: that a trace was made for another formula,
std::string NoteOtherFormula(const StepSource& steps, const FormulaFingerprint& actual,
                             const std::string& formula_name);
// and that a proof seems to belong to a list of solutions.
std::string NoteMissingList(const Statistics& statistics);
// Adds to a formula's error that the file `other` looks like the formula.
absl::Status NoteSwappedArguments(const absl::Status& formula_error, const std::string& other);
// The same, if `proof` does look so.
absl::Status NoteSwappedProof(const absl::Status& formula_error, Input& proof);

// Statistics.

// Counts an accepted step, and now and then shows the progress through `proof`.
void CountStep(const ProofStep& step, uint64_t live_clauses, const Input& proof,
               Statistics& statistics);
// For a claim with several proofs.
void AddStatistics(const Statistics& part, Statistics& total);
// Logs what the files were taken for.
void LogCode(const Code& code);
// Logs why there is no success, and the statistics. `report` is an error only after a stop.
void LogOutcome(const absl::StatusOr<Report>& report, const Statistics& statistics);
absl::Status WriteStatistics(const std::string& path, const absl::StatusOr<Report>& report,
                             const std::string& verdict, const Statistics& statistics);

}  // namespace untrusted
}  // namespace xnfkit::check
