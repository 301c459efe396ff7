#include "formats/proof_writer.h"

#include <algorithm>
#include <string>
#include <vector>

#include "formats/encoding.h"
#include "formats/limits.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

// Standard LRUP(⊕).
class LrupWriter final : public ProofWriter {
 public:
  LrupWriter(Output& output, bool binary) : output_(output), binary_(binary) {}

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override {
    if (binary_) WriteByte(output_, 'a');
    WriteNumber(id, ' ');
    for (const LineralView lineral : clause) {
      if (!binary_) {
        WriteTextLineral(output_, lineral);
      } else if (lineral.negated || !lineral.variables.empty()) {
        // The constant false would read as the closing 0, and adds nothing to a clause.
        WriteBinaryLineral(output_, lineral);
      }
    }
    WriteNumber(0, ' ');
    WriteIds(hints);
  }

  void Delete(std::span<const ClauseId> ids) override {
    while (!ids.empty()) {
      const size_t count = std::min(ids.size(), kMaxStepIds);
      if (binary_) WriteByte(output_, 'd');
      WriteIds(ids.first(count));
      ids = ids.subspan(count);
    }
  }

  void AddExtended(ClauseId id, const ExtendedStepView& step) override {
    if (binary_) {
      WriteByte(output_, trace_tag::kExtended);
      WriteByte(output_, static_cast<char>(step.rule));
      WriteLeb128(output_, id);
      WriteLeb128(output_, step.linerals.CountLinerals());
      for (const LineralView lineral : step.linerals) WriteBinaryLineral(output_, lineral);
      WriteCounted(step.ids);
    } else {
      WriteNumber(id, ' ');
      output_.Write(std::string{static_cast<char>(step.rule), ' '});
      for (const LineralView lineral : step.linerals) WriteTextLineral(output_, lineral);
      WriteNumber(0, ' ');
      for (const ClauseId cited : step.ids) WriteNumber(cited, ' ');
      WriteNumber(0, ' ');
    }
    WriteCounted(step.numbers);
  }

 private:
  void WriteNumber(uint64_t number, char separator) {
    if (binary_) {
      WriteLeb128(output_, number);
    } else {
      WriteDecimal(output_, number, separator);
    }
  }

  void WriteCounted(std::span<const uint64_t> numbers) {
    size_t left = numbers.size();
    WriteNumber(left, left > 0 ? ' ' : '\n');
    for (const uint64_t number : numbers) WriteNumber(number, --left > 0 ? ' ' : '\n');
  }

  void WriteIds(std::span<const ClauseId> ids) {
    for (const ClauseId id : ids) WriteNumber(id, ' ');
    WriteNumber(0, '\n');
  }

  Output& output_;
  bool binary_;
};

class ClausalWriter final : public ClausalProofWriter {
 public:
  ClausalWriter(Output& output, ProofFormat format)
      : output_(output),
        binary_(format == ProofFormat::kLratBinary || format == ProofFormat::kDratBinary),
        has_ids_(format == ProofFormat::kLrat || format == ProofFormat::kLratBinary) {}

  void Add(ClauseId id, std::span<const int32_t> literals,
           std::span<const int64_t> hints) override {
    if (last_id_ == 0) last_id_ = id - 1;
    Flush();
    last_id_ = id;
    if (binary_) WriteByte(output_, 'a');
    if (has_ids_) WriteNumber(static_cast<int64_t>(id), ' ');
    WriteList(literals, has_ids_ ? ' ' : '\n');
    if (has_ids_) WriteList(hints, '\n');
  }

  void Delete(ClauseId id, std::span<const int32_t> literals) override {
    if (has_ids_) {
      deleted_.push_back(static_cast<int64_t>(id));
      if (deleted_.size() == kMaxStepIds) Flush();
    } else {
      output_.Write(binary_ ? "d" : "d ");
      WriteList(literals, '\n');
    }
  }

  void Flush() override {
    if (deleted_.empty()) return;
    if (!binary_) WriteDecimal(output_, last_id_, ' ');
    output_.Write(binary_ ? "d" : "d ");
    WriteList(std::span<const int64_t>(deleted_), '\n');
    deleted_.clear();
  }

 private:
  void WriteNumber(int64_t number, char separator) {
    if (binary_) {
      const auto bits = static_cast<uint64_t>(number);
      WriteLeb128(output_, number < 0 ? 2 * (0 - bits) + 1 : 2 * bits);
    } else {
      WriteDecimal(output_, number, separator);
    }
  }

  template <typename Number>
  void WriteList(std::span<const Number> numbers, char separator) {
    for (const Number number : numbers) WriteNumber(number, ' ');
    WriteNumber(0, separator);
  }

  Output& output_;
  bool binary_;
  bool has_ids_;
  // Heads the deletion lines of text LRAT.
  ClauseId last_id_ = 0;
  std::vector<int64_t> deleted_;
};

}  // namespace

void ProofWriter::AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                            std::span<const ClauseId> hints) {
  thread_local Clause unpacked;
  Unpack(clause, unpacked);
  Add(id, unpacked, hints);
}

std::unique_ptr<ProofWriter> MakeProofWriter(Output& output, ProofFormat format,
                                             std::optional<FormulaFingerprint> fingerprint,
                                             const SystemEncoding* encoding, bool is_extended) {
  if (format == ProofFormat::kTrace)
    return MakeTraceWriter(output, fingerprint, encoding, is_extended);
  return std::make_unique<LrupWriter>(output, format == ProofFormat::kLrupBinary);
}

std::unique_ptr<ClausalProofWriter> MakeClausalProofWriter(Output& output, ProofFormat format) {
  return std::make_unique<ClausalWriter>(output, format);
}

}  // namespace xnfkit
