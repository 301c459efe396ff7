// Gives the steps that were found their LRAT ids, and writes them out on request.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "checker/check/drat/clause_arena.h"
#include "checker/check/drat/elaborate.h"
#include "common/output.h"
#include "formats/proof_writer.h"

namespace xnfkit::check::drat {

// An addition and the deletions after it. Either may be absent.
struct HintedStep {
  // 0 without an addition.
  ClauseNumber number = 0;
  // Twice the formula's variable, plus one if negated.
  std::vector<uint32_t> literals;
  std::vector<ClauseNumber> hints;
  // The rising indices in `hints` of the RAT candidates.
  std::vector<uint32_t> candidates;
  std::vector<ClauseNumber> deleted;

  void clear();
};

class LratSteps : public ProofReader {
 public:
  absl::StatusOr<bool> Next(ProofStep& step) final;
  ProofFormat format() const final { return ProofFormat::kLratBinary; }

 protected:
  explicit LratSteps(const Task& task);

  // False at the end. Additions come by rising number.
  virtual absl::StatusOr<bool> NextHinted(HintedStep& step) = 0;

 private:
  void TakeAddition(ProofStep& step);
  void TakeDeletions(ProofStep& step);
  void Write(const ProofStep& step);

  HintedStep pending_;
  // By ClauseNumber.
  std::vector<uint32_t> ids_;
  uint32_t last_id_;
  Output* output_;
  std::unique_ptr<ClausalProofWriter> writer_;
  std::vector<int32_t> written_literals_;
  std::vector<int64_t> written_hints_;
};

}  // namespace xnfkit::check::drat
