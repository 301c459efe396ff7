// Has a checker confirm claims against the user's files. This is the only source of the bounds that
// the program reports, so no search or algebra in this folder has to be right.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "common/process.h"
#include "common/temporary.h"
#include "formats/codes/claim.h"
#include "solver/distance/bounds.h"
#include "solver/distance/code_files.h"

namespace xnfkit::distance {

// DistanceFormula, as KNF.
absl::StatusOr<Snapshot> FormulaFile(const CodeSide& side, const Claim& claim);

// The error for a claim that does not hold up, as against one that could not be checked.
absl::Status Rejection(std::string_view message);
bool IsRejection(const absl::Status& status);

// A checker at work on one claim.
struct Check {
  std::unique_ptr<TemporaryFolder> folder;
  std::unique_ptr<Process> process;
  Bounds claimed;
  // For messages.
  std::string proof_name = "the proof";
};

class Judge {
 public:
  // `files` must outlive it.
  static absl::StatusOr<Judge> Create(const CodeFiles& files, bool verified);

  bool is_verified() const { return verified_; }
  const char* checker() const { return verified_ ? "xnf-verify" : "xnf-check"; }
  // Under --verified: how the user's files became the bytes that the theorem is about.
  const std::string& theorem_subject() const { return theorem_subject_; }

  // Without the claim's lower bound and proof. This is short, and no stop ends it. It comes before
  // every other check, since it finds out whether xnf-verify can read the files.
  absl::StatusOr<Bounds> ConfirmWitness(const CodeSide& side, Claim claim);
  // With the proof that the claim names in that folder.
  absl::StatusOr<Bounds> ConfirmStored(const CodeSide& side, const Claim& claim,
                                       const std::string& folder) const;

  // The checker reads the proof from the descriptor, whatever the claim calls it.
  absl::StatusOr<Check> Start(const CodeSide& side, Claim claim, int proof_descriptor) const;
  // Waits for it. The result is what was claimed, or an error.
  absl::StatusOr<Bounds> Finish(Check& check) const;

 private:
  Judge(const CodeFiles& files, bool verified) : files_(files), verified_(verified) {}

  absl::Status Convert();
  const CodeCopy& copy() const { return rewritten_ ? *rewritten_ : files_.copy(); }
  absl::StatusOr<Bounds> ConfirmThroughTrimmer(const CodeSide& side, const Claim& claim,
                                               const std::string& proof) const;

  const CodeFiles& files_;
  const bool verified_;
  std::string program_;
  // What xnf-verify gets if it cannot read the user's bytes.
  std::optional<CodeCopy> rewritten_;
  bool may_convert_ = false;
  std::string theorem_subject_;
};

}  // namespace xnfkit::distance
