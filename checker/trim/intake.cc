#include "checker/trim/intake.h"

#include <algorithm>

#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/proof_reader.h"

namespace xnfkit::trim {
namespace {

class Reader {
 public:
  Reader(Columns& columns, Intake& intake)
      : columns_(columns),
        intake_(intake),
        ids_(intake.ids),
        roots_(size_t{intake.steps.input_count()} + 1) {}

  absl::Status Take(const ProofStep& read) {
    if (read.kind == ProofStep::Kind::kDelete) {
      for (const ClauseId id : read.ids) ids_.Delete(id);
      return absl::OkStatus();
    }
    intake_.size.Count(read.ids.size());
    if (complete_) return absl::OkStatus();
    if (read.id <= ids_.last_id()) {
      return WrongProofError(
          Locate(intake_.name, read.position),
          Concat("step ", read.id, ": ids must rise, and ", ids_.last_id(), " is already taken"));
    }
    if (!read.candidates.empty()) {
      return absl::UnimplementedError(
          Concat(Locate(intake_.name, read.position), ": RAT steps of LRAT cannot be trimmed"));
    }
    Convert(read);
    const StepNumber number = intake_.steps.Append(step_);
    ids_.Add(read.id);
    complete_ = step_.kind == Step::Kind::kLemma && step_.rows.empty();
    const bool unit = step_.rows.IsUnit();
    roots_.push_back(complete_ || (unit && intake_.format == ProofFormat::kTrace));
    if (!unit && intake_.format == ProofFormat::kTrace) NoteMentions(number);
    return intake_.steps.status();
  }

  absl::Status Finish() {
    if (!complete_) return WrongProofError(intake_.name, "the proof never adds the empty clause");
    intake_.last_mentions.resize(columns_.end());
    return intake_.steps.Trim(roots_);
  }

 private:
  void Convert(const ProofStep& read) {
    const bool falsifiable = read.is_packed ? columns_.ToRows(read.packed, step_.rows)
                                            : columns_.ToRows(read.clause, step_.rows);
    step_.kind = falsifiable ? Step::Kind::kLemma : Step::Kind::kTautology;
    step_.position = read.position;
    step_.hints.clear();
    if (!falsifiable) return step_.rows.clear();
    for (const ClauseId id : read.ids) {
      step_.hints.push_back(ids_.Find(id));
      if (step_.hints.back() != 0) continue;
      intake_.bad_hints[intake_.steps.last() + 1] =
          Concat("hint ", id,
                 id > ids_.last_id() ? " does not exist yet" : " is deleted or never existed");
      break;
    }
  }

  void NoteMentions(StepNumber number) {
    intake_.last_mentions.resize(columns_.end());
    // Neighbouring blocks of one index are merged first, which leaves one for a word-sized lemma.
    Block merged;
    const auto note = [&] {
      ForEachColumn(merged, [&](Column column) { intake_.last_mentions[column] = number; });
    };
    for (const Block& block : step_.rows.blocks()) {
      if (block.index != merged.index) {
        note();
        merged = {0, block.index, 0};
      }
      merged.bits |= block.bits;
    }
    note();
  }

  Columns& columns_;
  Intake& intake_;
  ProofIds& ids_;
  std::vector<bool> roots_;
  bool complete_ = false;
  Step step_;
};

absl::Status ReadSteps(const Formula& formula, Input& input, Columns& columns, Intake& intake) {
  ProofReaderOptions options;
  options.input_clause_count = formula.clauses.size();
  options.keep_packed = true;
  XNF_ASSIGN_OR_RETURN(const auto proof, OpenProof(input, options));
  intake.format = proof->format();
  intake.foreign = proof->fingerprint() && *proof->fingerprint() != formula.summary.fingerprint;
  Reader reader(columns, intake);
  ProofStep step;
  for (uint64_t count = 0;; ++count) {
    if (StopRequested()) return StoppedError();
    if (count % 4096 == 0) ShowProgress(Concat("reading: ", intake.size.lemmas, " lemmas"));
    XNF_ASSIGN_OR_RETURN(const bool more, proof->Next(step));
    if (!more) return reader.Finish();
    XNF_RETURN_IF_ERROR(reader.Take(step));
  }
}

}  // namespace

ProofIds::ProofIds(StepNumber input_count)
    : runs_{{0, 0}}, last_id_(input_count), live_(size_t{input_count} + 1, true) {
  live_[0] = false;
}

void ProofIds::Add(ClauseId id) {
  if (id != last_id_ + 1) runs_.push_back({id, live_.size()});
  last_id_ = id;
  live_.push_back(true);
}

StepNumber ProofIds::Find(ClauseId id) const {
  const auto next = std::ranges::upper_bound(runs_, id, {}, &Run::id);
  const Run& run = *(next - 1);
  if (id - run.id >= (next == runs_.end() ? live_.size() : next->number) - run.number) return 0;
  const auto number = static_cast<StepNumber>(run.number + id - run.id);
  return live_[number] ? number : 0;
}

ClauseId ProofIds::IdOf(StepNumber number) const {
  const Run& run = *(std::ranges::upper_bound(runs_, size_t{number}, {}, &Run::number) - 1);
  return run.id + number - run.number;
}

absl::Status ReadProof(const Formula& formula, Input& input, Columns& columns, Intake& intake) {
  intake.name = input.name();
  absl::Status status = ReadSteps(formula, input, columns, intake);
  if (IsMalformed(status) || IsCutOff(status)) {
    return absl::FailedPreconditionError(status.message());
  }
  return status;
}

absl::Status WrongProofError(std::string_view where, std::string_view cause) {
  return absl::FailedPreconditionError(Concat(where, ": ", cause));
}

bool IsWrongProof(const absl::Status& status) { return absl::IsFailedPrecondition(status); }

}  // namespace xnfkit::trim
