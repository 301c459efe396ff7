// Checks a proof, a model or a list of models against a formula or a polynomial system.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/check/kernel/shortcuts/tuning.h"
#include "checker/check/report.h"
#include "common/input.h"
#include "formats/proof.h"
#include "formats/system.h"

namespace xnfkit {
class Output;
}

namespace xnfkit::check {

struct Options {
  bool strict = false;
  // Detected when absent.
  std::optional<ProofFormat> format = std::nullopt;
  // Fill in Report::details.
  bool explain = false;
  SparseTuning tuning = {};
  // DRAT: check every step, not only those that the refutation uses.
  bool forward = false;
  // Gets the steps that the kernel is given for a DRAT proof, as binary LRAT. With any other proof
  // it is an error.
  Output* lrat_output = nullptr;
  // Detected when absent.
  std::optional<Spelling> spelling = std::nullopt;
  // The verdict is about the assignments that make these true.
  std::vector<Lineral> assumptions = {};
  // In their place, text for ParseAssumptions that uses a system's names.
  std::string named_assumptions = {};
  // A trace whose encoding of a system stands in for that of the proof.
  Input* encoding = nullptr;
  // Nothing follows the check, so its memory need not be freed.
  bool ends_process = false;
};

struct Statistics {
  // The counts are then over the proofs of all its sides.
  bool is_about_code = false;
  uint64_t variables = 0;
  uint64_t input_clauses = 0;
  uint64_t bounds = 0;
  // Present with an objective.
  std::optional<uint64_t> soft_clauses;
  Spelling spelling = Spelling::kDimacs;
  uint64_t polynomials = 0;
  std::optional<ProofFormat> format;
  uint64_t lemmas = 0;
  ClauseId first_lemma_id = 0;
  ClauseId last_lemma_id = 0;
  uint64_t rat_lemmas = 0;
  // These count among the lemmas too.
  uint64_t extended_steps = 0;
  uint64_t tree_nodes = 0;
  uint64_t hints = 0;
  uint64_t deletions = 0;
  uint64_t peak_live_clauses = 0;
  // With DRAT, `lemmas` and `deletions` count the file's steps, and the others above the kernel's.
  struct Drat {
    bool backward = false;
    uint64_t checked_lemmas = 0;
    uint64_t deleted_units_kept = 0;
    uint64_t deletions_not_live = 0;
  };
  std::optional<Drat> drat;
};

// An error means that there is no verdict: a bad formula, a failed read, or a stop. `statistics` is
// kept up to date all along.
absl::StatusOr<Report> CheckProof(Input& formula, Input& proof, Options options = {},
                                  Statistics* statistics = nullptr);

// `model` is a solver's output. A partial model passes only if all its completions are models.
absl::StatusOr<Report> CheckModel(Input& formula, Input& model, Options options = {},
                                  Statistics* statistics = nullptr);

// For a formula with an objective: that the model holds, and the proof bounds its cost from below.
absl::StatusOr<Report> CheckOptimum(Input& formula, Input& proof, Input& model,
                                    Options options = {}, Statistics* statistics = nullptr);

// That the listed models hold and differ on the projection, and that there is no other.
absl::StatusOr<Report> CheckSolutions(Input& formula, Input& proof, Input& list,
                                      Options options = {}, Statistics* statistics = nullptr);

}  // namespace xnfkit::check
