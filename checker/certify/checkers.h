// The checking processes for one formula. What they found is read from exit codes, verdict lines
// and statistics; their messages are only passed on.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "checker/certify/record.h"
#include "checker/certify/snapshot.h"
#include "common/process.h"
#include "common/temporary.h"

namespace xnfkit::certify {

class Checkers {
 public:
  // Outcome, verdict, cause, warnings and CPU time go into `record`.
  Checkers(const Tools& tools, bool strict, const Snapshot& formula, const TemporaryFolder& scratch,
           Record& record);

  // The formula as plain text with a true header and no comments. Returns the file's path.
  absl::StatusOr<std::string> TidyFormula();

  // The process that takes the solver's proof: xnf-check, or with --verified xnf-trim.
  absl::StatusOr<std::unique_ptr<Process>> StartProofReader(int proof_descriptor) const;
  // For a solver that failed: whether it only lost its reader, which knows the cause.
  bool ReaderLeftFirst(const ProcessResult& reader, const ProcessResult& solver) const;
  absl::Status JudgeProof(const ProcessResult& reader, Verdict claimed);
  // Returns the formula's number of variables.
  absl::StatusOr<Variable> JudgeModel(const std::string& solver_output);

  // From now on, messages say `name` for a path that would mean nothing to the user.
  void Rename(const std::string& path, const std::string& name);
  // What a tool said as it failed, or else how it ended.
  std::string DescribeFailure(const ProcessResult& result, const Tool& tool) const;

 private:
  ProcessOptions Command(const Tool& tool, const std::vector<std::string>& arguments) const;
  ProcessOptions CheckCommand(std::vector<std::string> evidence) const;
  absl::StatusOr<ProcessResult> Run(const ProcessOptions& command);
  // Notes the warnings of a step that passed, or the failure of one that did not.
  bool Passes(const ProcessResult& result, const Tool& tool, bool succeeded);
  absl::Status Verify(const std::vector<std::string>& evidence, Verdict claimed);
  // Returns the path of a copy, or nothing if the formula is not compressed.
  absl::StatusOr<std::string> DecompressFormula();
  void Certify(Verdict verdict);

  const Tools& tools_;
  bool strict_;
  const Snapshot& formula_;
  const TemporaryFolder& scratch_;
  Record& record_;
  std::vector<std::pair<std::string, std::string>> names_;
};

}  // namespace xnfkit::certify
