#include "formats/codes/detection.h"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "absl/strings/ascii.h"
#include "common/text.h"
#include "formats/codes/code_text.h"
#include "formats/codes/readers.h"

namespace xnfkit {
namespace {

bool IsAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool ConsistsOf(std::string_view text, std::string_view bytes) {
  return !text.empty() && text.find_first_not_of(bytes) == std::string_view::npos;
}

// Two numbers, which are not both entries of a row.
bool StartsAlist(CodeText line) {
  const std::string_view columns = line.Word();
  const std::string_view rows = line.Word();
  const auto is_size = [](std::string_view word) {
    return ConsistsOf(word, "0123456789") && (word == "0" || word[0] != '0');
  };
  return is_size(columns) && is_size(rows) && line.AtLineEnd() &&
         !(IsAmong(columns, {"0", "1"}) && IsAmong(rows, {"0", "1"}));
}

absl::Status RefuseOtherText(CodeText line, std::string_view content) {
  const std::string_view word = line.Word("([");
  if (IsAmong(word, {"p", "c", "h"})) {
    return line.Error("this looks like a formula, which xnf-solve takes, and not like a code");
  }
  if (content.find("rec[-") != std::string_view::npos ||
      IsAmong(word, {"QUBIT_COORDS", "TICK", "R", "RX", "M", "MPP", "CX", "CNOT", "CZ"})) {
    return line.Error(Concat("this looks like a Stim circuit; ", kConvertStimCircuit));
  }
  if (word.starts_with('%')) {
    return line.Error("a MatrixMarket file must start with '%%MatrixMarket'");
  }
  return line.Expected(
      "MatrixMarket, rows of 0 and 1 or of Pauli letters, alist, JSON or a detector error model",
      word);
}

}  // namespace

absl::Status RefuseBinaryFile(std::string_view name, std::string_view content) {
  if (content.starts_with("\x93NUMPY")) {
    return MalformedError(name, "this is NumPy's binary format; write it with numpy.savetxt");
  }
  if (const size_t zero = content.find('\0'); zero != std::string_view::npos) {
    return MalformedError(Locate(name, {.offset = zero}), "this is a binary file, not a code");
  }
  return absl::OkStatus();
}

bool StartsJsonObject(std::string_view content) {
  constexpr std::string_view kSpace = " \t\r\n";
  const size_t first = content.find_first_not_of(kSpace);
  if (first == std::string_view::npos || content[first] != '{') return false;
  const size_t second = content.find_first_not_of(kSpace, first + 1);
  return second == std::string_view::npos || !ConsistsOf(content.substr(second, 1), "{01");
}

absl::StatusOr<CodeReader> ChooseLineReader(std::string_view name, std::string_view content) {
  CodeText line(name, content, '#');
  if (!line.FindWord()) return MalformedError(name, "the file is empty, or has only comments");
  const std::string_view text = line.rest().substr(0, line.rest().find('#'));
  const std::string word = absl::AsciiStrToLower(ToAbsl(CodeText(line).Word("([,;")));
  if (word == "%%matrixmarket") return &ReadMatrixMarket;
  if (IsAmong(word, {"error", "detector", "logical_observable", "shift_detectors", "repeat"})) {
    return &ReadErrorModel;
  }
  if (content.find("# H^transpose") != std::string_view::npos) {
    return MalformedError(name,
                          "this is the layout of the decoding challenges, which has H transposed "
                          "and without its identity part; write out the rows of H");
  }
  if (ConsistsOf(text, "+-_IXYZ \t")) return &ReadPauliRows;
  if (StartsAlist(line)) return &ReadAlist;
  if (ConsistsOf(text.substr(0, 1), "0123456789+-[({\",;") ||
      IsAmong(word, {"array", "true", "false"})) {
    return &ReadBinaryRows;
  }
  return RefuseOtherText(line, content);
}

}  // namespace xnfkit
