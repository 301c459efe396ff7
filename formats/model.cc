#include "formats/model.h"

#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "common/log.h"
#include "common/stop.h"
#include "formats/text_scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

std::optional<Verdict> VerdictNamed(std::string_view word) {
  if (word == "satisfiable" || word == "sat") return Verdict::kSatisfiable;
  if (word == "unsatisfiable" || word == "unsat") return Verdict::kUnsatisfiable;
  if (word == "unknown" || word == "indeterminate" || word == "indet") return Verdict::kUnknown;
  return std::nullopt;
}

class SolverOutputParser {
 public:
  explicit SolverOutputParser(Input& input) : scanner_(input) {}

  absl::StatusOr<SolverOutput> Parse() {
    while (scanner_.SkipToToken() != Scanner::kEnd) {
      if (!ReadToken()) return scanner_.status();
    }
    if (!scanner_.EndedCleanly()) return scanner_.status();
    return std::move(result_);
  }

 private:
  bool ReadToken() {
    const int byte = scanner_.Peek();
    if (TextScanner::IsDigit(byte) || byte == '-') return ReadLiteral();
    if (scanner_.SkipWord("v")) return true;
    const Position start = scanner_.position();
    if (scanner_.SkipWord("s") || VerdictNamed(scanner_.PeekWord())) return ReadVerdict(start);
    if (scanner_.PeekWord() == "p") return scanner_.Fail(start, "this is a formula, not a model");
    if (scanner_.Ahead(kTraceMagic.size()).starts_with(kTraceMagic)) {
      return scanner_.Fail(start, "this is a trace, not a model");
    }
    return scanner_.FailExpected("a line of a solver's output, starting with 'c', 's' or 'v'");
  }

  bool ReadVerdict(const Position& start) {
    const std::string word = scanner_.PeekWord();
    const std::optional<Verdict> verdict = VerdictNamed(word);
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

  TextScanner scanner_;
  SolverOutput result_;
};

// Ends early if `emit` returns false.
void EmitModel(Variable variable_count, std::span<const Variable> true_variables,
               const std::function<bool(std::string_view line)>& emit) {
  constexpr size_t kLineWidth = 78;
  std::string line = "v";
  auto next_true = true_variables.begin();
  for (int64_t variable = 1; variable <= int64_t{variable_count} + 1; ++variable) {
    int64_t literal = variable <= variable_count ? -variable : 0;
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

}  // namespace

std::string_view VerdictLine(Verdict verdict) {
  if (verdict == Verdict::kSatisfiable) return "s SATISFIABLE";
  return verdict == Verdict::kUnsatisfiable ? "s UNSATISFIABLE" : "s UNKNOWN";
}

int ExitCodeOf(Verdict verdict) {
  if (verdict == Verdict::kSatisfiable) return 10;
  return verdict == Verdict::kUnsatisfiable ? 20 : 0;
}

absl::StatusOr<SolverOutput> ReadSolverOutput(Input& input) {
  return SolverOutputParser(input).Parse();
}

void WriteModel(Variable variable_count, std::span<const Variable> true_variables,
                const std::function<void(std::string_view line)>& emit) {
  EmitModel(variable_count, true_variables, [&](std::string_view line) {
    emit(line);
    return true;
  });
}

absl::Status PrintModel(Variable variable_count, std::span<const Variable> true_variables) {
  constexpr uint64_t kLinesBetweenChecks = uint64_t{1} << 17;
  absl::Status status;
  uint64_t lines = 0;
  EmitModel(variable_count, true_variables, [&](std::string_view line) {
    if (++lines % kLinesBetweenChecks == 0)
      status = StopRequested() ? StoppedError() : FlushResults();
    if (status.ok()) PrintResult(line);
    return status.ok();
  });
  return status;
}

}  // namespace xnfkit
