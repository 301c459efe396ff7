// Takes a solver's model or proof through the checker, the trimmer and outside checkers.
#pragma once

#include <string>
#include <vector>

#include "fuzz/driver/workshop.h"

namespace xnfkit::fuzz {

class ProofOracle {
 public:
  // `files` are those of one run of `solver`.
  ProofOracle(const Workshop& workshop, const SolverCommand& solver, const SolverFiles& files,
              Tally& tally)
      : workshop_(workshop), solver_(solver), files_(files), tally_(tally) {}

  Judgement CheckProof();
  // For a model that is known to be right.
  Judgement CheckModel(const std::string& solver_output);
  // For a verified proof: whatever the trimmer makes of it must be verified too.
  Judgement Translate(const Instance& instance, Depth depth);

 private:
  // Runs xnf-check. A rejection is blamed on `maker`, and any other failure on the checker.
  Judgement Verify(const std::vector<std::string>& arguments, Fault maker, const std::string& what);
  Judgement AskOutsider(const std::vector<std::string>& arguments, const std::string& approval,
                        Fault maker);
  Judgement Trim(const std::string& format, const std::vector<std::string>& arguments);
  Judgement TrimToLinear(const std::string& format);
  Judgement TrimToLrat(const std::string& format, bool plain_cnf);

  const Workshop& workshop_;
  const SolverCommand& solver_;
  const SolverFiles& files_;
  Tally& tally_;
};

}  // namespace xnfkit::fuzz
