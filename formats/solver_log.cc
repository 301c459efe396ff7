#include "formats/solver_log.h"

namespace xnfkit {
namespace {

constexpr size_t kLongestLogLine = 4096;

}  // namespace

int SkipToTextStep(TextScanner& scanner) {
  int byte = scanner.SkipToToken();
  for (; byte == 's' || byte == 'S'; byte = scanner.SkipToToken()) {
    const Position start = scanner.position();
    if (!scanner.SkipWord("s")) break;
    if (scanner.SkipWord("unsatisfiable") || scanner.SkipWord("unknown")) continue;
    if (scanner.PeekWord() == "satisfiable") {
      scanner.Fail(start,
                   "the solver found a model, so this is no refutation; check it with --model");
    } else {
      scanner.FailExpected("UNSATISFIABLE or UNKNOWN after 's'");
    }
    return Scanner::kEnd;
  }
  return byte;
}

size_t LogLineLength(std::string_view bytes) {
  const size_t end = bytes.substr(0, kLongestLogLine).find_first_of({"\n\0", 2});
  if (end == std::string_view::npos || bytes[end] != '\n') return 0;
  std::string_view line = bytes.substr(0, end);
  if (line.ends_with('\r')) line.remove_suffix(1);
  const bool is_log =
      line == "c" || line.starts_with("c ") || line == "s UNSATISFIABLE" || line == "s UNKNOWN";
  return is_log ? end + 1 : 0;
}

std::string_view WithoutLogLines(std::string_view bytes) {
  while (const size_t length = LogLineLength(bytes)) bytes.remove_prefix(length);
  return bytes;
}

int SkipToBinaryStep(Scanner& scanner) {
  while (scanner.Peek() == 'c' || scanner.Peek() == 's') {
    const size_t length = LogLineLength(scanner.Ahead(kLongestLogLine));
    if (length == 0) break;
    scanner.Advance(length);
  }
  return scanner.Peek();
}

}  // namespace xnfkit
