#include "checker/check/untrusted/drat/lrat_steps.h"

#include <cassert>
#include <numeric>

#include "formats/scanner.h"

namespace xnfkit::check::drat {

LratSteps::LratSteps(const Task& task)
    : StepSource(ProofFormat::kLratBinary),
      weakening_(task.formula, task.cube_size),
      ids_(task.formula.size() + 1),
      last_id_(static_cast<uint32_t>(task.formula.size() - task.cube_size)),
      output_(task.lrat_output) {
  std::iota(ids_.begin(), ids_.end(), 0);
  if (output_ != nullptr) writer_ = MakeClausalProofWriter(*output_, ProofFormat::kLratBinary);
}

Checked<bool> LratSteps::Next(ProofStep& step) {
  while (pending_.number == 0 && pending_.deleted.empty()) {
    XNF_ASSIGN_OR_RETURN(const bool has_step, NextHinted(pending_));
    if (!has_step) return false;
    weakening_.Apply(pending_);
  }
  pending_.number != 0 ? TakeAddition(step) : TakeDeletions(step);
  if (writer_ != nullptr) {
    Write(step);
    XNF_RETURN_IF_ERROR(output_->status());
  }
  return true;
}

void LratSteps::TakeAddition(ProofStep& step) {
  ResetStep(ProofStep::Kind::kAdd, {}, step);
  assert(pending_.number >= ids_.size());
  ids_.resize(pending_.number);
  ids_.push_back(++last_id_);
  step.id = last_id_;
  for (const uint32_t literal : pending_.literals) {
    step.clause.AddLiteral(literal / 2, literal % 2 == 1);
  }
  for (const ClauseNumber hint : pending_.hints) step.ids.push_back(ids_[hint]);
  step.candidates.assign(pending_.candidates.begin(), pending_.candidates.end());
  pending_.number = 0;
}

void LratSteps::TakeDeletions(ProofStep& step) {
  ResetStep(ProofStep::Kind::kDelete, {}, step);
  for (const ClauseNumber number : pending_.deleted) step.ids.push_back(ids_[number]);
  pending_.deleted.clear();
}

// The writer holds deletions back until the next addition, and the last step is an addition.
void LratSteps::Write(const ProofStep& step) {
  if (step.kind == ProofStep::Kind::kDelete) {
    for (const ClauseId id : step.ids) writer_->Delete(id, {});
    return;
  }
  written_literals_.clear();
  for (const LineralView literal : step.clause) {
    const auto variable = static_cast<int32_t>(literal.variables[0]);
    written_literals_.push_back(literal.negated ? -variable : variable);
  }
  written_hints_.assign(step.ids.begin(), step.ids.end());
  for (const size_t index : step.candidates) written_hints_[index] *= -1;
  writer_->Add(step.id, written_literals_, written_hints_);
}

}  // namespace xnfkit::check::drat
