#include "checker/trim/clausal_log.h"

namespace xnfkit::trim {
namespace {

constexpr size_t kDeletionsPerLine = 256;

}  // namespace

ClausalLog::ClausalLog(Output& output, ProofFormat format, ClauseId input_count)
    : writer_(MakeClausalProofWriter(output, format)),
      has_ids_(format == ProofFormat::kLrat || format == ProofFormat::kLratBinary),
      last_id_(input_count) {}

LineId ClausalLog::Add(std::span<const int32_t> literals, std::span<const LineId> hints) {
  if (deleted_.size() >= kDeletionsPerLine) {
    for (const LineId id : deleted_) writer_->Delete(static_cast<ClauseId>(id), {});
    deleted_.clear();
    ++size_.lines;
  }
  writer_->Add(++last_id_, literals, hints);
  size_.steps.Count(has_ids_ ? hints.size() : 0);
  ++size_.lines;
  return static_cast<LineId>(last_id_);
}

void ClausalLog::Delete(LineId id, std::span<const int32_t> literals) {
  if (has_ids_) {
    deleted_.push_back(id);
  } else if (literals.size() > 1) {
    // DRAT checkers disagree on what deleting a unit means.
    writer_->Delete(static_cast<ClauseId>(id), literals);
    ++size_.lines;
  }
}

}  // namespace xnfkit::trim
