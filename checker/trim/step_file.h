// Proof steps in a temporary file that can be read in both directions, so that a proof need not
// fit in memory.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "checker/trim/extended_part.h"
#include "checker/trim/numbers.h"
#include "checker/trim/rows.h"
#include "common/descriptor.h"
#include "common/status.h"
#include "formats/clause.h"

namespace xnfkit::trim {

absl::Status TooManyClausesError();

// The place of an input clause in Formula::clauses.
inline size_t InputIndexOf(StepNumber number) { return Raw(number) - 1; }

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
    // A lemma that its hints do not imply, and that was found to be RAT on its first row.
    kRat,
    // An extended step that adds no clause; it has no rows.
    kBound,
  };
  struct Candidate {
    StepNumber clause;
    std::span<const StepNumber> hints;
  };

  // The hints before the first RAT candidate.
  std::span<const StepNumber> LeadingHints() const {
    return std::span(hints).first(candidates.empty() ? hints.size() : candidates[0]);
  }
  Candidate CandidateAt(size_t index) const {
    const size_t end = index + 1 < candidates.size() ? candidates[index + 1] : hints.size();
    return {hints[candidates[index]], std::span(hints).first(end).subspan(candidates[index] + 1)};
  }

  Kind kind = Kind::kLemma;
  StepNumber number = kNoStep;
  Rows rows;
  std::vector<StepNumber> hints;
  // The rising indices in `hints` of the RAT candidates, each of which its own hints follow.
  std::vector<uint32_t> candidates;
  // Clauses that the step depends on without naming them, as a trace does with units.
  std::vector<StepNumber> unnamed;
  // For an extended step. Its ids are in `hints`, and `rows` is the clause that it adds.
  std::optional<ExtendedPart> extended;
  // ClauseView::words of the linerals that rows cannot hold: an extended step's or a tautology's.
  std::vector<uint32_t> linerals;
  // As in the user's proof.
  ClauseId id = 0;
  Position position;
};

// What trimming has left of a StepFile.
struct KeptSteps {
  ProofSize lemmas;
  ProofSize helpers;
  // Both are counted among the lemmas too.
  uint64_t rat_lemmas = 0;
  uint64_t extended_steps = 0;
  // Every row of every step is a single literal, and no step is extended.
  bool boolean = true;
};

class StepFile {
 public:
  using Visitor = std::function<absl::Status(Step&)>;

  explicit StepFile(StepNumber last_input) : last_input_(last_input), last_(last_input) {}

  // Gives the step its number. A failure sticks in `status`.
  StepNumber Append(const Step& step);
  const absl::Status& status() const { return status_; }

  // Finds the steps that `roots` depend on, and forgets the others. Being a RAT candidate is no
  // use: a clause that no step cites from there on can be deleted first, and its own hints go.
  absl::Status Trim(const Table<StepNumber, bool>& roots);
  // The last step that depends directly on a clause, or else a root's own number, or else kNoStep.
  StepNumber LastUse(StepNumber clause) const { return last_uses_[clause]; }
  // Whether `step` or a later one uses a clause that precedes it.
  bool IsLiveAt(StepNumber clause, StepNumber step) const {
    return clause != kNoStep && LastUse(clause) >= step;
  }
  // Visits the steps that Trim kept, in order, until `visit` fails or `done` is set.
  absl::Status Read(std::string_view activity, const Visitor& visit, const bool& done = false);

  const KeptSteps& kept() const { return kept_; }
  bool IsInput(StepNumber number) const { return number <= last_input_; }
  StepNumber last_input() const { return last_input_; }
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
  StepNumber NumberOf(size_t chunk, size_t record) const;
  void Keep(const char* record, StepNumber number, Step& scratch);
  void MarkUsed(std::span<const StepNumber> clauses, StepNumber user);
  // Returns the number of hints that stay.
  size_t MarkHintsOfLiveCandidates(const Step& step, StepNumber number);

  StepNumber last_input_;
  StepNumber last_;
  Table<StepNumber, StepNumber> last_uses_;
  KeptSteps kept_;
  absl::Status status_;

  Descriptor descriptor_;
  std::string file_name_;
  std::vector<Chunk> chunks_;
  std::string tail_;
  StepNumber tail_first_ = Next(last_input_);
  std::string buffer_;
};

}  // namespace xnfkit::trim
