// The one pass over the user's proof, which may come from a pipe.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "checker/trim/columns.h"
#include "checker/trim/step_file.h"
#include "common/hash_map.h"
#include "common/input.h"
#include "formats/formula.h"
#include "formats/proof_reader.h"

namespace xnfkit::trim {

// The steps up to the first empty clause, trimmed to those that it may depend on. In a trace that
// includes every unit.
struct InputProof {
  explicit InputProof(StepNumber last_input)
      : steps(last_input), is_premise(size_t{Raw(last_input)} + 1) {}

  // The refusals of a step. `group` is 0 for its leading hints, and i + 1 for those of candidate i.
  absl::Status WrongStep(const Step& step, std::string_view cause) const;
  absl::Status HintNotLive(const Step& step, size_t group = 0) const;
  absl::Status HintOpen(const Step& step, ClauseId id) const;
  absl::Status NoConflict(const Step& step, std::string_view detail = "") const;

  StepFile steps;
  // Whether an extended step cites the clause, and so needs it as it was written.
  Table<StepNumber, bool> is_premise;
  std::string name;
  bool is_trace = false;
  // It is LRAT, or text that may be.
  bool may_have_rat = false;
  // The trace says that it was made for another formula.
  bool foreign = false;
  ProofSize size;
  // By step and group of hints, why the first kNoStep among them is that.
  FlatHashMap<std::pair<StepNumber, size_t>, std::string> bad_hints;
};

// A proof of which only the head has been read.
struct OpenedProof {
  // Compares the fingerprints, to explain a refusal.
  void NoteFormula(const Formula& formula);

  std::unique_ptr<ProofReader> steps;
  // These three as in InputProof.
  std::string name;
  bool may_have_rat = false;
  bool foreign = false;
  // The formula's last clauses are so many assumptions.
  size_t assumption_count = 0;
};

// `format` is detected if absent, and is not DRAT. `input` must outlive the result.
absl::StatusOr<OpenedProof> OpenSteps(Input& input, std::optional<ProofFormat> format,
                                      uint64_t input_clause_count);
absl::Status ReadProof(const Formula& formula, OpenedProof& opened, Columns& columns,
                       InputProof& proof);

// The proof does not refute the formula, as opposed to a failure to process it.
absl::Status WrongProofError(std::string_view message);
bool IsWrongProof(const absl::Status& status);
// Turns a reader's complaint about the content of a proof into a WrongProofError.
absl::Status BlameProof(const absl::Status& status);

}  // namespace xnfkit::trim
