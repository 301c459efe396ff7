#include "checker/trim/clausal_log.h"

#include <cassert>

namespace xnfkit::trim {
namespace {

// Within one long step, whose many small lemmas would otherwise each be followed by a line.
constexpr size_t kDeletionsPerLine = 256;

}  // namespace

ClausalLog::ClausalLog(Output& output, ProofFormat format, ClauseId input_count)
    : writer_(MakeClausalProofWriter(output, format)),
      has_ids_(format == ProofFormat::kLrat || format == ProofFormat::kLratBinary),
      last_id_(input_count) {}

LineId ClausalLog::Add(std::span<const int32_t> literals, std::span<const LineId> hints) {
  if (deleted_.size() >= kDeletionsPerLine) FlushDeletions();
  writer_->Add(++last_id_, literals, hints);
  size_.steps.Count(has_ids_ ? hints.size() : 0);
  ++size_.lines;
  return static_cast<LineId>(last_id_);
}

void ClausalLog::Delete(LineId id, std::span<const int32_t> literals) {
  if (has_ids_ || literals.size() > 1) DeleteCandidate(id, literals);
}

void ClausalLog::DeleteCandidate(LineId id, std::span<const int32_t> literals) {
  assert(id > 0 && static_cast<ClauseId>(id) <= last_id_);
  if (has_ids_) {
    deleted_.push_back(id);
  } else {
    writer_->Delete(static_cast<ClauseId>(id), literals);
    ++size_.lines;
  }
}

void ClausalLog::FlushDeletions() {
  if (deleted_.empty()) return;
  for (const LineId id : deleted_) writer_->Delete(static_cast<ClauseId>(id), {});
  deleted_.clear();
  ++size_.lines;
}

}  // namespace xnfkit::trim
