// The one pass over the user's proof, which may come from a pipe.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "checker/trim/columns.h"
#include "checker/trim/spool.h"
#include "common/hash_map.h"
#include "common/input.h"
#include "formats/formula.h"
#include "formats/proof.h"

namespace xnfkit::trim {

// Maps a proof's ids, which rise but may skip, to step numbers.
class ProofIds {
 public:
  explicit ProofIds(StepNumber input_count);

  void Add(ClauseId id);
  void Delete(ClauseId id) { live_[Find(id)] = false; }
  // 0 unless the clause is live.
  StepNumber Find(ClauseId id) const;
  ClauseId IdOf(StepNumber number) const;
  ClauseId last_id() const { return last_id_; }

 private:
  // Where a stretch of consecutive ids starts.
  struct Run {
    ClauseId id;
    size_t number;
  };

  std::vector<Run> runs_;
  ClauseId last_id_;
  std::vector<bool> live_;
};

// The steps up to the first empty clause, trimmed to those that it may depend on. In a trace that
// includes every unit.
struct Intake {
  explicit Intake(StepNumber input_count) : steps(input_count), ids(input_count) {}

  Spool steps;
  ProofIds ids;
  std::string name;
  ProofFormat format = ProofFormat::kTrace;
  ProofSize size;
  // The trace says that it was made for another formula.
  bool foreign = false;
  // For a step with a hint numbered 0, why the first such hint cannot be followed.
  FlatHashMap<StepNumber, std::string> bad_hints;
  // For each column, the last lemma other than a unit that holds it.
  std::vector<StepNumber> last_mentions;
};

absl::Status ReadProof(const Formula& formula, Input& input, Columns& columns, Intake& intake);

// The proof does not refute the formula, as opposed to a failure to process it.
absl::Status WrongProofError(std::string_view where, std::string_view cause);
bool IsWrongProof(const absl::Status& status);

}  // namespace xnfkit::trim
