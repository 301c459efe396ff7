// Writes proof steps. Failures stick in the Output.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "common/output.h"
#include "formats/formula.h"
#include "formats/proof.h"
#include "formats/system_encoding.h"

namespace xnfkit {

// Traces and standard LRUP(⊕). Ids must rise.
class ProofWriter {
 public:
  virtual ~ProofWriter() = default;

  virtual void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) = 0;
  // The same, but smaller and quicker in a trace.
  virtual void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                         std::span<const ClauseId> hints);
  virtual void Delete(std::span<const ClauseId> ids) = 0;
};

// `format` is kTrace, which needs a compressing output, kLrup or kLrupBinary. A trace records
// `fingerprint` if there is one, and `encoding` if the clauses stand for a polynomial system.
std::unique_ptr<ProofWriter> MakeProofWriter(Output& output, ProofFormat format,
                                             std::optional<FormulaFingerprint> fingerprint,
                                             const SystemEncoding* encoding = nullptr);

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
