// The checking processes for one formula. What they found is read from exit codes, verdict lines
// and statistics; their messages are only passed on.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "checker/certify/record.h"
#include "checker/certify/snapshot.h"
#include "common/process.h"
#include "common/temporary.h"
#include "formats/system.h"

namespace xnfkit::certify {

class Checkers {
 public:
  // Outcome, verdict, cause, warnings and CPU time go into `record`.
  Checkers(const Tools& tools, const Question& question, const Snapshot& formula,
           const TemporaryFolder& scratch, Record& record);

  // The formula as plain text with a true header and no comments. Returns the file's path.
  absl::StatusOr<std::string> TidyFormula();

  // Finds out whether the formula is a polynomial system. With --verified this comes first.
  absl::Status LookForSystem();
  // After that, or after JudgeModel.
  const std::optional<PolynomialSystem>& system() const { return system_; }

  // Where the proof must be once the solver has ended, or empty. With --verified, xnf-trim reads it
  // from there if xnf-check must first find the failed assumptions, or check an encoding.
  std::string KeptProofPath() const;
  // The process that takes the solver's proof: xnf-check, or with --verified mostly xnf-trim.
  absl::StatusOr<std::unique_ptr<Process>> StartProofReader(int proof_descriptor) const;
  // For a solver that failed: whether it only lost its reader, which knows the cause.
  bool ReaderLeftFirst(const ProcessResult& reader, const ProcessResult& solver) const;
  absl::Status JudgeProof(ProcessResult reader, Verdict claimed);
  // Returns the formula's number of variables.
  absl::StatusOr<Variable> JudgeModel(const std::string& solver_output);

  // From now on, messages say `name` for a path that would mean nothing to the user.
  void Rename(const std::string& path, const std::string& name);
  // What a tool said as it failed, or else how it ended.
  std::string DescribeFailure(const ProcessResult& result, const Tool& tool) const;

 private:
  // The exit codes of xnf-check, xnf-trim and xnf-verify.
  static constexpr int kAccepted = 0;
  static constexpr int kRefused = 1;
  static constexpr int kNoVerdict = 2;
  // In the scratch folder.
  static constexpr const char* kTrimmedProof = "trimmed-proof";

  // The exit code and the verdict line must both say so.
  static bool Agrees(const ProcessResult& checker, Verdict claimed);

  ProcessOptions Command(const Tool& tool, const std::vector<std::string>& arguments) const;
  // For xnf-check and xnf-trim, with the formula ahead of `arguments`.
  ProcessOptions FormulaCommand(const Tool& tool, std::vector<std::string> arguments) const;
  ProcessOptions CheckCommand(std::vector<std::string> evidence) const;
  ProcessOptions TrimCommand(const std::string& proof, std::vector<std::string> options) const;
  absl::StatusOr<ProcessResult> Run(const ProcessOptions& command);
  // Runs xnf-check --print-formula, and returns the path of its output.
  absl::StatusOr<std::string> Print(const std::string& name, std::vector<std::string> options);
  // Notes the warnings of a step that passed, or the failure of one that did not.
  bool Passes(const ProcessResult& result, const Tool& tool, bool succeeded);
  // Moves the line of failed assumptions from the checker's output to the record.
  absl::Status TakeFailedAssumptions(ProcessResult& checker);
  void Certify(Verdict verdict);

  // These are in verified_checks.cc. `units` are clauses that follow the formula's own.
  absl::Status VerifyKeptProof();
  absl::Status VerifyModel(const std::string& solver_output);
  absl::Status Verify(const std::vector<std::string>& evidence, std::span<const Lineral> units,
                      Verdict claimed);
  // Returns the path of the formula's bytes, decompressed.
  absl::StatusOr<std::string> PlainFormula(std::span<const Lineral> units);
  absl::StatusOr<ProcessResult> RunVerifier(const std::string& formula,
                                            std::vector<std::string> evidence);
  void TakeVerdict(const ProcessResult& verifier, Verdict claimed);

  const Tools& tools_;
  const Question& question_;
  const Snapshot& formula_;
  const TemporaryFolder& scratch_;
  Record& record_;
  std::vector<std::pair<std::string, std::string>> names_;
  std::optional<PolynomialSystem> system_;
};

}  // namespace xnfkit::certify
