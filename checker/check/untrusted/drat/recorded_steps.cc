#include "checker/check/untrusted/drat/recorded_steps.h"

#include <cassert>
#include <cstdlib>

#include "common/stop.h"

namespace xnfkit::check::drat {

absl::StatusOr<bool> RecordedSteps::Next(DratStep& step) {
  if (is_rewound_ && !records_.empty()) {
    XNF_RETURN_IF_ERROR(records_.Pop(record_));
    step.is_deletion = record_[0] != 0;
    step.position = PositionIn(std::span(record_).subspan(1));
    XNF_RETURN_IF_ERROR(records_.Pop(record_));
    step.literals.clear();
    for (const uint32_t literal : record_) {
      const auto variable = static_cast<int32_t>(literal / 2);
      step.literals.push_back(literal % 2 == 1 ? -variable : variable);
    }
    return true;
  }
  XNF_ASSIGN_OR_RETURN(const bool has_step, source_->Next(step));
  if (!has_step || is_rewound_) return has_step;
  record_ = {step.is_deletion};
  AppendPosition(step.position, record_);
  records_.Push(record_);
  record_.clear();
  for (const int32_t literal : step.literals) {
    record_.push_back(2 * static_cast<uint32_t>(std::abs(literal)) + (literal < 0));
  }
  records_.Push(record_);
  return true;
}

absl::Status RecordedSteps::Rewind() {
  assert(!is_rewound_);
  RecordStack reversed;
  while (!records_.empty()) {
    if (StopRequested()) return StoppedError();
    XNF_RETURN_IF_ERROR(records_.Pop(record_));
    reversed.Push(record_);
  }
  records_ = std::move(reversed);
  is_rewound_ = true;
  return absl::OkStatus();
}

}  // namespace xnfkit::check::drat
