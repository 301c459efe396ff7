// One proof written by several solvers, each of which numbers its lemmas as if it were alone.
// Steps stay valid when others' come between them, since further units only help propagation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "formats/proof_writer.h"
#include "solver/core/proof_log.h"

namespace xnfkit::solver {

class SharedProof {
 public:
  SharedProof(ProofWriter* writer, ClauseId input_count)
      : writer_(writer), input_count_(input_count), last_id_(input_count) {}

  bool enabled() const { return writer_ != nullptr; }
  // The hints are ids in the shared proof, and so is the result.
  ClauseId Add(ClauseView lemma, std::span<const ClauseId> hints);
  // Calls `ask` while nothing is being written.
  bool WhileIdle(const std::function<bool()>& ask);

 private:
  friend class ProofBuffer;

  ProofWriter* const writer_;
  const ClauseId input_count_;
  std::mutex mutex_;
  ClauseId last_id_;
  // Nothing follows the empty clause.
  bool is_complete_ = false;
};

// One solver's way into the shared proof. It collects steps, and takes the lock once for a chunk.
class ProofBuffer : public ProofWriter {
 public:
  ProofBuffer(SharedProof& proof, size_t chunk_words)
      : proof_(proof), chunk_words_(chunk_words), first_buffered_id_(proof.input_count_ + 1) {}

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override;
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override;
  // Input and foreign clauses stay, since others may need them.
  void Delete(std::span<const ClauseId> ids) override;

  void Flush();
  // The id in the shared proof of a clause that is no longer in the buffer.
  ClauseId SharedId(ClauseId id) const;

 private:
  enum class Kind : uint8_t { kAdd, kAddPacked, kDelete };
  struct Step {
    Kind kind;
    ClauseId id;
    size_t clause_size;
    size_t id_count;
  };
  // The lemmas from `first_id` up to the next chunk's have their ids raised by `shift`.
  struct Chunk {
    ClauseId first_id;
    ClauseId shift;
  };

  bool IsOwn(ClauseId id) const { return id > proof_.input_count_ && id < kForeignClause; }
  void Record(Kind kind, ClauseId id, size_t clause_size, std::span<const ClauseId> hints);
  void WriteChunk();
  void WriteSteps(ClauseId shift);

  SharedProof& proof_;
  const size_t chunk_words_;
  std::vector<Chunk> chunks_;
  ClauseId first_buffered_id_;
  ClauseId last_id_ = 0;

  std::vector<Step> steps_;
  std::vector<uint32_t> words_;
  std::vector<PackedLineral> packed_;
  std::vector<ClauseId> ids_;
};

}  // namespace xnfkit::solver
