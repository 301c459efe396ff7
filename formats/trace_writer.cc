#include <algorithm>
#include <bit>
#include <cstring>
#include <string>

#include "formats/encoding.h"
#include "formats/limits.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

static_assert(std::endian::native == std::endian::little);

// PutLeb128 without branches on the length, which for rows and hints is unpredictable. Needs 8
// bytes of room.
char* PutWord(uint64_t number, char* out) {
  if (number >> 56 != 0) return PutLeb128(number, out);
  const unsigned continued = (static_cast<unsigned>(std::bit_width(number | 1)) - 1) / 7;
  number = (number & 0xfffffff) | (number >> 28 << 32);
  number = (number & 0x00003fff00003fff) | (number << 2 & 0x3fff00003fff0000);
  number = (number & 0x007f007f007f007f) | (number << 1 & 0x7f007f007f007f00);
  number |= 0x8080808080808080 & ((uint64_t{1} << 8 * continued) - 1);
  std::memcpy(out, &number, sizeof number);
  return out + continued + 1;
}

class TraceWriter final : public ProofWriter {
 public:
  TraceWriter(Output& output, const std::optional<FormulaFingerprint>& fingerprint,
              const SystemEncoding* encoding, bool is_extended)
      : output_(output) {
    output_.Write(kTraceMagic);
    const uint64_t plain_version = encoding != nullptr ? kEncodingTraceVersion : kTraceVersion;
    WriteLeb128(output_, is_extended ? kExtendedTraceVersion : plain_version);
    WriteLeb128(output_, fingerprint ? 1 : 0);
    if (fingerprint) {
      WriteLeb128(output_, fingerprint->clause_count);
      WriteLeb128(output_, fingerprint->hash);
    }
    if (is_extended) WriteLeb128(output_, encoding != nullptr ? 1 : 0);
    if (encoding != nullptr) WriteEncoding(*encoding);
    output_.SetTrailer(std::string(1, trace_tag::kEnd));
  }

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override {
    MoveTo(id);
    WriteByte(output_, trace_tag::kAdd);
    WriteLinerals(clause);
    WriteHints(hints);
  }

  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override {
    MoveTo(id);
    char* out = output_.Reserve(1 + kMaxLeb128Length * (1 + clause.size()));
    *out++ = trace_tag::kAddWords;
    out = PutLeb128(clause.size(), out);
    for (const PackedLineral lineral : clause) out = PutWord(lineral, out);
    output_.Commit(out);
    WriteHints(hints);
  }

  void Delete(std::span<const ClauseId> ids) override {
    while (!ids.empty()) {
      const size_t count = std::min(ids.size(), kMaxStepIds);
      WriteByte(output_, trace_tag::kDelete);
      WriteLeb128(output_, count);
      ClauseId previous = last_id_;
      for (const ClauseId id : ids.first(count)) {
        const uint64_t difference = id - previous;
        WriteLeb128(output_, (difference << 1) ^ (0 - (difference >> 63)));
        previous = id;
      }
      ids = ids.subspan(count);
    }
  }

  void AddExtended(ClauseId id, const ExtendedStepView& step) override {
    MoveTo(id);
    WriteByte(output_, trace_tag::kExtended);
    WriteByte(output_, static_cast<char>(step.rule));
    WriteLinerals(step.linerals);
    WriteHints(step.ids);
    WriteLeb128(output_, step.numbers.size());
    for (const uint64_t number : step.numbers) WriteLeb128(output_, number);
  }

  std::unique_ptr<ChunkEncoder> MakeChunkEncoder() const override {
    return std::make_unique<Encoder>(output_.MakePart());
  }

  void Append(const ProofChunk& chunk) override {
    MoveTo(chunk.id_before + 1);
    output_.AppendPart(chunk.bytes);
    last_id_ = chunk.last_id;
  }

 private:
  class Encoder final : public ChunkEncoder {
   public:
    explicit Encoder(std::unique_ptr<Output> part) : part_(std::move(part)) {}

    ProofChunk Encode(ClauseId id_before,
                      const std::function<void(ProofWriter&)>& write_steps) override {
      TraceWriter writer(id_before, *part_);
      write_steps(writer);
      return {id_before, writer.last_id_, part_->TakePart()};
    }

   private:
    std::unique_ptr<Output> part_;
  };

  // Writes records alone, to follow the clause `last_id`.
  TraceWriter(ClauseId last_id, Output& output) : output_(output), last_id_(last_id) {}

  void WriteLinerals(ClauseView linerals) {
    WriteLeb128(output_, linerals.CountLinerals());
    for (const LineralView lineral : linerals) WriteBinaryLineral(output_, lineral);
  }

  void WriteEncoding(const SystemEncoding& encoding) {
    WriteLeb128(output_, encoding.system_variables);
    WriteLeb128(output_, encoding.products.size());
    for (size_t index = 0; index < encoding.products.size(); ++index) {
      WriteLinerals(encoding.products[index]);
    }
    WriteLeb128(output_, encoding.clauses.size());
    for (size_t index = 0; index < encoding.clauses.size(); ++index) {
      WriteLinerals(encoding.clauses[index]);
      WriteLeb128(output_, encoding.reasons[index].size());
      for (const Multiple& multiple : encoding.reasons[index]) {
        WriteLeb128(output_, multiple.polynomial);
        WriteBinaryLineral(output_, multiple.multiplier);
      }
    }
  }

  void MoveTo(ClauseId id) {
    if (id != last_id_ + 1) {
      WriteByte(output_, trace_tag::kSkipIds);
      WriteLeb128(output_, id - last_id_ - 1);
    }
    last_id_ = id;
  }

  void WriteHints(std::span<const ClauseId> hints) {
    WriteLeb128(output_, hints.size());
    const ClauseId id = last_id_;
    for (const ClauseId hint : hints) {
      char* out = output_.Reserve(1 + kMaxLeb128Length);
      if (hint == 0 || hint >= id) {
        *out++ = 0;
        out = PutLeb128(hint, out);
      } else {
        out = PutWord(2 * std::min(hint, id - hint) - (hint >= id - hint ? 1 : 0), out);
      }
      output_.Commit(out);
    }
  }

  Output& output_;
  ClauseId last_id_ = 0;
};

}  // namespace

std::unique_ptr<ProofWriter> MakeTraceWriter(Output& output,
                                             std::optional<FormulaFingerprint> fingerprint,
                                             const SystemEncoding* encoding, bool is_extended) {
  return std::make_unique<TraceWriter>(output, fingerprint, encoding, is_extended);
}

}  // namespace xnfkit
