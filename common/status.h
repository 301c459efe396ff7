// Errors are absl::Status values whose message is ready for the user: "file:line:column: cause".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace xnfkit {

// A place in the decompressed content of a file. Binary files have no lines: `line` is 0.
struct Position {
  uint64_t line = 0;
  uint64_t column = 0;
  uint64_t offset = 0;
};

// "file:line:column", or "file: byte N" in a binary file.
std::string Locate(std::string_view file, const Position& position);

// The kinds of failure that callers tell apart. Like Locate, these escape control characters in
// `where` and `file`; a name within `cause` needs Printable from common/utf8.h.
absl::Status MalformedError(std::string_view where, std::string_view cause);
absl::Status CutOffError(std::string_view where, std::string_view cause);
absl::Status LimitError(std::string_view where, std::string_view cause);
absl::Status IoError(std::string_view file, std::string_view action, int error_number);
// A signal or the time limit ended the work; see common/stop.h.
absl::Status StoppedError();

// Abseil's own accessor returns a string view that does not convert to the standard one.
std::string_view MessageOf(const absl::Status& status);

bool IsMalformed(const absl::Status& status);
bool IsCutOff(const absl::Status& status);
bool IsLimit(const absl::Status& status);
bool IsIo(const absl::Status& status);
bool IsStopped(const absl::Status& status);

}  // namespace xnfkit

#define XNF_RETURN_IF_ERROR(expression)                             \
  do {                                                              \
    if (absl::Status xnf_status = (expression); !xnf_status.ok()) { \
      return xnf_status;                                            \
    }                                                               \
  } while (false)

#define XNF_JOIN_TOKENS(a, b) a##b
#define XNF_JOIN(a, b) XNF_JOIN_TOKENS(a, b)
#define XNF_ASSIGN_OR_RETURN(target, expression)                                              \
  auto XNF_JOIN(xnf_result_, __LINE__) = (expression);                                        \
  if (!XNF_JOIN(xnf_result_, __LINE__).ok()) return XNF_JOIN(xnf_result_, __LINE__).status(); \
  target = *std::move(XNF_JOIN(xnf_result_, __LINE__)) /* NOLINT(bugprone-macro-parentheses) */
