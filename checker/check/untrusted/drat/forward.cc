// The forward check: every lemma gets its hints as it is read. All clauses but tautologies count as
// core, so the kernel sees them all, and they are all RAT candidates.
#include <deque>
#include <utility>

#include "checker/check/untrusted/drat/proof_pass.h"
#include "checker/check/untrusted/drat/search.h"
#include "common/stop.h"

namespace xnfkit::check::drat {
namespace {

class ForwardCheck final : public LratSteps, private ProofPass {
 public:
  explicit ForwardCheck(const Task& task) : LratSteps(task), ProofPass(task, ClauseState::kCore) {}

  absl::Status Load(const ClauseList& formula) {
    database().Load(formula);
    if (StopRequested()) return StoppedError();
    DescribeUnusedInputs(queue_.emplace_back());
    return absl::OkStatus();
  }

 private:
  Checked<bool> NextHinted(HintedStep& step) override {
    while (queue_.empty() && has_more_) {
      XNF_ASSIGN_OR_RETURN(has_more_, Advance());
    }
    if (queue_.empty()) return false;
    step = std::move(queue_.front());
    queue_.pop_front();
    return true;
  }

  Objection OnLemma(Database::Imported& lemma, const StepPlace& place) override {
    if (lemma.is_tautology) {
      ++checked_lemmas();
      return {};
    }
    XNF_RETURN_IF_OBJECTION(Justify(lemma.literals, place));
    Describe(database().last_number() + 1, lemma.literals, queue_.emplace_back());
    return {};
  }

  void OnDerived(ClauseRef clause, ClauseRef source) override {
    const StoredClause derived = propagator()[clause];
    finder().JustifyBy(derived.literals(), source);
    Describe(derived.number(), derived.literals(), queue_.emplace_back());
  }

  void OnDelete(ClauseRef clause) override {
    const StoredClause deleted = propagator()[clause];
    if (deleted.state() == ClauseState::kCore) queue_.emplace_back().deleted = {deleted.number()};
  }

  void OnEmptyClause() override {
    finder().JustifyBy({}, database().conflict());
    Describe(database().last_number() + 1, {}, queue_.emplace_back());
  }

  std::deque<HintedStep> queue_;
  bool has_more_ = true;
};

}  // namespace

Checked<std::unique_ptr<StepSource>> SearchForward(const Task& task) {
  auto check = std::make_unique<ForwardCheck>(task);
  XNF_RETURN_IF_ERROR(check->Load(task.formula));
  return {std::move(check)};
}

}  // namespace xnfkit::check::drat
