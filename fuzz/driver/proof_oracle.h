// Takes a solver's model or proof through the checker, the trimmer and the verified checkers.
#pragma once

#include <string>
#include <vector>

#include "fuzz/driver/runner.h"

namespace xnfkit::fuzz {

class ProofOracle {
 public:
  // `files` are those of one run of `solver`.
  ProofOracle(const Runner& runner, const SolverUnderTest& solver, const SolverFiles& files,
              Tally& tally)
      : runner_(runner), solver_(solver), files_(files), tally_(tally) {}

  // `clausal_format` is that of SolverUnderTest::ClausalFormat.
  Judgement CheckProof(const std::string& clausal_format);
  // For a model that is known to be right.
  Judgement CheckModel(const std::string& solver_output, bool is_system);
  // For a verified proof: whatever the trimmer makes of it must be verified too.
  Judgement Translate(const Instance& instance, Depth depth);

 private:
  // Runs xnf-check. A rejection is blamed on `maker`, and any other failure on the checker.
  Judgement Verify(const std::vector<std::string>& arguments, Fault maker, const std::string& what);
  // For what xnf-check has accepted. These two pass if their program is not in use.
  Judgement AskVerifier(const std::vector<std::string>& arguments, const std::string& what);
  Judgement AskCakeLpr(const std::string& cnf, const std::string& lrat, Fault maker);
  Judgement Trim(const std::string& format, const std::vector<std::string>& arguments);
  Judgement TrimToLinear(const std::string& format, bool is_system);
  Judgement TrimToLrat(const std::string& format, bool plain_cnf);

  const Runner& runner_;
  const SolverUnderTest& solver_;
  const SolverFiles& files_;
  Tally& tally_;
};

}  // namespace xnfkit::fuzz
