#include <utility>

#include "common/text.h"
#include "formats/counted_lists.h"
#include "formats/linerals.h"
#include "formats/scanner.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

class TraceReader final : public ProofReader {
 public:
  TraceReader(Input& input, bool keep_packed) : scanner_(input), keep_packed_(keep_packed) {}

  absl::Status ReadHeader() {
    scanner_.Ahead(kTraceMagic.size());
    scanner_.Advance(kTraceMagic.size());
    uint64_t version = 0;
    bool has_encoding = false;
    if (ReadVersion(version) && ReadFingerprint() && ReadWhetherEncoded(version, has_encoding) &&
        has_encoding) {
      SystemEncoding& encoding = encoding_.emplace();
      if (ReadProducts(encoding)) ReadEncodedClauses(encoding);
    }
    return scanner_.status();
  }

  absl::StatusOr<bool> Next(ProofStep& step) override {
    if (scanner_.status().ok() && !ended_ && ReadStep(step)) return !ended_;
    if (scanner_.status().ok()) return false;
    return scanner_.status();
  }

  ProofFormat format() const override { return ProofFormat::kTrace; }
  std::optional<FormulaFingerprint> fingerprint() const override { return fingerprint_; }
  bool is_extended_trace() const override { return is_extended_; }
  std::optional<SystemEncoding> TakeEncoding() override { return std::exchange(encoding_, {}); }

 private:
  bool ReadVersion(uint64_t& version) {
    const Position start = scanner_.position();
    if (!scanner_.ReadNumber(version)) return false;
    is_extended_ = version == kExtendedTraceVersion;
    return (version >= kTraceVersion && version <= kExtendedTraceVersion) ||
           scanner_.Fail(start,
                         Concat("this trace has format version ", version, ", and only 1 to ",
                                kExtendedTraceVersion, " are known; use a newer xnfkit"));
  }

  bool ReadFingerprint() {
    uint64_t present = 0;
    if (!scanner_.ReadNumber(present)) return false;
    if (present == 0) return true;
    if (present > 1) return FailDamaged("header");
    FormulaFingerprint& formula = fingerprint_.emplace();
    return scanner_.ReadNumber(formula.clause_count) && scanner_.ReadNumber(formula.hash);
  }

  bool ReadWhetherEncoded(uint64_t version, bool& has_encoding) {
    uint64_t present = version == kEncodingTraceVersion ? 1 : 0;
    if (is_extended_ && !scanner_.ReadNumber(present)) return false;
    has_encoding = present == 1;
    return present <= 1 || FailDamaged("header");
  }

  bool ReadProducts(SystemEncoding& encoding) {
    uint64_t variables = 0;
    uint64_t count = 0;
    if (!ReadCount("the number of variables", kMaxVariable, variables) ||
        !ReadCount("the number of products", kMaxVariable - variables, count)) {
      return false;
    }
    encoding.system_variables = static_cast<Variable>(variables);
    for (; count > 0; --count) {
      Clause factors;
      if (!ReadLinerals(factors)) return false;
      encoding.products.Add(factors);
    }
    return true;
  }

  bool ReadEncodedClauses(SystemEncoding& encoding) {
    uint64_t count = 0;
    if (!scanner_.ReadNumber(count)) return false;
    for (; count > 0; --count) {
      Clause clause;
      if (!ReadLinerals(clause) || !ReadReason(encoding.reasons.emplace_back())) return false;
      encoding.clauses.Add(clause);
    }
    return true;
  }

  bool ReadReason(std::vector<Multiple>& reason) {
    uint64_t count = 0;
    if (!ReadCount("the number of multiples in a reason", kMaxStepIds, count)) return false;
    for (uint64_t polynomial = 0, header = 0; count > 0; --count) {
      Clause multiplier;
      if (!scanner_.ReadNumber(polynomial) || !scanner_.ReadNumber(header) ||
          !scanner_.ReadLineral(header, multiplier)) {
        return false;
      }
      reason.push_back({polynomial, CopyOf(*multiplier.begin())});
    }
    return true;
  }

  bool ReadStep(ProofStep& step) {
    while (scanner_.Peek() == trace_tag::kSkipIds) {
      scanner_.Advance();
      uint64_t skipped = 0;
      if (!scanner_.ReadNumber(skipped) || !AdvanceId(skipped)) return false;
    }
    const int tag = scanner_.Peek();
    if (tag == Scanner::kEnd)
      return scanner_.FailCutOff("the trace is cut off: it has no end marker");
    const bool deletes = tag == trace_tag::kDelete;
    ResetStep(deletes ? ProofStep::Kind::kDelete : ProofStep::Kind::kAdd, scanner_.position(),
              step);
    scanner_.Advance();
    if (tag == trace_tag::kEnd) return ReadEnd();
    if (deletes) return ReadDeleted(step.ids);
    if (!AdvanceId(1)) return false;
    step.id = last_id_;
    if (tag == trace_tag::kExtended) return ReadExtended(step);
    return ReadLemma(tag, step) && ReadHints(step.ids);
  }

  bool ReadExtended(ProofStep& step) {
    if (!is_extended_) {
      return scanner_.Fail(step.position, Concat("the trace is damaged: an extended step needs "
                                                 "format version ",
                                                 kExtendedTraceVersion));
    }
    return ReadBinaryRule(scanner_, step) && ReadLinerals(step.clause) && ReadHints(step.ids) &&
           ReadStepNumbers(scanner_, step);
  }

  bool AdvanceId(uint64_t count) {
    if (count > UINT64_MAX - last_id_)
      return scanner_.FailLimit(scanner_.position(), "an id", UINT64_MAX);
    last_id_ += count;
    return true;
  }

  bool ReadEnd() {
    ended_ = true;
    if (scanner_.Peek() == Scanner::kEnd) return scanner_.EndedCleanly();
    return scanner_.Fail(scanner_.position(), "more data follows the end marker of the trace");
  }

  bool ReadLemma(int tag, ProofStep& step) {
    if (tag == trace_tag::kAdd) return ReadLinerals(step.clause);
    if (tag != trace_tag::kAddWords) {
      return scanner_.Fail(step.position,
                           Concat("the trace is damaged: no record starts with byte ", tag));
    }
    if (!ReadWords(step.packed)) return false;
    step.is_packed = keep_packed_;
    if (!keep_packed_) Unpack(step.packed, step.clause);
    return true;
  }

  bool ReadLinerals(Clause& clause) { return ReadCountedLinerals(scanner_, clause); }

  bool ReadWords(std::vector<PackedLineral>& rows) {
    return ReadCountedNumbers(scanner_, "the number of packed linerals", kMaxClauseLength / 64,
                              rows);
  }

  bool ReadHints(std::vector<ClauseId>& hints) {
    uint64_t count = 0;
    if (!ReadCount("the number of ids in a step", kMaxStepIds, count)) return false;
    for (uint64_t code = 0; count > 0; --count) {
      if (!scanner_.ReadNumber(code)) return false;
      ClauseId hint = code / 2;
      if (code % 2 == 1) hint = hint < last_id_ ? last_id_ - 1 - hint : 0;
      if (code == 0 && !scanner_.ReadNumber(hint)) return false;
      if (hint == 0) return FailDamaged("hint");
      hints.emplace_back(hint);
    }
    return true;
  }

  bool ReadDeleted(std::vector<ClauseId>& ids) {
    uint64_t count = 0;
    if (!ReadCount("the number of ids in a step", kMaxStepIds, count)) return false;
    ClauseId id = last_id_;
    for (uint64_t code = 0; count > 0; --count) {
      if (!scanner_.ReadNumber(code)) return false;
      id += (code >> 1) ^ (0 - (code & 1));
      if (id == 0) return FailDamaged("deletion");
      ids.push_back(id);
    }
    return true;
  }

  bool ReadCount(std::string_view what, uint64_t limit, uint64_t& count) {
    return ReadListLength(scanner_, what, limit, count);
  }

  bool FailDamaged(std::string_view part) {
    return scanner_.Fail(scanner_.position(), Concat("the trace is damaged: an impossible ", part));
  }

  BinaryScanner scanner_;
  bool keep_packed_;
  bool is_extended_ = false;
  std::optional<FormulaFingerprint> fingerprint_;
  std::optional<SystemEncoding> encoding_;
  ClauseId last_id_ = 0;
  bool ended_ = false;
};

}  // namespace

absl::StatusOr<std::unique_ptr<ProofReader>> OpenTrace(Input& input, bool keep_packed) {
  auto reader = std::make_unique<TraceReader>(input, keep_packed);
  XNF_RETURN_IF_ERROR(reader->ReadHeader());
  return reader;
}

}  // namespace xnfkit
