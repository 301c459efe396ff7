#include "formats/scanner.h"

#include <algorithm>
#include <utility>

#include "common/text.h"

namespace xnfkit {

bool Scanner::Refill(size_t count) {
  input_.Skip(static_cast<size_t>(cursor_ - window_));
  const std::string_view bytes = input_.Peek(count);
  window_offset_ = input_.offset();
  window_ = cursor_ = bytes.data();
  end_ = window_ + bytes.size();
  return !bytes.empty();
}

bool Scanner::Record(absl::Status error) {
  // A failed input, not the syntax, is to blame for whatever goes wrong near its end.
  const absl::Status& failure = input_.status();
  if (IsStopped(failure) || IsIo(failure)) {
    error = failure;
  } else if (!failure.ok()) {
    const std::string_view cause = MessageOf(failure).substr(input_.name().size());
    error = absl::Status(failure.code(), Concat(Locate(position()), cause));
  }
  status_.Update(std::move(error));
  return status_.ok();
}

bool Scanner::Fail(const Position& place, std::string_view cause) {
  return Record(MalformedError(Locate(place), cause));
}

bool Scanner::FailCutOff(std::string_view cause) {
  return Record(CutOffError(Locate(position()), cause));
}

bool Scanner::FailLimit(const Position& place, std::string_view what, uint64_t limit) {
  return Record(LimitError(Locate(place), Concat(what, " exceeds the limit of ", limit)));
}

bool Scanner::EndedCleanly() { return Record(absl::OkStatus()); }

bool BinaryScanner::ReadLineral(uint64_t header, Clause& clause) {
  const uint64_t length = header >> 1;
  if (length > kMaxLineralLength) {
    return FailLimit(position(), "the length of a lineral", kMaxLineralLength);
  }
  variables_.clear();
  Variable variable = 0;
  for (uint64_t i = 0; i < length; ++i) {
    uint64_t gap = 0;
    if (!ReadNumber(gap)) return false;
    if (gap == 0) return Fail(position(), "the variables of a lineral must rise from 1");
    if (gap > kMaxVariable - variable) return FailLimit(position(), "a variable", kMaxVariable);
    variable += static_cast<Variable>(gap);
    variables_.push_back(variable);
  }
  clause.Add({variables_, (header & 1) != 0});
  return CheckLength(clause);
}

}  // namespace xnfkit
