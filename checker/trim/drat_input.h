// DRAT has no hints. xnf-check finds them, as a process of its own, and the trimmer reads its LRAT.
#pragma once

#include <memory>
#include <span>

#include "common/input.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::trim {

// Returns binary LRAT of the steps that the refutation uses, in a temporary file without a name.
// Under assumptions it is a derivation from the formula alone, even if `drat` took them as units.
// `drat` may be a pipe. SIGPIPE must be ignored.
absl::StatusOr<std::unique_ptr<Input>> ConvertDratToLrat(const Formula& formula,
                                                         std::span<const Lineral> assumptions,
                                                         Input& drat, ProofFormat format);

}  // namespace xnfkit::trim
