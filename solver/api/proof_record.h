// The steps of a solver that is still at work, kept in a temporary folder.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "common/temporary.h"
#include "formats/proof_writer.h"

namespace xnfkit::api {

// Throws if its files fail, except while it is written to.
class ProofRecord final : public ProofWriter {
 public:
  // The ids up to `last_input_id` are those of input clauses.
  explicit ProofRecord(ClauseId last_input_id);

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override {
    writer_->Add(id, clause, hints);
  }
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override {
    writer_->AddPacked(id, clause, hints);
  }
  void Delete(std::span<const ClauseId> ids) override { writer_->Delete(ids); }
  void AddExtended(ClauseId id, const ExtendedStepView& step) override {
    writer_->AddExtended(id, step);
  }
  const absl::Status& status() const { return output_->status(); }

  ClauseId last_input_id() const { return last_input_id_; }
  // Hands over the steps so far until `visit` returns false.
  void Replay(const std::function<bool(const ProofStep&)>& visit);

 private:
  void BeginPart();

  const ClauseId last_input_id_;
  std::unique_ptr<TemporaryFolder> folder_;
  // A compressed stream can be read only once it is closed, so each replay ends a part.
  size_t part_count_ = 0;
  std::unique_ptr<Output> output_;
  std::unique_ptr<ProofWriter> writer_;
};

}  // namespace xnfkit::api
