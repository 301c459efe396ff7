#include "common/text.h"
#include "formats/solver_log.h"
#include "formats/standard_readers.h"
#include "formats/text_scanner.h"

namespace xnfkit {
namespace {

class TextProofReader final : public ProofReader {
 public:
  TextProofReader(Input& input, ProofFormat format) : scanner_(input), format_(format) {}

  absl::StatusOr<bool> Next(ProofStep& step) override {
    if (!scanner_.status().ok()) return scanner_.status();
    const bool has_step = SkipToTextStep(scanner_) != Scanner::kEnd;
    if (has_step ? ReadStep(step) : scanner_.EndedCleanly()) return has_step;
    return scanner_.status();
  }

  ProofFormat format() const override { return format_; }

 private:
  bool ReadStep(ProofStep& step) {
    ResetStep(ProofStep::Kind::kDelete, scanner_.position(), step);
    if (scanner_.Peek() == 'd' || scanner_.Peek() == '-') {
      return scanner_.Fail(step.position,
                           "a step must start with an id; this line looks like DRAT");
    }
    SignedNumber first;
    if (!scanner_.ReadWholeNumber("the id of a step", first)) return false;
    const int next = scanner_.SkipBlanks();
    if (next == 'd') {
      scanner_.Advance();
      return ReadIds(step);
    }
    if (first.magnitude == 0) {
      return scanner_.AtLineEnd() ||
             scanner_.Fail(step.position, "the id of a step must be positive");
    }
    if (IsExtendedRule(next)) return ReadExtended(first.magnitude, step);
    step.ids.push_back(first.magnitude);
    return ReadDeletionOrAddition(step);
  }

  bool ReadExtended(ClauseId id, ProofStep& step) {
    if (format_ == ProofFormat::kLrat) {
      return scanner_.Fail(step.position, "an extended step, which LRAT does not have");
    }
    step.kind = ProofStep::Kind::kExtended;
    step.id = id;
    step.rule = static_cast<ExtendedRule>(scanner_.Peek());
    step.numbers.clear();
    scanner_.Advance();
    if (!TextScanner::EndsWord(scanner_.Peek())) {
      return scanner_.FailExpected("a space after the rule's letter");
    }
    uint64_t count = 0;
    if (!ReadRestOfClause(step) || !ReadIds(step) || !ReadStepNumber(step, count)) return false;
    if (count > kMaxStepNumbers) {
      return scanner_.FailLimit(step.position, "the count of numbers in a step", kMaxStepNumbers);
    }
    for (; count > 0; --count) {
      if (!ReadStepNumber(step, step.numbers.emplace_back())) return false;
    }
    return true;
  }

  bool ReadStepNumber(const ProofStep& step, uint64_t& value) {
    const int byte = scanner_.SkipToToken();
    if (byte == Scanner::kEnd) {
      return scanner_.FailCutOff(Concat("the proof is cut off: the step that starts on line ",
                                        step.position.line, " lacks some of its numbers"));
    }
    SignedNumber number;
    if (byte == '-') return scanner_.FailExpected("a number without a minus");
    if (!scanner_.ReadWholeNumber("a number", number)) return false;
    value = number.magnitude;
    return true;
  }

  // Plain numbers up to a 0 that ends its line are a deletion. Until something else shows that the
  // step is an addition, they are collected in `ids`.
  bool ReadDeletionOrAddition(ProofStep& step) {
    while (true) {
      const int byte = scanner_.SkipToToken();
      const Position start = scanner_.position();
      SignedNumber number;
      if (byte == Scanner::kEnd) return FailInStep(step);
      if (!scanner_.ReadNumber("a literal, an id or 0", number)) return false;
      if (number.magnitude == 0) {
        if (!scanner_.EndWord()) return false;
        return scanner_.AtLineEnd() || (TurnIntoAddition(step) && ReadIds(step));
      }
      if (number.negative || scanner_.Peek() == '+') {
        return TurnIntoAddition(step) && scanner_.FinishLineral(number, start, step.clause) &&
               ReadRestOfClause(step) && ReadIds(step);
      }
      if (!scanner_.EndWord() || !scanner_.AddId(number.magnitude, step.ids)) return false;
    }
  }

  bool TurnIntoAddition(ProofStep& step) {
    step.kind = ProofStep::Kind::kAdd;
    step.id = step.ids[0];
    for (size_t i = 1; i < step.ids.size(); ++i) {
      if (!scanner_.CheckVariable({step.ids[i], false}, step.position)) return false;
      step.clause.AddLiteral(static_cast<Variable>(step.ids[i]), false);
    }
    step.ids.clear();
    return scanner_.CheckLength(step.clause);
  }

  bool ReadRestOfClause(ProofStep& step) {
    while (scanner_.SkipToToken() != Scanner::kEnd) {
      const Position start = scanner_.position();
      SignedNumber literal;
      if (!scanner_.ReadNumber("a literal or 0", literal)) return false;
      if (literal.magnitude == 0) return scanner_.EndWord();
      if (!scanner_.FinishLineral(literal, start, step.clause)) return false;
    }
    return FailInStep(step);
  }

  bool ReadIds(ProofStep& step) {
    while (scanner_.SkipToToken() != Scanner::kEnd) {
      SignedNumber id;
      if (!scanner_.ReadWholeNumber("an id or 0", id)) return false;
      if (id.magnitude == 0) return true;
      if (id.negative) {
        if (step.kind == ProofStep::Kind::kDelete) {
          return scanner_.Fail(step.position, "a deleted id must be positive");
        }
        if (step.kind == ProofStep::Kind::kExtended) {
          return scanner_.Fail(step.position, "the ids of an extended step must be positive");
        }
        step.candidates.push_back(step.ids.size());
      }
      if (!scanner_.AddId(id.magnitude, step.ids)) return false;
    }
    return FailInStep(step);
  }

  bool FailInStep(const ProofStep& step) {
    return scanner_.FailCutOff(Concat("the proof is cut off: the step that starts on line ",
                                      step.position.line, " has no closing 0"));
  }

  TextScanner scanner_;
  ProofFormat format_;
};

}  // namespace

std::unique_ptr<ProofReader> MakeTextProofReader(Input& input, ProofFormat format) {
  return std::make_unique<TextProofReader>(input, format);
}

}  // namespace xnfkit
