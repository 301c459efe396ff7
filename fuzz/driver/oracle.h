// The oracles: decides whether the solvers' answers to one formula show a fault.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fuzz/driver/harness.h"
#include "fuzz/driver/proof_oracle.h"

namespace xnfkit::fuzz {

// Each solver runs at most once on the formula: when it is judged, or as a witness against another.
class Oracle {
 public:
  Oracle(const Runner& runner, const TestCase& test_case, Depth depth);

  // The first finding, if there is any.
  Judgement JudgeAll();
  Judgement Judge(size_t solver);

  // For each solver.
  const std::vector<Tally>& tallies() const { return tallies_; }

 private:
  absl::StatusOr<const Answer*> AnswerOf(size_t solver);
  Judgement JudgeAnswer(size_t solver);
  Judgement JudgeModel(size_t solver, const Answer& answer);
  // For a true model of WCNF.
  Judgement JudgeCost(size_t solver, const Answer& answer);
  ProofOracle ProofOracleFor(size_t solver, const Answer& answer);
  Judgement JudgeRefutation(size_t solver, const Answer& answer);
  // Finds a wrong verdict, by what is known, brute force, or another solver's true model.
  Judgement Contradict(Verdict verdict, size_t max_brute_force_variables);
  // Finds a wrong verdict by the solver's own answer to an equivalent formula.
  Judgement AskAgainScrambled(size_t solver, Verdict verdict);

  const Runner& runner_;
  const TestCase& test_case_;
  Depth depth_;
  Harness harness_;
  std::vector<std::optional<Answer>> answers_;
  std::vector<Tally> tallies_;
  Verdict brute_force_ = Verdict::kUnknown;
};

}  // namespace xnfkit::fuzz
