// Gives the steps that were found their LRAT ids, and writes them out on request.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "checker/check/untrusted/drat/search.h"
#include "checker/check/untrusted/drat/weakening.h"
#include "common/output.h"
#include "formats/proof_writer.h"

namespace xnfkit::check::drat {

class LratSteps : public StepSource {
 public:
  Checked<bool> Next(ProofStep& step) final;

 protected:
  explicit LratSteps(const Task& task);

  // False at the end. Additions come by rising number.
  virtual Checked<bool> NextHinted(HintedStep& step) = 0;

 private:
  void TakeAddition(ProofStep& step);
  void TakeDeletions(ProofStep& step);
  void Write(const ProofStep& step);

  HintedStep pending_;
  Weakening weakening_;
  // By ClauseNumber.
  std::vector<uint32_t> ids_;
  uint32_t last_id_;
  Output* output_;
  std::unique_ptr<ClausalProofWriter> writer_;
  std::vector<int32_t> written_literals_;
  std::vector<int64_t> written_hints_;
};

}  // namespace xnfkit::check::drat
