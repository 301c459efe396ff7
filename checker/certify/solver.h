// The solver whose answers are certified, with the options and limits that the user gave it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/certify/claim.h"
#include "checker/certify/limits.h"
#include "checker/certify/record.h"
#include "checker/certify/solver_command.h"

namespace xnfkit::certify {

struct SolverSettings {
  // Empty for the xnf-solve that belongs with this program.
  std::string command;
  std::string options;
  std::optional<uint64_t> seed;
  std::optional<uint64_t> threads;
  // A proof that is kept may have extended steps.
  bool extended = false;
  // For each formula.
  Limits limits;
};

class Solver {
 public:
  static absl::StatusOr<Solver> Create(const SolverSettings& settings, const Question& question);

  const Tool& tool() const { return tool_; }
  const SolverCommand& command() const { return command_; }
  const Limits& limits() const { return limits_; }
  // ".trace", ".lrat" or ".drat".
  const char* proof_extension() const;
  // Whether that is certain, and not only the usual format.
  bool has_known_proof_format() const { return has_known_proof_format_; }
  // Its models leave out the variables that occur in no clause, of which there may be billions.
  bool omits_unused_variables() const { return form_ == Form::kOwn; }

  std::vector<std::string> Arguments(const SolverFiles& files, std::span<const Lineral> assumptions,
                                     bool keeps_proof) const;
  // A bare program is told the time limit as xnf-solve is. Returns true, once, if its first run
  // ended as if it did not know that option; it is not told again.
  bool RefusedTimeLimit(const LimitedResult& run, const Claim& claim);

 private:
  // xnf-solve, a program that stands in for it, another solver's preset, or a whole command.
  enum class Form : uint8_t { kOwn, kBareProgram, kPreset, kPlaceholders };

  static Form FormOf(const std::vector<std::string>& words);
  absl::Status ReadOptions(const SolverSettings& settings);
  absl::Status PassOn(const Question& question);
  bool takes_our_options() const { return form_ == Form::kOwn || form_ == Form::kBareProgram; }
  absl::Status BuildCommand(std::vector<std::string> words, const Question& question);
  absl::Status Identify();
  absl::Status ChooseExtended(bool is_asked_for);

  Form form_ = Form::kOwn;
  Tool tool_;
  SolverCommand command_;
  std::vector<std::string> options_;
  Limits limits_;
  bool is_told_time_limit_ = false;
  bool has_known_proof_format_ = false;
  bool has_run_ = false;
  // Whether it gets --extended where only our checkers will see the proof.
  bool extends_unkept_proofs_ = false;
};

}  // namespace xnfkit::certify
