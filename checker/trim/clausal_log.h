// The lines of an LRAT or DRAT proof, numbered densely.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/trim/linear_output.h"
#include "common/output.h"
#include "formats/proof_writer.h"

namespace xnfkit::trim {

// A clause's id, in the type of LRAT's hints.
using LineId = int64_t;

class ClausalLog {
 public:
  ClausalLog(Output& output, ProofFormat format, ClauseId input_count);

  LineId Add(std::span<const int32_t> literals, std::span<const LineId> hints);
  // DRAT checkers disagree on what deleting a unit means, so that is left out of DRAT.
  void Delete(LineId id, std::span<const int32_t> literals);
  // For a clause that a later RAT step could not have as a candidate: never left out.
  void DeleteCandidate(LineId id, std::span<const int32_t> literals);
  // LRAT deletions are gathered, so that many share a line. This has them precede the next
  // addition.
  void FlushDeletions();

  // LRAT, which needs no literals to delete a clause, as opposed to DRAT.
  bool has_ids() const { return has_ids_; }
  const WrittenSize& size() const { return size_; }

 private:
  std::unique_ptr<ClausalProofWriter> writer_;
  bool has_ids_;
  ClauseId last_id_;
  std::vector<LineId> deleted_;
  WrittenSize size_;
};

}  // namespace xnfkit::trim
