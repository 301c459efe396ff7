// Writes proof steps. Failures stick in the Output.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof.h"
#include "formats/system_encoding.h"

namespace xnfkit {

class ProofWriter;

// Steps that were encoded and compressed apart from their proof, so that threads can share that
// work.
struct ProofChunk {
  // The last ids in the proof before and after it.
  ClauseId id_before = 0;
  ClauseId last_id = 0;
  std::string bytes;
};

class ChunkEncoder {
 public:
  virtual ~ChunkEncoder() = default;

  virtual ProofChunk Encode(ClauseId id_before,
                            const std::function<void(ProofWriter&)>& write_steps) = 0;
};

// Traces and standard LRUP(⊕). Ids must rise.
class ProofWriter {
 public:
  virtual ~ProofWriter() = default;

  virtual void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) = 0;
  // The same, but smaller and quicker in a trace.
  virtual void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                         std::span<const ClauseId> hints);
  virtual void Delete(std::span<const ClauseId> ids) = 0;
  // A trace must have been begun as an extended one.
  virtual void AddExtended(ClauseId id, const ExtendedStepView& step) = 0;

  // Null if the writer needs the steps themselves. May be called on any thread.
  virtual std::unique_ptr<ChunkEncoder> MakeChunkEncoder() const { return nullptr; }
  virtual void Append(const ProofChunk& /*chunk*/) {}
};

// `format` is kTrace, which needs a compressing output, kLrup or kLrupBinary. A trace records
// `fingerprint` if there is one, `encoding` if the clauses stand for a polynomial system, and
// whether it may have extended steps.
std::unique_ptr<ProofWriter> MakeProofWriter(Output& output, ProofFormat format,
                                             std::optional<FormulaFingerprint> fingerprint,
                                             const SystemEncoding* encoding = nullptr,
                                             bool is_extended = false);

// LRAT and DRAT. Negative hints name RAT candidates.
class ClausalProofWriter {
 public:
  virtual ~ClausalProofWriter() = default;

  virtual void Add(ClauseId id, std::span<const int32_t> literals,
                   std::span<const int64_t> hints) = 0;
  // LRAT needs the id and DRAT the literals.
  virtual void Delete(ClauseId id, std::span<const int32_t> literals) = 0;
  // Writes deletions that are still held back to share a line.
  virtual void Flush() = 0;
};

std::unique_ptr<ClausalProofWriter> MakeClausalProofWriter(Output& output, ProofFormat format);

}  // namespace xnfkit
