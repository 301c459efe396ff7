// One solver's way into a shared proof. The solver numbers its lemmas as if it were alone, and they
// get their shared ids a chunk at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "formats/proof_writer.h"
#include "solver/core/proof_log.h"
#include "solver/threads/shared_proof.h"

namespace xnfkit::solver {

class ProofBuffer : public ProofWriter {
 public:
  ProofBuffer(SharedProof& proof, size_t chunk_words);

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override;
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override;
  void AddExtended(ClauseId id, const ExtendedStepView& step) override;
  // Input and foreign clauses stay, since others may need them.
  void Delete(std::span<const ClauseId> ids) override;

  // From now on the steps so far precede whatever any thread adds.
  void Flush();
  // The id in the shared proof of a clause that is no longer in the buffer.
  ClauseId SharedId(ClauseId id) const;

 private:
  enum class Kind : uint8_t { kAdd, kAddPacked, kExtended, kDelete };
  struct Step {
    Kind kind;
    ClauseId id;
    size_t clause_size;
    size_t id_count;
    ExtendedRule rule = ExtendedRule::kInput;
    size_t number_count = 0;
  };
  struct Chunk {
    size_t size() const { return steps.size() + words.size() + packed.size() + ids.size(); }
    void clear();
    void WriteTo(ProofWriter& writer, ClauseId shift) const;

    std::vector<Step> steps;
    std::vector<uint32_t> words;
    // Packed linerals, and the numbers of extended steps.
    std::vector<uint64_t> packed;
    std::vector<ClauseId> ids;
  };
  // The lemmas from `first_id` up to the next range's have their ids raised by `shift`.
  struct Range {
    ClauseId first_id;
    ClauseId shift;
  };

  bool IsOwn(ClauseId id) const { return id > proof_.input_count() && id < kForeignClause; }
  void Record(const Step& step, std::span<const ClauseId> hints, bool is_empty_clause);
  SharedProof::Steps Renumber(ClauseId id_before);

  SharedProof& proof_;
  const size_t chunk_words_;
  const std::unique_ptr<ChunkEncoder> encoder_;
  std::vector<Range> ranges_;
  ClauseId last_flushed_id_;
  ClauseId last_id_;
  bool has_empty_clause_ = false;
  std::shared_ptr<Chunk> chunk_ = std::make_shared<Chunk>();
};

}  // namespace xnfkit::solver
