// Where the kernel's steps come from: a proof's reader, or a search for hints. Neither is trusted.
#pragma once

#include <optional>

#include "checker/check/report.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::check {

class StepSource {
 public:
  explicit StepSource(ProofFormat rules) : rules_(rules) {}
  virtual ~StepSource() = default;

  // False at the clean end of the proof. The kernel relies on a step only to be a well-formed
  // record: variables that rise, and RAT candidates that lie among the hints.
  virtual Checked<bool> Next(ProofStep& step) = 0;
  // The formula that a trace was made for, if it says.
  virtual std::optional<FormulaFingerprint> fingerprint() const { return std::nullopt; }
  // The format whose rules apply. Those of each are sound.
  ProofFormat rules() const { return rules_; }

 private:
  const ProofFormat rules_;
};

}  // namespace xnfkit::check
