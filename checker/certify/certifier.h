// Runs the solver on one formula, and has other processes check its answer.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "checker/certify/checkers.h"
#include "checker/certify/claim.h"
#include "checker/certify/record.h"
#include "checker/certify/solver.h"

namespace xnfkit::certify {

struct Settings {
  SolverSettings solver;
  Question question;
};

class Certifier {
 public:
  static absl::StatusOr<Certifier> Create(const Settings& settings);

  // `formula` holds the job's bytes, or says why they could not be read.
  Record Certify(const Job& job, const absl::StatusOr<Snapshot>& formula);
  // What follows the verdict line of `record`, the last formula's, which was certified.
  void PrintFailedAssumptions(const Record& record) const;
  absl::Status PrintModel() const;

  const Solver& solver() const { return solver_; }
  const Question& question() const { return question_; }
  const Tools& tools() const { return tools_; }

 private:
  struct Runs {
    LimitedResult solver;
    Claim claim;
    ProcessResult proof_reader;
  };

  Certifier(Solver solver, Question question)
      : solver_(std::move(solver)), question_(std::move(question)) {}

  absl::Status Run(const Snapshot& snapshot, Record& record);
  absl::StatusOr<std::string> FormulaForSolver(const Job& job, const Snapshot& snapshot,
                                               Checkers& checkers) const;
  absl::StatusOr<Runs> SolveWhileChecking(const std::string& formula, const Snapshot& snapshot,
                                          Checkers& checkers, Record& record) const;
  absl::StatusOr<std::unique_ptr<Process>> StartSolver(const Job& job, const std::string& formula,
                                                       const Snapshot& snapshot,
                                                       const Question& question,
                                                       int proof_descriptor) const;
  absl::Status Judge(const Runs& runs, Checkers& checkers, Record& record);
  absl::Status JudgeClaim(const Runs& runs, Checkers& checkers);
  // Whether the refusal may be due only to output that a killed solver had no time to write.
  bool LacksOnlyTheEnd(Verdict claimed, const Checkers& checkers) const;
  std::string ModelPath() const;

  Solver solver_;
  Question question_;
  Tools tools_;
  // A new one for each formula, so that no file of an earlier run is taken for an answer.
  std::unique_ptr<TemporaryFolder> scratch_;
  // Of the last formula: the solver's output as it was checked, if it claimed a model.
  std::optional<Snapshot> model_;
  Variable variable_count_ = 0;
  bool has_objective_ = false;
  // If it is a polynomial system, and the model or the assumptions need them.
  std::optional<VariableNames> names_;
};

}  // namespace xnfkit::certify
