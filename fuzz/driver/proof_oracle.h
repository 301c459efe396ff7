// Takes a solver's model or proof through the checker, the trimmer and the verified checkers.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fuzz/driver/runner.h"

namespace xnfkit::fuzz {

// What a checker may say of a model of WCNF and its proof.
struct ExpectedCosts {
  // The proof must show at least the first as a lower bound, and cannot show more than the second.
  Weight claimed = 0;
  Weight reached = 0;
  Weight of_model = 0;
};

class ProofOracle {
 public:
  // `files` are those of one run of that solver.
  ProofOracle(const Runner& runner, const TestCase& test_case, size_t solver,
              const SolverFiles& files, Tally& tally)
      : runner_(runner),
        instance_(test_case.instance),
        solver_(runner.setup().solvers[solver]),
        options_(test_case.options[solver]),
        files_(files),
        tally_(tally) {}

  // `clausal_format` is that of SolverUnderTest::ClausalFormat.
  Judgement CheckProof(const std::string& clausal_format);
  // For a model that is known to be right.
  Judgement CheckModel(const std::string& solver_output, bool is_system);
  // For a whole list, and a model of WCNF, that are known to be right.
  Judgement CheckList(const std::string& solver_output);
  Judgement CheckCost(const std::string& solver_output, const ExpectedCosts& costs);
  // For a verified proof: whatever the trimmer makes of it must be verified too.
  Judgement Translate(Depth depth);

 private:
  // Runs xnf-check. A rejection is blamed on `maker`, and any other failure on the checker.
  Judgement Verify(const std::vector<std::string>& arguments, Fault maker, const std::string& what);
  // For what xnf-check has accepted. These two pass if their program is not in use.
  Judgement AskVerifier(const std::vector<std::string>& arguments, const std::string& what);
  Judgement AskCakeLpr(const std::string& cnf, const std::string& lrat, Fault maker);
  // After CheckCost, what a checker has verified must fit the costs.
  Judgement JudgeCosts(const std::string& checker_output, Fault maker, const std::string& what);
  Judgement CheckCore(const std::string& path) const;
  absl::StatusOr<ProcessResult> Trim(const std::string& format,
                                     const std::vector<std::string>& arguments);
  Judgement JudgeTrimming(const std::string& format, const ProcessResult& trimmer) const;
  Judgement TrimToLinear(const std::string& format, bool is_system);
  Judgement TrimToLrat(const std::string& format, bool plain_cnf);

  const Runner& runner_;
  const Instance& instance_;
  const SolverUnderTest& solver_;
  const std::vector<std::string>& options_;
  const SolverFiles& files_;
  Tally& tally_;
  // After CheckCost. The claimed cost is then the lower bound that the proof was found to show.
  std::optional<ExpectedCosts> costs_;
  std::string model_path_;
};

}  // namespace xnfkit::fuzz
