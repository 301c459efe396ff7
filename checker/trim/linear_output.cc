#include "checker/trim/linear_output.h"

#include <algorithm>
#include <cassert>
#include <memory>

#include "formats/proof_writer.h"

namespace xnfkit::trim {
namespace {

class LinearWriter {
 public:
  LinearWriter(const Formula& formula, Columns& columns, const StepFile& proof, ProofFormat format,
               const SystemEncoding* encoding, Output& output)
      : columns_(columns),
        proof_(proof),
        is_trace_(format == ProofFormat::kTrace),
        writer_(MakeProofWriter(output, format, formula.summary.fingerprint, encoding,
                                proof.kept().extended_steps > 0)),
        ids_by_step_(size_t{Raw(proof.last())} + 1),
        last_id_(Raw(proof.last_input())) {}

  void Take(const Step& step) {
    if (!is_trace_ || step.kind != Step::Kind::kHelper) Add(step);
    if (proof_.LastUse(step.number) == step.number) return;
    ids_.clear();
    for (const StepNumber hint : step.hints) Release(hint, step.number);
    for (const StepNumber hint : step.unnamed) Release(hint, step.number);
    if (ids_.empty()) return;
    std::ranges::sort(ids_);
    ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
    writer_->Delete(ids_);
    ++size_.lines;
  }

  const WrittenSize& size() const { return size_; }

 private:
  void Add(const Step& step) {
    ids_.clear();
    for (const StepNumber hint : step.hints) ids_.push_back(IdOf(hint));
    assert(std::ranges::count(ids_, 0) == 0);
    ids_by_step_[step.number] = ++last_id_;
    if (step.extended) {
      step.extended->UnpackNumbers(numbers_);
      writer_->AddExtended(last_id_,
                           {step.extended->rule, ClauseView(step.linerals), ids_, numbers_});
    } else if (step.kind == Step::Kind::kTautology) {
      writer_->Add(last_id_, ClauseView(step.linerals), ids_);
    } else if (is_trace_ && columns_.CanPack()) {
      packed_.clear();
      for (const Row row : step.rows) packed_.push_back(row.blocks[0].bits + (row.parity ? 1 : 0));
      writer_->AddPacked(last_id_, packed_, ids_);
    } else {
      columns_.ToClause(step.rows, clause_);
      writer_->Add(last_id_, clause_, ids_);
    }
    size_.steps.Count(ids_.size());
    ++size_.lines;
  }

  // 0 for a helper that a trace leaves out.
  ClauseId IdOf(StepNumber clause) const {
    return proof_.IsInput(clause) ? Raw(clause) : ids_by_step_[clause];
  }

  void Release(StepNumber clause, StepNumber now) {
    if (proof_.LastUse(clause) == now && IdOf(clause) != 0) ids_.push_back(IdOf(clause));
  }

  Columns& columns_;
  const StepFile& proof_;
  bool is_trace_;
  std::unique_ptr<ProofWriter> writer_;
  // There are no more ids than step numbers, so they fit.
  Table<StepNumber, uint32_t> ids_by_step_;
  uint32_t last_id_;
  WrittenSize size_;
  std::vector<ClauseId> ids_;
  std::vector<PackedLineral> packed_;
  std::vector<uint64_t> numbers_;
  Clause clause_;
};

}  // namespace

absl::StatusOr<WrittenSize> WriteLinearProof(const Formula& formula, Columns& columns,
                                             StepFile& proof, ProofFormat format,
                                             const SystemEncoding* encoding, Output& output) {
  assert(proof.kept().rat_lemmas == 0);
  LinearWriter writer(formula, columns, proof, format, encoding, output);
  XNF_RETURN_IF_ERROR(proof.Read("writing", [&](const Step& step) {
    writer.Take(step);
    return output.status();
  }));
  return writer.size();
}

}  // namespace xnfkit::trim
