// Opens the user's proof, and works out which clauses it is meant to refute.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "checker/trim/input_proof.h"
#include "formats/problem.h"
#include "formats/system_encoding.h"

namespace xnfkit::trim {

struct Refutation {
  // The user's formula or the encoding of their system, and then a unit for each assumption.
  Formula formula;
  // For a system. It has been checked.
  std::optional<SystemEncoding> encoding;
  std::unique_ptr<Input> input;
  OpenedProof proof;
  // Known beforehand only for DRAT, which xnf-check has read to its end.
  bool needs_no_assumption = false;
};

// Takes a formula out of `problem`. `format` is detected if absent. DRAT is replaced by LRAT.
absl::StatusOr<Refutation> OpenRefutation(Problem& problem, std::span<const Lineral> assumptions,
                                          std::unique_ptr<Input> input,
                                          std::optional<ProofFormat> format);

}  // namespace xnfkit::trim
