// The checking processes for one formula. What they found is read from exit codes, verdict lines
// and statistics; their messages are only passed on.
//
// A process that the solver left behind may write to any file. So whatever a verdict or a printed
// model rests on is in a pipe or a snapshot, and `scratch` holds only what is yet to be checked.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/certify/check_statistics.h"
#include "checker/certify/record.h"
#include "common/process.h"
#include "common/snapshot.h"
#include "common/temporary.h"
#include "formats/system.h"

namespace xnfkit::certify {

class Checkers {
 public:
  // Outcome, verdict, cause, warnings and CPU time go into `record`.
  Checkers(const Tools& tools, Question question, const Snapshot& formula,
           const TemporaryFolder& scratch, Record& record);

  // Writes the formula as plain text, with a true header and no comments.
  absl::Status WriteTidyFormula(const std::string& path);

  // Finds out whether the formula is a polynomial system. With --verified this comes first.
  absl::Status LookForSystem();
  // After that, or after JudgeModel.
  const std::optional<PolynomialSystem>& system() const { return system_; }
  // Finds out whether the formula is WCNF. This comes before the solver runs.
  void LookForObjective();
  bool has_objective() const { return has_objective_; }
  // Gives the question its assumptions, if it has them by name.
  absl::Status ResolveNames();
  const Question& question() const { return question_; }

  // Where the proof must be once the solver has ended, or empty. With --verified, xnf-trim reads it
  // from there if xnf-check must first find the failed assumptions, or check an encoding. The
  // proof of WCNF waits there for the model.
  std::string KeptProofPath() const;
  // The process that takes the solver's proof: xnf-check, or with --verified mostly xnf-trim.
  absl::StatusOr<std::unique_ptr<Process>> StartProofReader(int proof_descriptor);
  // Once it has ended.
  void NoteReaderEnded();
  // Whether it refused a step or an encoding, rather than a proof that stops too early.
  bool ReaderFoundFault() const { return statistics_.outcome.starts_with("wrong-"); }
  bool ProofLacksEnd() const { return statistics_.lacks_end(); }
  // For a solver that failed: whether it only lost its reader, which knows the cause.
  bool ReaderLeftFirst(const ProcessResult& reader, const ProcessResult& solver) const;
  absl::Status JudgeProof(ProcessResult reader, Verdict claimed);
  // Returns the formula's number of variables.
  absl::StatusOr<Variable> JudgeModel(const Snapshot& solver_output);
  // The same for WCNF, with the kept proof. It is in cost_checks.cc.
  absl::StatusOr<Variable> JudgeCost(const Snapshot& solver_output, bool claims_optimum);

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

  // From now on, messages say `name` for a path that would mean nothing to the user.
  void Rename(const std::string& path, const std::string& name);
  // Lets the checking processes read it, and returns its path.
  std::string Share(Snapshot snapshot, const std::string& name);

  ProcessOptions Command(const Tool& tool, const std::vector<std::string>& arguments) const;
  // For xnf-check and xnf-trim, with the formula ahead of `arguments`.
  ProcessOptions FormulaCommand(const Tool& tool, std::vector<std::string> arguments) const;
  // To be followed by TakeStatistics once the process has ended.
  absl::StatusOr<ProcessOptions> CheckCommand(std::vector<std::string> evidence);
  void TakeStatistics();
  ProcessOptions TrimCommand(const std::string& proof, std::vector<std::string> options) const;
  absl::StatusOr<ProcessResult> Run(const ProcessOptions& command);
  // Runs xnf-check, and takes its statistics.
  absl::StatusOr<ProcessResult> CheckModel(const Snapshot& solver_output,
                                           std::vector<std::string> proof);
  // These run xnf-check --print-formula.
  absl::Status PrintTo(int descriptor, std::vector<std::string> options);
  absl::StatusOr<Snapshot> Print(const std::vector<std::string>& options);
  // Notes the warnings of a step that passed, or the failure of one that did not.
  bool Passes(const ProcessResult& result, const Tool& tool, bool succeeded);
  // Moves the line of failed assumptions from the checker's output to the record.
  absl::Status TakeFailedAssumptions(ProcessResult& checker);
  // As Passes, for a checker that must have verified an optimum or bounds.
  bool TakeCostRange(const ProcessResult& checker, const Tool& tool);
  void Certify(Verdict verdict);

  // These are in verified_checks.cc. `units` are clauses that follow the formula's own.
  absl::Status VerifyKeptProof();
  absl::Status VerifyModel(const Snapshot& solver_output);
  absl::Status VerifyCost(const Snapshot& solver_output);
  // Returns the path of the model, in a plain form.
  absl::StatusOr<std::string> PlainModel(const Snapshot& solver_output);
  absl::StatusOr<ProcessResult> AskVerifier(const std::vector<std::string>& evidence,
                                            std::span<const Lineral> units);
  absl::Status Verify(const std::vector<std::string>& evidence, std::span<const Lineral> units,
                      Verdict claimed);
  // Returns the path of the formula's bytes, decompressed.
  absl::StatusOr<std::string> PlainFormula(std::span<const Lineral> units);
  absl::StatusOr<std::string> PrintForVerifier(const std::vector<std::string>& options);
  absl::StatusOr<ProcessResult> RunVerifier(const std::string& formula,
                                            std::vector<std::string> evidence);
  void TakeVerdict(const ProcessResult& verifier, Verdict claimed);

  const Tools& tools_;
  Question question_;
  const Snapshot& formula_;
  const TemporaryFolder& scratch_;
  Record& record_;
  std::map<std::string, std::string> names_;
  std::vector<Snapshot> shared_;
  std::unique_ptr<StatisticsPipe> statistics_pipe_;
  // Of the last run of xnf-check.
  CheckStatistics statistics_;
  std::optional<PolynomialSystem> system_;
  bool has_objective_ = false;
};

}  // namespace xnfkit::certify
