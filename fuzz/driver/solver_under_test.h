// A solver's command, with what the fuzzer may vary in it and expect of it.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "checker/certify/solver_command.h"
#include "fuzz/driver/option_table.h"
#include "fuzz/generators/instance.h"

namespace xnfkit::fuzz {

using certify::Encoding;
using certify::ProofKind;
using certify::SolverFiles;

class SolverUnderTest : public certify::SolverCommand {
 public:
  // Finds the program, and asks it for its options if the command has {options}.
  static absl::StatusOr<SolverUnderTest> Parse(const std::string& text);

  // As the user gave it.
  const std::string& text() const { return text_; }
  bool takes_options() const { return option_table_.has_value(); }
  // xnf-solve promises more than solvers in general: its exit code, a whole model, a strict
  // proof, and an answer unless a limit is set.
  bool is_xnf_solve() const { return is_xnf_solve_; }
  bool reads_systems() const { return reads_systems_; }
  // KNF, WCNF and --extended. It is an xnf-solve, and so takes --assume too.
  bool reads_weights() const { return reads_weights_; }
  bool must_answer(const std::vector<std::string>& options) const;
  bool can_enumerate() const {
    return must_answer({}) && takes_options() && !Mentions("--threads") &&
           !Mentions("--proof-format");
  }
  // Whether a placeholder stands inside a word that may be a shell script.
  bool embeds_file_names() const;
  // The LRAT or DRAT format that xnf-solve writes with these options; empty for any other.
  std::string ClausalFormat(const std::vector<std::string>& options) const;

  std::vector<std::string> DrawOptions(const Instance& instance, Random& random) const;

 private:
  SolverUnderTest(SolverCommand command, std::string text)
      : SolverCommand(std::move(command)), text_(std::move(text)) {}

  absl::Status ReadOptionTable();
  void DrawXnfSolveOptions(const Instance& instance, std::vector<std::string>& options,
                           Random& random) const;

  std::string text_;
  bool is_xnf_solve_ = false;
  // Older versions of xnf-solve do none of these.
  bool writes_clausal_proofs_ = false;
  bool reads_systems_ = false;
  bool reads_weights_ = false;
  std::optional<OptionTable> option_table_;
};

}  // namespace xnfkit::fuzz
