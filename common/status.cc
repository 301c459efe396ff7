#include "common/status.h"

#include <system_error>

#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"

namespace xnfkit {

std::string Locate(std::string_view file, const Position& position) {
  if (position.line == 0) return Concat(Printable(file), ": byte ", position.offset);
  return Concat(Printable(file), ":", position.line, ":", position.column);
}

absl::Status MalformedError(std::string_view where, std::string_view cause) {
  return absl::InvalidArgumentError(Concat(Printable(where), ": ", cause));
}

absl::Status CutOffError(std::string_view where, std::string_view cause) {
  return absl::DataLossError(Concat(Printable(where), ": ", cause));
}

absl::Status LimitError(std::string_view where, std::string_view cause) {
  return absl::OutOfRangeError(Concat(Printable(where), ": ", cause));
}

absl::Status IoError(std::string_view file, std::string_view action, int error_number) {
  const std::string_view prefix = action.starts_with("cannot ") ? "" : "cannot ";
  return absl::UnavailableError(Concat(Printable(file), ": ", prefix, action, ": ",
                                       std::generic_category().message(error_number)));
}

absl::Status StoppedError() { return absl::CancelledError(ToAbsl(StopReason())); }

std::string_view MessageOf(const absl::Status& status) { return ToStd(status.message()); }

bool IsMalformed(const absl::Status& status) { return absl::IsInvalidArgument(status); }
bool IsCutOff(const absl::Status& status) { return absl::IsDataLoss(status); }
bool IsLimit(const absl::Status& status) { return absl::IsOutOfRange(status); }
bool IsIo(const absl::Status& status) { return absl::IsUnavailable(status); }
bool IsStopped(const absl::Status& status) { return absl::IsCancelled(status); }

}  // namespace xnfkit
