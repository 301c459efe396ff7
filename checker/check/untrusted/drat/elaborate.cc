// A proof about a cube comes in two kinds. One refutes the formula with the cube's literals as unit
// clauses. The other derives the cube's negation from the formula alone, or refutes that outright.
// Nothing in the file tells them apart, so the first reading is tried and then the second.
#include "checker/check/untrusted/drat/elaborate.h"

#include <optional>
#include <utility>

#include "checker/check/untrusted/drat/recorded_steps.h"
#include "checker/check/untrusted/drat/search.h"
#include "formats/linerals.h"

namespace xnfkit::check::drat {
namespace {

// The second reading. Its wrong step may be right in the first, so it is not reported as it is.
class SecondReading final : public StepSource {
 public:
  // Without `first`, no cube's units have been tried.
  SecondReading(std::unique_ptr<StepSource> steps, std::optional<Rejection> first)
      : StepSource(steps->rules()), steps_(std::move(steps)), first_(std::move(first)) {}

  Checked<bool> Next(ProofStep& step) override {
    Checked<bool> has_step = steps_->Next(step);
    if (has_step.ok() || !has_step.status().Is(Outcome::kWrongStep)) return has_step;
    if (first_) return *first_;
    Rejection rejection = *has_step.status().rejection();
    rejection.message +=
        "; if the proof was made with one cube as unit clauses, name that cube with --only";
    return rejection;
  }

 private:
  const std::unique_ptr<StepSource> steps_;
  const std::optional<Rejection> first_;
};

// DRAT can say nothing of a sum.
ClauseList WithUnits(ClauseList formula, ClauseView negated_cube) {
  for (const LineralView lineral : negated_cube) {
    if (lineral.variables.size() == 1) formula.Add(ClauseOf({NegationOf(lineral)}));
  }
  return formula;
}

// Steps that the kernel has seen cannot be taken back, so a search without it goes first.
Checked<std::unique_ptr<StepSource>> SearchForwardIfRight(const Task& task, RecordedSteps& steps) {
  Task trial = task;
  trial.lrat_output = nullptr;
  {
    XNF_ASSIGN_OR_RETURN(const std::unique_ptr<StepSource> found, SearchForward(trial));
    ProofStep step;
    for (bool has_step = true; has_step;) {
      XNF_ASSIGN_OR_RETURN(has_step, found->Next(step));
    }
  }
  XNF_RETURN_IF_ERROR(steps.Rewind());
  return SearchForward(task);
}

}  // namespace

Checked<std::unique_ptr<StepSource>> Elaborate(const ClauseList& formula, const Goals& goals,
                                               Input& proof, ProofFormat format,
                                               const Options& options, Statistics& statistics) {
  Task plain{.formula = formula,
             .cube_size = 0,
             .proof = proof,
             .reader = MakeDratReader(proof, format),
             .strict = options.strict,
             .lrat_output = options.lrat_output,
             .statistics = statistics};
  if (!goals.has_variables()) return options.forward ? SearchForward(plain) : SearchBackward(plain);

  std::optional<Rejection> rejection;
  const bool is_one_cube = goals.size() == 1;
  if (is_one_cube || !options.forward) {
    const auto steps = std::make_shared<RecordedSteps>(plain.reader);
    plain.reader = steps;
    const ClauseList extended = WithUnits(formula, is_one_cube ? goals[0] : ClauseView());
    const Task task{.formula = extended,
                    .cube_size = extended.size() - formula.size(),
                    .proof = proof,
                    .reader = steps,
                    .strict = options.strict,
                    .lrat_output = options.lrat_output,
                    .statistics = statistics};
    auto first = options.forward ? SearchForwardIfRight(task, *steps) : SearchBackward(task);
    if (first.ok() || !first.status().rejection()) return first;
    if (is_one_cube) rejection = first.status().rejection();
    XNF_RETURN_IF_ERROR(steps->Rewind());
  }
  XNF_ASSIGN_OR_RETURN(std::unique_ptr<StepSource> second, SearchForward(plain));
  return {std::make_unique<SecondReading>(std::move(second), std::move(rejection))};
}

}  // namespace xnfkit::check::drat
