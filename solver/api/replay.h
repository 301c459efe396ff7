// Turns the steps of a solver into a proof about its problem as a file has it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "formats/proof_writer.h"
#include "solver/api/proof_files.h"
#include "solver/api/proof_record.h"

namespace xnfkit::api {

// As a writer, it takes further steps of that solver, and renumbers their ids and variables too.
class Replay final : public ProofWriter {
 public:
  // All three must outlive this.
  Replay(ProofRecord& record, const FileProblem& problem, ProofWriter& writer)
      : record_(record), problem_(problem), writer_(writer) {}

  // Copies the record, up to an empty clause. Gives up, and returns false, once `should_stop` says
  // so. The steps stay valid with the problem's further units, since those only help propagation.
  bool CopyRecord(const std::function<bool()>& should_stop);
  // Completes the proof, if the last lemma was the negation of those units.
  void RefuteUnits();

  void Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) override;
  void AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                 std::span<const ClauseId> hints) override;
  void Delete(std::span<const ClauseId> ids) override { writer_.Delete(ForFile(ids)); }
  void AddExtended(ClauseId id, const ExtendedStepView& step) override;

 private:
  ClauseId ForFile(ClauseId id) const;
  std::span<const ClauseId> ForFile(std::span<const ClauseId> ids);

  ProofRecord& record_;
  const FileProblem& problem_;
  ProofWriter& writer_;
  const ClauseList& clauses_ = problem_.formula->clauses;
  ClauseId last_id_ = clauses_.size();
  bool is_complete_ = false;
  Clause clause_;
  std::vector<ClauseId> ids_;
};

}  // namespace xnfkit::api
