// Runs one solver on one formula, and judges what can be judged from that run alone.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/driver/runner.h"

namespace xnfkit::fuzz {

struct Answer {
  Verdict verdict = Verdict::kUnknown;
  // With a model that was evaluated and found true.
  bool has_model = false;
  // For WCNF: what that model costs, and whether the solver says that none costs less.
  Weight cost = 0;
  bool claims_optimum = false;
  // A list of models was asked for, and has been judged.
  bool is_list = false;
  // A crash, a hang, bad output or a wrong model.
  std::optional<Finding> finding;
  SolverFiles files;
  std::string output;
};

// Keeps a formula on disk for solvers. Each encoding is made when a solver first needs it.
class Harness {
 public:
  // Files get names that start with `name`.
  Harness(const Runner& runner, const Instance& instance, std::string name)
      : runner_(runner), instance_(instance), name_(std::move(name)) {}

  absl::StatusOr<Answer> Ask(size_t solver, const std::vector<std::string>& options, Tally& tally);

 private:
  Judgement Encode(Encoding encoding, Tally& tally);
  Judgement Run(const SolverUnderTest& solver, const std::vector<std::string>& options,
                Answer& answer, Tally& tally);
  Judgement ReadVerdict(const SolverUnderTest& solver, const ProcessResult& result, Answer& answer);
  // Sets the answer's cost.
  Judgement EvaluateModel(const SolverUnderTest& solver, const SolverOutput& output,
                          Answer& answer) const;

  const Runner& runner_;
  const Instance& instance_;
  std::string name_;
  std::map<Encoding, std::string> paths_;
};

}  // namespace xnfkit::fuzz
