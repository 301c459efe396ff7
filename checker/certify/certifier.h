// Runs the solver on one formula, and has other processes check its answer.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "checker/certify/checkers.h"
#include "checker/certify/record.h"
#include "checker/certify/solver.h"

namespace xnfkit::certify {

struct Settings {
  SolverSettings solver;
  Question question;
  // The verdict must be that of xnf-verify.
  bool verified = false;
};

class Certifier {
 public:
  static absl::StatusOr<Certifier> Create(const Settings& settings);

  Record Certify(const Job& job);
  // Prints the model of the last formula, which was certified as satisfiable.
  absl::Status PrintModel() const;

  const Solver& solver() const { return solver_; }
  const Question& question() const { return question_; }
  const Tools& tools() const { return tools_; }

 private:
  struct Runs {
    LimitedResult solver;
    ProcessResult proof_reader;
  };

  Certifier(Solver solver, Question question)
      : solver_(std::move(solver)), question_(std::move(question)) {}

  absl::Status Run(Record& record);
  absl::StatusOr<std::string> FormulaForSolver(const Job& job, const Snapshot& snapshot,
                                               Checkers& checkers) const;
  absl::StatusOr<Runs> SolveWhileChecking(const std::string& formula, const Snapshot& snapshot,
                                          Checkers& checkers, Record& record) const;
  absl::StatusOr<std::unique_ptr<Process>> StartSolver(const std::string& formula,
                                                       const Snapshot& snapshot,
                                                       int proof_descriptor) const;
  absl::Status Judge(const Runs& runs, Checkers& checkers, Record& record);
  std::string ModelPath() const;

  Solver solver_;
  Question question_;
  Tools tools_;
  // A new one for each formula, so that no file of an earlier run is taken for an answer.
  std::unique_ptr<TemporaryFolder> scratch_;
  // Of the last formula, if it was certified as satisfiable.
  std::optional<Variable> variable_count_;
  // And if it is a polynomial system.
  std::optional<VariableNames> names_;
};

}  // namespace xnfkit::certify
