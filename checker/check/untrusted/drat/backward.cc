// The backward check. One pass applies the proof unchecked and records each change. The next undoes
// the changes, last to first, and finds hints for the clauses that a later step has used. The
// kernel then gets those steps, first to last.
#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "checker/check/untrusted/drat/proof_pass.h"
#include "checker/check/untrusted/drat/record_stack.h"
#include "checker/check/untrusted/drat/search.h"
#include "common/log.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit::check::drat {
namespace {

constexpr uint32_t kClausesPerProgressLine = 1024;

// The top record of a change in the history starts with one of these.
enum Change : uint32_t {
  // Then its first literal, and its place: three numbers, each in two halves.
  kLemma,
  // Then the number of its source.
  kDerived,
  // Then the clause's number. Its literals are the record below.
  kDeleted,
};

void MakeLemmaRecord(Literal first, const StepPlace& place, std::vector<uint32_t>& record) {
  record = {kLemma, first, static_cast<uint32_t>(place.number),
            static_cast<uint32_t>(place.number >> 32)};
  AppendPosition(place.position, record);
}

StepPlace PlaceIn(std::span<const uint32_t> record) {
  return {record[2] | uint64_t{record[3]} << 32, PositionIn(record.subspan(4))};
}

// The steps for the kernel, with the first on top.
class StepStack final : public LratSteps {
 public:
  explicit StepStack(const Task& task) : LratSteps(task) {}

  void Push(const HintedStep& step) {
    records_.Push({&step.number, 1});
    records_.Push(step.literals);
    records_.Push(step.hints);
    records_.Push(step.candidates);
    records_.Push(step.deleted);
  }

 private:
  Checked<bool> NextHinted(HintedStep& step) override {
    if (records_.empty()) return false;
    for (auto* record : {&step.deleted, &step.candidates, &step.hints, &step.literals, &number_}) {
      XNF_RETURN_IF_ERROR(records_.Pop(*record));
    }
    step.number = number_[0];
    return true;
  }

  RecordStack records_;
  std::vector<uint32_t> number_;
};

class BackwardCheck final : private ProofPass {
 public:
  BackwardCheck(const Task& task, StepStack& steps)
      : ProofPass(task, ClauseState::kUnused), steps_(steps) {}

  Objection Run(const ClauseList& formula) {
    database().Load(formula);
    for (bool has_more = true; has_more;) {
      XNF_ASSIGN_OR_RETURN(has_more, Advance());
    }
    database().EndDeletions();
    number_ = database().last_number();
    while (!history_.empty()) {
      XNF_RETURN_IF_OBJECTION(UndoChange());
      if (StopRequested()) return StoppedError();
    }
    assert(number_ == formula.size());
    DescribeUnusedInputs(step_);
    steps_.Push(step_);
    return {};
  }

 private:
  Objection OnLemma(Database::Imported& lemma, const StepPlace& place) override {
    MakeLemmaRecord(lemma.literals.front(), place, record_);
    history_.Push(record_);
    return {};
  }

  void OnDerived(ClauseRef /*clause*/, ClauseRef source) override {
    history_.Push(std::array<uint32_t, 2>{kDerived, propagator()[source].number()});
  }

  void OnDelete(ClauseRef clause) override {
    history_.Push(propagator()[clause].literals());
    history_.Push(std::array<uint32_t, 2>{kDeleted, propagator()[clause].number()});
  }

  void OnEmptyClause() override {
    finder().JustifyBy({}, database().conflict());
    Describe(database().last_number() + 1, {}, step_);
    MarkHints();
    // A proof ends with its empty clause.
    step_.deleted.clear();
    steps_.Push(step_);
  }

  Objection UndoChange() {
    XNF_RETURN_IF_ERROR(history_.Pop(record_));
    if (record_[0] == kDeleted) {
      XNF_RETURN_IF_ERROR(history_.Pop(literals_));
      propagator().Add(record_[1], literals_, ClauseState::kUnused);
    } else {
      XNF_RETURN_IF_OBJECTION(UndoAddition());
      if (--number_ % kClausesPerProgressLine == 0) {
        ShowProgress(
            Concat("c ", checked_lemmas(), " lemmas checked, ", number_, " clauses to go back"));
      }
    }
    return {};
  }

  Objection UndoAddition() {
    const ClauseRef ref = propagator().Find(number_);
    const StoredClause clause = propagator()[ref];
    const bool is_used = clause.state() == ClauseState::kCore;
    if (database().IsReason(ref)) RetractFrom(clause.literals()[0]);
    propagator().Remove(ref);
    if (is_used) {
      XNF_RETURN_IF_OBJECTION(FindHints(clause.literals()));
      Describe(number_, clause.literals(), step_);
      MarkHints();
      steps_.Push(step_);
    }
    propagator().CollectGarbageIfDue();
    return {};
  }

  void RetractFrom(Literal literal) {
    assert(propagator().trail().back() == literal);
    propagator().BacktrackTo(propagator().PositionOf(literal));
  }

  Objection FindHints(std::span<Literal> literals) {
    if (record_[0] == kDerived) {
      finder().JustifyBy(literals, propagator().Find(record_[1]));
      return {};
    }
    std::swap(literals.front(), *std::ranges::find(literals, record_[1]));
    return Justify(literals, PlaceIn(record_));
  }

  // The first use that this pass meets is the last one in the proof.
  void MarkHints() {
    for (const ClauseRef ref : finder().hints().clauses) {
      if (propagator()[ref].state() == ClauseState::kCore) continue;
      propagator().MarkCore(ref);
      step_.deleted.push_back(propagator()[ref].number());
    }
  }

  StepStack& steps_;
  RecordStack history_;
  // That of the last clause whose addition has not been undone.
  ClauseNumber number_ = 0;
  std::vector<uint32_t> record_;
  std::vector<Literal> literals_;
  HintedStep step_;
};

}  // namespace

Checked<std::unique_ptr<StepSource>> SearchBackward(const Task& task) {
  auto steps = std::make_unique<StepStack>(task);
  XNF_RETURN_IF_OBJECTION(BackwardCheck(task, *steps).Run(task.formula));
  return {std::move(steps)};
}

}  // namespace xnfkit::check::drat
