#include <algorithm>
#include <cstring>
#include <string>

#include "formats/encoding.h"
#include "formats/limits.h"
#include "formats/trace.h"

namespace xnfkit {
namespace {

static_assert(std::endian::native == std::endian::little);

// Appends values to a stream of bits, low bit first. Needs 8 bytes of room past the end.
class BitWriter {
 public:
  explicit BitWriter(char* out) : out_(out) {}

  // `width` is below 64.
  void Put(uint64_t value, int width) {
    word_ |= value << used_;
    used_ += width;
    if (used_ < 64) return;
    std::memcpy(out_, &word_, sizeof word_);
    out_ += sizeof word_;
    used_ -= 64;
    word_ = value >> (width - used_);
  }
  char* Finish() {
    std::memcpy(out_, &word_, sizeof word_);
    return out_ + (used_ + 7) / 8;
  }

 private:
  char* out_;
  uint64_t word_ = 0;
  int used_ = 0;
};

class TraceWriter final : public ProofWriter {
 public:
  TraceWriter(Output& output, const std::optional<FormulaFingerprint>& fingerprint)
      : output_(output) {
    output_.Write(kTraceMagic);
    WriteLeb128(output_, kTraceVersion);
    WriteLeb128(output_, fingerprint ? 1 : 0);
    if (fingerprint) {
      WriteLeb128(output_, fingerprint->clause_count);
      WriteLeb128(output_, fingerprint->hash);
    }
    output_.SetTrailer(std::string(1, trace_tag::kEnd));
  }

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override {
    MoveTo(id);
    WriteByte(output_, trace_tag::kAdd);
    WriteLeb128(output_, clause.CountLinerals());
    for (const LineralView lineral : clause) WriteBinaryLineral(output_, lineral);
    WriteHints(hints);
  }

  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override {
    MoveTo(id);
    if (!WriteEchelon(clause)) {
      WriteByte(output_, trace_tag::kAddWords);
      WriteLeb128(output_, clause.size());
      for (const PackedLineral lineral : clause) WriteLeb128(output_, lineral);
    }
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

 private:
  void MoveTo(ClauseId id) {
    if (id != last_id_ + 1) {
      WriteByte(output_, trace_tag::kSkipIds);
      WriteLeb128(output_, id - last_id_ - 1);
    }
    last_id_ = id;
  }

  // False, with nothing written, unless the rows are in reduced echelon form.
  bool WriteEchelon(std::span<const PackedLineral> rows) {
    std::array<uint64_t, 64> tail_of;
    uint64_t leads = 0;
    uint64_t columns = 0;
    for (const PackedLineral row : rows) {
      const int lead = 63 - std::countl_zero(row | 1);
      if (lead == 0 || (leads >> lead & 1) != 0) return false;
      leads |= uint64_t{1} << lead;
      tail_of[static_cast<size_t>(lead)] = row & LowBits(lead);
      columns |= row & LowBits(lead);
    }
    if (leads == 0 || (leads & columns) != 0) return false;

    const int highest = 63 - std::countl_zero(leads);
    const int lowest = std::countr_zero(leads);
    char* out = output_.Reserve(2 + 2 * kMaxLeb128Length + sizeof(uint64_t) * (rows.size() + 1));
    *out++ = static_cast<char>(trace_tag::kAddEchelon + highest);
    *out++ = static_cast<char>(lowest);
    const uint64_t others = ~leads & LowBits(highest);
    out = PutLeb128(others >> lowest >> 1, out);
    out = PutLeb128(Columns(others).Gather(~columns), out);

    const Columns tails(columns);
    BitWriter bits(out);
    for (; leads != 0; leads &= leads - 1) {
      const int lead = std::countr_zero(leads);
      bits.Put(tails.Gather(tail_of[static_cast<size_t>(lead)]),
               std::popcount(columns & LowBits(lead)));
    }
    output_.Commit(bits.Finish());
    return true;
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
        out = PutLeb128(hint < id - hint ? 2 * hint : 2 * (id - hint) - 1, out);
      }
      output_.Commit(out);
    }
  }

  Output& output_;
  ClauseId last_id_ = 0;
};

}  // namespace

std::unique_ptr<ProofWriter> MakeTraceWriter(Output& output,
                                             std::optional<FormulaFingerprint> fingerprint) {
  return std::make_unique<TraceWriter>(output, fingerprint);
}

}  // namespace xnfkit
