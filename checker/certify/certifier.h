// Runs the solver and the checker on one formula, as separate processes.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checker/certify/record.h"
#include "common/process.h"
#include "common/temporary.h"

namespace xnfkit::certify {

struct Settings {
  // Empty for xnf-solve.
  std::string solver;
  std::vector<std::string> solver_arguments;
  // The solver's, for each formula; 0 is none.
  double time_limit = 0;
  bool strict = false;
};

class Certifier {
 public:
  static absl::StatusOr<Certifier> Create(Settings settings);

  Record Certify(const Job& job);
  // Prints the "v" lines of the last formula, which was certified as satisfiable.
  absl::Status PrintModel() const;

  const Tools& tools() const { return tools_; }

 private:
  struct Refutation {
    ProcessResult solver;
    ProcessResult checker;
  };

  Certifier() = default;

  absl::Status Run(Record& record);
  absl::Status Judge(const Refutation& runs, Record& record);
  absl::StatusOr<Refutation> SolveWhileChecking(Record& record);
  absl::StatusOr<std::unique_ptr<Process>> StartSolver(int proof_descriptor) const;
  ProcessOptions CheckerCommand(std::vector<std::string> evidence) const;
  std::string ErrorsOf(const ProcessResult& result, const Tool& tool, const Job& job) const;

  Settings settings_;
  Tools tools_;
  std::unique_ptr<TemporaryFolder> scratch_;
  // The path at which both tools read the current formula.
  std::string formula_;
};

}  // namespace xnfkit::certify
