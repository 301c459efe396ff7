// The oracles: decides whether the solvers' answers to one formula show a fault.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "fuzz/driver/answer.h"

namespace xnfkit::fuzz {

// Each solver runs at most once on the formula: when it is judged, or as a witness against another.
class Examiner {
 public:
  Examiner(const Workshop& workshop, const Trial& trial, Depth depth);

  // The first finding, if there is any.
  Judgement JudgeAll();
  Judgement Judge(size_t solver);

  // For each solver.
  const std::vector<Tally>& tallies() const { return tallies_; }

 private:
  absl::StatusOr<const Answer*> AnswerOf(size_t solver);
  Judgement JudgeAnswer(size_t solver);
  Judgement JudgeModel(size_t solver, const Answer& answer);
  Judgement JudgeRefutation(size_t solver, const Answer& answer);
  // Finds a wrong verdict, by what is known, brute force, or another solver's true model.
  Judgement Contradict(Verdict verdict, size_t max_brute_force_variables);
  // Finds a wrong verdict by the solver's own answer to an equivalent formula.
  Judgement AskAgainInDisguise(size_t solver, Verdict verdict);

  const Workshop& workshop_;
  const Trial& trial_;
  Depth depth_;
  Exam exam_;
  std::vector<std::optional<Answer>> answers_;
  std::vector<Tally> tallies_;
  Verdict brute_force_ = Verdict::kUnknown;
};

}  // namespace xnfkit::fuzz
