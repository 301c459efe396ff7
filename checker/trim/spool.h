// Proof steps in a temporary file that can be read in both directions, so that a proof need not
// fit in memory.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "checker/trim/rows.h"
#include "common/descriptor.h"
#include "common/status.h"

namespace xnfkit::trim {

// Counts the input clauses from 1, and then a spool's steps. 0 is no clause.
using StepNumber = uint32_t;
inline constexpr StepNumber kMaxStepNumber = 4'000'000'000;

absl::Status TooManyClausesError();

struct ProofSize {
  uint64_t lemmas = 0;
  uint64_t hints = 0;

  void Count(size_t hint_count) {
    ++lemmas;
    hints += hint_count;
  }
};

struct Step {
  enum class Kind : uint8_t {
    kLemma,
    // A lemma with a lineral that is always true; it has no rows.
    kTautology,
    // Added by the trimmer: a sum of units, or a clause reduced by units.
    kHelper,
  };

  Kind kind = Kind::kLemma;
  StepNumber number = 0;
  Rows rows;
  std::vector<StepNumber> hints;
  // Clauses that the step depends on without naming them, as a trace does with units.
  std::vector<StepNumber> unnamed;
  // Where the step stands in the user's proof.
  Position position;
};

class Spool {
 public:
  using Visitor = std::function<absl::Status(Step&)>;

  explicit Spool(StepNumber input_count) : input_count_(input_count), last_(input_count) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;

  // Gives the step its number. A failure sticks in `status`.
  StepNumber Append(const Step& step);
  const absl::Status& status() const { return status_; }

  // Finds the steps that `roots` depend on, and forgets the others. `roots` has an entry for each
  // number up to last().
  absl::Status Trim(const std::vector<bool>& roots);
  // The last step that depends directly on a clause, or else a root's own number, or else 0.
  StepNumber LastUse(StepNumber number) const { return last_uses_[number]; }
  // Visits the steps that Trim kept, in order, until `visit` fails or `done` is set.
  absl::Status Read(std::string_view activity, const Visitor& visit, const bool& done = false);

  const ProofSize& kept_lemmas() const { return kept_lemmas_; }
  const ProofSize& kept_helpers() const { return kept_helpers_; }
  StepNumber input_count() const { return input_count_; }
  StepNumber last() const { return last_; }

 private:
  struct Chunk {
    uint64_t offset;
    uint64_t size;
    StepNumber first;
  };

  absl::Status WriteChunk();
  absl::Status OpenFile();
  // The records of a chunk; the one after the last in the file is `tail_`.
  absl::Status LoadChunk(size_t index, std::vector<const char*>& records);
  StepNumber FirstOf(size_t chunk) const;
  void Keep(const char* record, StepNumber number, Step& scratch);

  StepNumber input_count_;
  StepNumber last_;
  std::vector<StepNumber> last_uses_;
  ProofSize kept_lemmas_;
  ProofSize kept_helpers_;
  absl::Status status_;

  Descriptor descriptor_;
  std::string file_name_;
  std::vector<Chunk> chunks_;
  std::string tail_;
  StepNumber tail_first_ = input_count_ + 1;
  std::string buffer_;
};

}  // namespace xnfkit::trim
