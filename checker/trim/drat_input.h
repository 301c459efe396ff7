// DRAT has no hints. xnf-check finds them, as a process of its own, and the trimmer reads its LRAT.
#pragma once

#include <memory>
#include <span>

#include "common/input.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::trim {

struct ConvertedDrat {
  // Binary LRAT of the steps that the refutation uses, in a temporary file without a name. Under
  // assumptions it is a derivation from the formula alone, even if the DRAT took them as units.
  std::unique_ptr<Input> lrat;
  // There are assumptions, but it ends in the empty clause.
  bool needs_no_assumption = false;
};

// `drat` may be a pipe. SIGPIPE must be ignored.
absl::StatusOr<ConvertedDrat> ConvertDratToLrat(const Formula& formula,
                                                std::span<const Lineral> assumptions, Input& drat,
                                                ProofFormat format);

}  // namespace xnfkit::trim
