#include "formats/model.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/proof.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

std::optional<Verdict> VerdictNamed(std::string_view word) {
  if (word == "satisfiable" || word == "sat") return Verdict::kSatisfiable;
  if (word == "unsatisfiable" || word == "unsat") return Verdict::kUnsatisfiable;
  if (word == "unknown" || word == "indeterminate" || word == "indet") return Verdict::kUnknown;
  return std::nullopt;
}

// Whether the start of a line holds only verdicts, "v" and whole numbers, up to any comment.
bool HasOnlyModelWords(std::string_view start, bool is_whole_line) {
  const std::string lower_case = absl::AsciiStrToLower(ToAbsl(start));
  std::vector<absl::string_view> words =
      absl::StrSplit(lower_case, absl::ByAnyChar(" \t\f\v\x1a"), absl::SkipEmpty());
  if (!is_whole_line && words.size() > 1) words.pop_back();
  for (absl::string_view word : words) {
    if (TextScanner::IsComment(word[0])) break;
    if (word == "v" || VerdictNamed(ToStd(word))) continue;
    if (word[0] == '-') word.remove_prefix(1);
    if (word.empty() || !std::ranges::all_of(word, TextScanner::IsDigit)) return false;
  }
  return true;
}

class SolverOutputParser {
 public:
  SolverOutputParser(Input& input, bool is_wcnf) : scanner_(input), is_wcnf_(is_wcnf) {}

  absl::StatusOr<SolverOutput> Parse() {
    for (uint64_t line = 0; scanner_.SkipToToken() != Scanner::kEnd;) {
      const bool starts_line =
          std::exchange(line, scanner_.position().line) != scanner_.position().line;
      if (!(starts_line && AtStrayLine() ? SkipStrayLine() : ReadToken())) return scanner_.status();
    }
    if (is_wcnf_) FinishWcnfModel();
    const bool has_content = result_.has_verdict || result_.terminated || !result_.literals.empty();
    if (!has_content && !result_.stray_lines.empty()) {
      scanner_.Fail(result_.stray_lines.front(),
                    "expected a line of a solver's output, starting with 'c', 's' or 'v'");
    }
    if (!scanner_.EndedCleanly()) return scanner_.status();
    return std::move(result_);
  }

 private:
  // Damage within a list of literals is an error, and never makes its line a stray one.
  bool AtStrayLine() {
    constexpr size_t kSample = 256;
    const std::string word = scanner_.PeekWord();
    if (word == "v" || word == "s" || (word == "o" && is_wcnf_)) return false;
    if (saw_v_ && !result_.terminated &&
        TextScanner::IsDigit(word[word.starts_with('-') ? 1 : 0])) {
      return false;
    }
    const std::string_view sample = scanner_.Ahead(kSample).substr(0, kSample);
    const std::string_view line = sample.substr(0, sample.find_first_of("\r\n"));
    return !HasOnlyModelWords(line, line.size() < kSample);
  }

  bool SkipStrayLine() {
    const Position start = scanner_.position();
    if (scanner_.Ahead(kTraceMagic.size()).starts_with(kTraceMagic)) {
      return scanner_.Fail(start, "this is a trace, not a model");
    }
    if (scanner_.SkipWord("p") && (scanner_.SkipWord("cnf") || scanner_.SkipWord("xnf") ||
                                   scanner_.SkipWord("knf") || scanner_.SkipWord("wcnf"))) {
      return scanner_.Fail(start, "this is a formula, not a model");
    }
    result_.stray_lines.push_back(start);
    while (!TextScanner::IsLineEnd(scanner_.Peek())) scanner_.Advance();
    return true;
  }

  bool ReadToken() {
    const int byte = scanner_.Peek();
    if (TextScanner::IsDigit(byte) || byte == '-') return ReadLiteral();
    const Position start = scanner_.position();
    if (scanner_.SkipWord("v")) {
      saw_v_ = true;
      return true;
    }
    if (is_wcnf_ && scanner_.SkipWord("o")) return ReadCost();
    if (scanner_.SkipWord("s") || VerdictNamed(scanner_.PeekWord())) return ReadVerdict(start);
    return scanner_.FailExpected("a literal or the end of the line");
  }

  bool ReadCost() {
    if (scanner_.SkipBlanks() == '-') return scanner_.FailExpected("a cost that is not negative");
    SignedNumber cost;
    if (!scanner_.ReadWholeNumber("a cost after 'o'", cost)) return false;
    result_.cost = cost.magnitude;
    return scanner_.AtLineEnd() || scanner_.FailExpected("the end of the line after the cost");
  }

  bool ReadVerdict(const Position& start) {
    const bool is_optimum = scanner_.SkipWord("optimum");
    const std::string word = scanner_.PeekWord();
    if (is_optimum && word != "found") return scanner_.FailExpected("FOUND after OPTIMUM");
    result_.claims_optimum |= is_optimum;
    const std::optional<Verdict> verdict = is_optimum ? Verdict::kSatisfiable : VerdictNamed(word);
    if (!verdict) return scanner_.FailExpected("SATISFIABLE, UNSATISFIABLE or UNKNOWN");
    if (result_.has_verdict && result_.verdict != *verdict) {
      return scanner_.Fail(start, "a second verdict that contradicts the first");
    }
    scanner_.Advance(word.size());
    result_.has_verdict = true;
    result_.verdict = *verdict;
    return true;
  }

  bool ReadLiteral() {
    const Position start = scanner_.position();
    if (!result_.has_verdict && !saw_v_) {
      if (!early_numbers_) early_numbers_ = start;
    } else if (early_numbers_ && result_.has_verdict) {
      // The model comes only now, so those were part of the log.
      result_.stray_lines.push_back(*std::exchange(early_numbers_, std::nullopt));
      result_.literals.clear();
      result_.terminated = false;
    }
    if (is_wcnf_ && saw_v_) {
      if (bits_.empty() && result_.literals.empty() && !result_.terminated && ReadBits())
        return true;
      if (!bits_.empty() && !TakeBitsAsLiteral(start)) return false;
    }
    if (result_.terminated) {
      return scanner_.Fail(start,
                           "a literal after the closing 0; is this a proof, or several models?");
    }
    SignedNumber literal;
    if (!scanner_.ReadWholeNumber("a literal", literal) ||
        !scanner_.CheckVariable(literal, start)) {
      return false;
    }
    const auto variable = static_cast<int32_t>(literal.magnitude);
    result_.terminated = variable == 0;
    if (variable != 0) result_.literals.push_back(literal.negative ? -variable : variable);
    return true;
  }

  // Passes the next word, and keeps it in `bits_`, if it has only 0s and 1s.
  bool ReadBits() {
    size_t length = 0;
    for (std::string_view bytes; (bytes = scanner_.Ahead(length + 1)).size() > length; ++length) {
      if (TextScanner::EndsWord(bytes[length])) break;
      if ((bytes[length] != '0' && bytes[length] != '1') || length == kMaxVariable) return false;
    }
    bits_ = scanner_.Ahead(length).substr(0, length);
    scanner_.Advance(length);
    return true;
  }

  // Another number follows at `next`, so that word was the first of a list.
  bool TakeBitsAsLiteral(const Position& next) {
    int32_t literal = 0;
    if (bits_[0] == '0' || !absl::SimpleAtoi(bits_, &literal)) {
      return scanner_.Fail(next, "a number after a whole model; are these several models?");
    }
    result_.literals.push_back(literal);
    bits_.clear();
    return true;
  }

  void FinishWcnfModel() {
    int32_t variable = 0;
    for (const char bit : bits_) {
      ++variable;
      result_.literals.push_back(bit == '1' ? variable : -variable);
    }
    result_.terminated |= !result_.literals.empty();
  }

  TextScanner scanner_;
  bool is_wcnf_;
  SolverOutput result_;
  // The only word of the model so far, if it could be the values of all variables.
  std::string bits_;
  bool saw_v_ = false;
  // The first number that came before the verdict and before any "v".
  std::optional<Position> early_numbers_;
};

// Ends early if `emit` returns false.
// Lists the variables 1 to `count`, or else those of `listed`.
void EmitModel(size_t count, std::span<const Variable> listed,
               std::span<const Variable> true_variables,
               const std::function<bool(std::string_view line)>& emit) {
  constexpr size_t kLineWidth = 78;
  std::string line = "v";
  auto next_true = true_variables.begin();
  for (size_t index = 0; index <= count; ++index) {
    const int64_t variable = index == count ? 0 : listed.empty() ? index + 1 : listed[index];
    int64_t literal = -variable;
    while (next_true != true_variables.end() && *next_true < variable) ++next_true;
    if (next_true != true_variables.end() && *next_true == variable) {
      literal = -literal;
      ++next_true;
    }
    std::array<char, 16> word = {' '};
    char* end = std::to_chars(word.data() + 1, word.data() + word.size(), literal).ptr;
    const auto length = static_cast<size_t>(end - word.data());
    if (line.size() + length > kLineWidth) {
      if (!emit(line)) return;
      line.resize(1);
    }
    line.append(word.data(), length);
  }
  emit(line);
}

absl::Status PrintValueLines(size_t count, std::span<const Variable> listed,
                             std::span<const Variable> true_variables) {
  constexpr uint64_t kLinesBetweenChecks = uint64_t{1} << 17;
  absl::Status status;
  uint64_t lines = 0;
  EmitModel(count, listed, true_variables, [&](std::string_view line) {
    if (++lines % kLinesBetweenChecks == 0)
      status = StopRequested() ? StoppedError() : FlushResults();
    if (status.ok()) PrintResult(line);
    return status.ok();
  });
  return status;
}

}  // namespace

std::string_view VerdictLine(Verdict verdict) {
  if (verdict == Verdict::kSatisfiable) return "s SATISFIABLE";
  return verdict == Verdict::kUnsatisfiable ? "s UNSATISFIABLE" : "s UNKNOWN";
}

int ExitCodeOf(Verdict verdict) {
  if (verdict == Verdict::kSatisfiable) return 10;
  return verdict == Verdict::kUnsatisfiable ? 20 : 0;
}

absl::StatusOr<SolverOutput> ReadSolverOutput(Input& input, bool is_wcnf) {
  return SolverOutputParser(input, is_wcnf).Parse();
}

void WriteModel(Variable variable_count, std::span<const Variable> true_variables,
                const std::function<void(std::string_view line)>& emit) {
  EmitModel(variable_count, {}, true_variables, [&](std::string_view line) {
    emit(line);
    return true;
  });
}

void WritePartialModel(std::span<const Variable> listed, std::span<const Variable> true_variables,
                       const std::function<void(std::string_view line)>& emit) {
  EmitModel(listed.size(), listed, true_variables, [&](std::string_view line) {
    emit(line);
    return true;
  });
}

absl::Status PrintModel(Variable variable_count, std::span<const Variable> true_variables) {
  return PrintValueLines(variable_count, {}, true_variables);
}

absl::Status PrintPartialModel(std::span<const Variable> listed,
                               std::span<const Variable> true_variables) {
  return PrintValueLines(listed.size(), listed, true_variables);
}

}  // namespace xnfkit
