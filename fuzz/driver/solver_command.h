// How to start a solver under test: a preset, or a command with placeholders.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/status.h"
#include "formats/clause.h"
#include "fuzz/driver/option_table.h"

namespace xnfkit::fuzz {

enum class Encoding { kXnf, kCnfXor, kCnf, kTwoXnf };
enum class ProofKind { kNone, kHinted, kDrat };

// As `xnf-trim --encode` spells it.
std::string NameOf(Encoding encoding);

struct SolverFiles {
  std::string formula;
  std::string proof;
  std::string model;
};

class SolverCommand {
 public:
  // Finds the program, and asks it for its options if the command has {options}.
  static absl::StatusOr<SolverCommand> Parse(const std::string& text);

  // As the user gave it.
  const std::string& text() const { return text_; }
  Encoding encoding() const { return encoding_; }
  ProofKind proof_kind() const { return proof_kind_; }
  bool writes_model_file() const { return writes_model_file_; }
  bool takes_options() const { return option_table_.has_value(); }
  // xnf-solve promises more than solvers in general: its exit code, a whole model, a strict
  // proof, and an answer unless a limit is set.
  bool is_xnf_solve() const { return is_xnf_solve_; }
  bool must_answer(const std::vector<std::string>& options) const;
  bool can_enumerate() const {
    return must_answer({}) && takes_options() && !Mentions("--threads") &&
           !Mentions("--proof-format");
  }
  // Whether a placeholder stands inside a word that may be a shell script.
  bool embeds_file_names() const;

  std::vector<std::string> DrawOptions(Variable variable_count, Random& random) const;
  // Leaves out a file whose name is empty.
  std::vector<std::string> Arguments(const SolverFiles& files,
                                     const std::vector<std::string>& options) const;

 private:
  bool Mentions(const std::string& placeholder) const;
  absl::Status ReadPlaceholders(Encoding formula_encoding);
  absl::Status ReadOptionTable();

  std::string text_;
  std::vector<std::string> words_;
  Encoding encoding_ = Encoding::kXnf;
  ProofKind proof_kind_ = ProofKind::kNone;
  bool writes_model_file_ = false;
  bool is_xnf_solve_ = false;
  std::optional<OptionTable> option_table_;
};

}  // namespace xnfkit::fuzz
