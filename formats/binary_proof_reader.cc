#include <algorithm>

#include "common/text.h"
#include "formats/counted_lists.h"
#include "formats/scanner.h"
#include "formats/solver_log.h"
#include "formats/standard_readers.h"

namespace xnfkit {
namespace {

class BinaryProofReader final : public ProofReader {
 public:
  BinaryProofReader(Input& input, ProofFormat format)
      : scanner_(input), is_lrat_(format == ProofFormat::kLratBinary) {}

  absl::StatusOr<bool> Next(ProofStep& step) override {
    if (!scanner_.status().ok()) return scanner_.status();
    const bool has_step = SkipToBinaryStep(scanner_) != Scanner::kEnd;
    if (has_step ? ReadStep(step) : scanner_.EndedCleanly()) return has_step;
    return scanner_.status();
  }

  ProofFormat format() const override {
    return is_lrat_ ? ProofFormat::kLratBinary : ProofFormat::kLrupBinary;
  }

 private:
  bool ReadStep(ProofStep& step) {
    const int tag = scanner_.Peek();
    ResetStep(tag == 'd' ? ProofStep::Kind::kDelete : ProofStep::Kind::kAdd, scanner_.position(),
              step);
    if (tag != 'a' && tag != 'd') {
      if (tag == 'x' && !is_lrat_) return ReadExtended(step);
      return scanner_.Fail(step.position, Concat("expected 'a' or 'd' to start a step of binary ",
                                                 is_lrat_ ? "LRAT" : "LRUP", ", found byte ", tag));
    }
    scanner_.Advance();
    if (tag == 'd') return ReadIds(step);
    if (!scanner_.ReadNumber(step.id)) return false;
    if (step.id == 0 || (is_lrat_ && step.id % 2 == 1)) {
      return scanner_.Fail(step.position, "the id of a step must be positive");
    }
    if (is_lrat_) step.id /= 2;
    return ReadClause(step.clause) && ReadIds(step);
  }

  bool ReadExtended(ProofStep& step) {
    scanner_.Advance();
    if (!ReadBinaryRule(scanner_, step) || !scanner_.ReadNumber(step.id) ||
        !ReadCountedLinerals(scanner_, step.clause) ||
        !ReadCountedNumbers(scanner_, "the number of ids in a step", kMaxStepIds, step.ids)) {
      return false;
    }
    if (step.id == 0 || std::ranges::count(step.ids, ClauseId{0}) > 0) {
      return scanner_.Fail(step.position, "an id must be positive");
    }
    return ReadStepNumbers(scanner_, step);
  }

  bool ReadClause(Clause& clause) {
    for (uint64_t number = 0; scanner_.ReadNumber(number);) {
      if (number == 0) return true;
      if (!(is_lrat_ ? AddLiteral(number, clause) : scanner_.ReadLineral(number, clause))) break;
    }
    return false;
  }

  bool AddLiteral(uint64_t number, Clause& clause) {
    if (number == 1) return scanner_.Fail(scanner_.position(), "-0 is not a literal");
    if (number / 2 > kMaxVariable)
      return scanner_.FailLimit(scanner_.position(), "a variable", kMaxVariable);
    clause.AddLiteral(static_cast<Variable>(number / 2), number % 2 == 1);
    return scanner_.CheckLength(clause);
  }

  bool ReadIds(ProofStep& step) {
    for (uint64_t number = 0; scanner_.ReadNumber(number);) {
      if (number == 0) return true;
      if (is_lrat_ && number % 2 == 1) {
        if (number == 1 || step.kind == ProofStep::Kind::kDelete) {
          return scanner_.Fail(scanner_.position(), "an id must be positive");
        }
        step.candidates.push_back(step.ids.size());
      }
      if (!scanner_.AddId(is_lrat_ ? number / 2 : number, step.ids)) break;
    }
    return false;
  }

  BinaryScanner scanner_;
  bool is_lrat_;
};

}  // namespace

std::unique_ptr<ProofReader> MakeBinaryProofReader(Input& input, ProofFormat format) {
  return std::make_unique<BinaryProofReader>(input, format);
}

}  // namespace xnfkit
