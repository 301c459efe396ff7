#include "checker/trim/linear_output.h"

#include <algorithm>
#include <memory>

#include "common/hash_map.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula_writer.h"
#include "formats/proof_writer.h"

namespace xnfkit::trim {
namespace {

class LinearWriter {
 public:
  LinearWriter(const Formula& formula, Columns& columns, const Spool& proof, ProofFormat format,
               Output& output)
      : columns_(columns),
        proof_(proof),
        is_trace_(format == ProofFormat::kTrace),
        writer_(MakeProofWriter(output, format, formula.summary.fingerprint)),
        last_id_(formula.clauses.size()) {}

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
    for (const StepNumber hint : step.hints) {
      ids_.push_back(hint <= proof_.input_count() ? hint : live_.at(hint));
    }
    live_[step.number] = ++last_id_;
    if (is_trace_ && columns_.CanPack()) {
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

  void Release(StepNumber clause, StepNumber now) {
    if (proof_.LastUse(clause) != now) return;
    if (clause <= proof_.input_count()) {
      ids_.push_back(clause);
    } else if (const auto entry = live_.extract(clause)) {
      ids_.push_back(entry.mapped());
    }
  }

  Columns& columns_;
  const Spool& proof_;
  bool is_trace_;
  std::unique_ptr<ProofWriter> writer_;
  ClauseId last_id_;
  FlatHashMap<StepNumber, ClauseId> live_;
  WrittenSize size_;
  std::vector<ClauseId> ids_;
  std::vector<PackedLineral> packed_;
  Clause clause_;
};

}  // namespace

absl::StatusOr<WrittenSize> WriteLinearProof(const Formula& formula, Columns& columns, Spool& proof,
                                             ProofFormat format, Output& output) {
  LinearWriter writer(formula, columns, proof, format, output);
  XNF_RETURN_IF_ERROR(proof.Read("writing", [&](const Step& step) {
    writer.Take(step);
    return output.status();
  }));
  return writer.size();
}

uint64_t CountCore(const Spool& proof) {
  uint64_t count = 0;
  for (StepNumber number = 1; number <= proof.input_count(); ++number) {
    if (proof.LastUse(number) != 0) ++count;
  }
  return count;
}

absl::Status WriteCore(const Formula& formula, const Spool& proof, Output& output) {
  WriteHeader(output, formula.summary.plain_cnf ? FormulaHeader::kCnf : FormulaHeader::kXnf,
              formula.summary.variable_count, CountCore(proof));
  for (StepNumber number = 1; number <= proof.input_count(); ++number) {
    if (StopRequested()) return StoppedError();
    if (proof.LastUse(number) == 0) continue;
    WriteComment(output, Concat("id ", number));
    WriteClause(output, formula.clauses[number - 1]);
  }
  return output.status();
}

}  // namespace xnfkit::trim
