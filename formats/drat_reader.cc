#include "formats/drat_reader.h"

#include <cassert>

#include "common/text.h"
#include "formats/scanner.h"
#include "formats/solver_log.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

// kMaxClauseLength counts a literal twice: as a lineral, and as its variable.
constexpr size_t kMaxDratLiterals = kMaxClauseLength / 2;

void StartDratStep(bool is_deletion, const Position& position, DratStep& step) {
  step.is_deletion = is_deletion;
  step.position = position;
  step.literals.clear();
}

bool AddDratLiteral(Scanner& scanner, uint64_t variable, bool negated, DratStep& step) {
  assert(variable >= 1 && variable <= kMaxVariable);
  // Signs are as good as random, so a branch on them would be mispredicted.
  step.literals.push_back(static_cast<int32_t>(variable) * (1 - 2 * int32_t{negated}));
  return step.literals.size() <= kMaxDratLiterals ||
         scanner.FailLimit(step.position, "the length of a clause", kMaxClauseLength);
}

class TextDratReader final : public DratReader {
 public:
  explicit TextDratReader(Input& input) : scanner_(input) {}

  absl::StatusOr<bool> Next(DratStep& step) override {
    if (!scanner_.status().ok()) return scanner_.status();
    const bool has_step = SkipToTextStep(scanner_) != Scanner::kEnd;
    if (has_step ? ReadStep(step) : scanner_.EndedCleanly()) return has_step;
    return scanner_.status();
  }

 private:
  bool ReadStep(DratStep& step) {
    const int first = scanner_.Peek();
    StartDratStep(first == 'd' || first == 'D', scanner_.position(), step);
    if (step.is_deletion) scanner_.Advance();
    while (scanner_.SkipToToken() != Scanner::kEnd) {
      const Position start = scanner_.position();
      SignedNumber literal;
      if (!scanner_.ReadWholeNumber("a literal or 0", literal)) return false;
      if (literal.magnitude == 0) return true;
      if (!scanner_.CheckVariable(literal, start)) return false;
      if (!AddDratLiteral(scanner_, literal.magnitude, literal.negative, step)) return false;
    }
    return scanner_.FailCutOff(Concat("the proof is cut off: the step that starts on line ",
                                      step.position.line, " has no closing 0"));
  }

  TextScanner scanner_;
};

class BinaryDratReader final : public DratReader {
 public:
  explicit BinaryDratReader(Input& input) : scanner_(input) {}

  absl::StatusOr<bool> Next(DratStep& step) override {
    if (!scanner_.status().ok()) return scanner_.status();
    const bool has_step = SkipToBinaryStep(scanner_) != Scanner::kEnd;
    if (has_step ? ReadStep(step) : scanner_.EndedCleanly()) return has_step;
    return scanner_.status();
  }

 private:
  bool ReadStep(DratStep& step) {
    const int tag = scanner_.Peek();
    StartDratStep(tag == 'd', scanner_.position(), step);
    if (tag != 'a' && tag != 'd') {
      return scanner_.Fail(
          step.position,
          Concat("expected 'a' or 'd' to start a step of binary DRAT, found byte ", tag));
    }
    scanner_.Advance();
    for (uint64_t number = 0; scanner_.ReadNumber(number);) {
      if (number == 0) return true;
      if (number == 1) return scanner_.Fail(step.position, "-0 is not a literal");
      if (number / 2 > kMaxVariable) {
        return scanner_.FailLimit(step.position, "a variable", kMaxVariable);
      }
      if (!AddDratLiteral(scanner_, number / 2, number % 2 == 1, step)) break;
    }
    return false;
  }

  BinaryScanner scanner_;
};

}  // namespace

std::unique_ptr<DratReader> MakeDratReader(Input& input, ProofFormat format) {
  if (format == ProofFormat::kDratBinary) return std::make_unique<BinaryDratReader>(input);
  assert(format == ProofFormat::kDrat);
  return std::make_unique<TextDratReader>(input);
}

}  // namespace xnfkit
