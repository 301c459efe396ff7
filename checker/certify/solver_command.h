// How to start a solver: a preset, or a command with placeholders. xnf-fuzz uses this too.
#pragma once

#include <string>
#include <vector>

#include "common/status.h"

namespace xnfkit::certify {

enum class Encoding { kXnf, kCnfXor, kCnf, kTwoXnf };
// Hinted proofs are LRAT, LRUP(⊕) and traces.
enum class ProofKind { kNone, kHinted, kDrat };

// As `xnf-trim --encode` spells it.
std::string NameOf(Encoding encoding);

struct SolverFiles {
  std::string formula;
  std::string proof;
  std::string model;
};

// The word that stands for any number of options.
inline constexpr const char* kOptionsPlaceholder = "{options}";

// "kissat" for "build/kissat", and so on; empty if the program is no preset's.
std::string PresetOf(const std::string& program);
bool HasPlaceholder(const std::string& word);

class SolverCommand {
 public:
  // Finds the program. A preset's arguments are appended unless a word has a placeholder.
  static absl::StatusOr<SolverCommand> FromWords(std::vector<std::string> words);

  // The first is the program's path.
  const std::vector<std::string>& words() const { return words_; }
  // Whether any argument contains `text`.
  bool Mentions(const std::string& text) const;
  Encoding encoding() const { return encoding_; }
  ProofKind proof_kind() const { return proof_kind_; }
  bool writes_model_file() const { return Mentions("{model}"); }

  // Leaves out a file whose name is empty.
  std::vector<std::string> Arguments(const SolverFiles& files,
                                     const std::vector<std::string>& options) const;

 private:
  absl::Status ReadPlaceholders();

  std::vector<std::string> words_;
  Encoding encoding_ = Encoding::kXnf;
  ProofKind proof_kind_ = ProofKind::kNone;
};

// What `PROGRAM --help` prints.
absl::StatusOr<std::string> HelpOf(const std::string& program);

}  // namespace xnfkit::certify
