#include "checker/trim/core.h"

#include <algorithm>

#include "common/stop.h"
#include "common/text.h"
#include "formats/encoding.h"
#include "formats/formula_writer.h"

namespace xnfkit::trim {
namespace {

void SortDistinct(std::vector<uint64_t>& numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

void NoteUse(const ExtendedPart& step, Core& core) {
  if (step.rule == ExtendedRule::kInput) core.bounds.push_back(step.FirstNumber());
  if (step.rule == ExtendedRule::kRelaxation) core.soft_clauses.push_back(step.FirstNumber());
  if (step.rule == ExtendedRule::kLimit) {
    core.least_limit = std::min(core.least_limit.value_or(UINT64_MAX), step.FirstNumber());
  }
}

// Returns the weight of a hard clause, in WCNF.
std::optional<Weight> WriteCoreHeader(const Formula& formula, const Core& core, Output& output) {
  const Variable variables = formula.summary.variable_count;
  const size_t count = core.clauses.size() + core.bounds.size() + core.soft_clauses.size();
  if (!formula.objective) {
    const FormulaHeader plain =
        formula.summary.plain_cnf ? FormulaHeader::kCnf : FormulaHeader::kXnf;
    WriteHeader(output, formula.bounds.empty() ? plain : FormulaHeader::kKnf, variables, count);
    return std::nullopt;
  }
  Weight top = 1;
  for (const uint64_t number : core.soft_clauses) top += formula.objective->weights[number - 1];
  if (core.least_limit)
    WriteComment(output,
                 Concat("the proof claims that no model costs less than ", *core.least_limit));
  output.Write(Concat("p wcnf ", variables, " ", count, " ", top, "\n"));
  return top;
}

}  // namespace

absl::StatusOr<Core> CoreOf(const Formula& formula, StepFile& proof) {
  Core core;
  for (StepNumber number{1}; proof.IsInput(number); number = Next(number)) {
    if (proof.LastUse(number) != kNoStep) core.clauses.push_back(Raw(number));
  }
  if (!formula.summary.has_weights || proof.kept().extended_steps == 0) return core;
  XNF_RETURN_IF_ERROR(proof.Read("finding the bounds", [&](const Step& step) {
    if (step.extended) NoteUse(*step.extended, core);
    return absl::OkStatus();
  }));
  // Without a limit, a relaxed clause constrains nothing. A limit prices every lone lineral.
  if (!core.least_limit) core.soft_clauses.clear();
  for (size_t index = 0; core.least_limit && index < formula.objective->clauses.size(); ++index) {
    if (formula.objective->clauses[index].CountLinerals() == 1) {
      core.soft_clauses.push_back(index + 1);
    }
  }
  SortDistinct(core.bounds);
  SortDistinct(core.soft_clauses);
  return core;
}

absl::Status WriteCore(const Formula& formula, const Core& core, Output& output) {
  const std::optional<Weight> top = WriteCoreHeader(formula, core, output);
  for (const ClauseId id : core.clauses) {
    if (StopRequested()) return StoppedError();
    WriteComment(output, Concat("id ", id));
    if (top) WriteDecimal(output, *top, ' ');
    WriteClause(output, formula.clauses[id - 1]);
  }
  for (const uint64_t number : core.bounds) {
    WriteComment(output, Concat("bound ", number));
    WriteBound(output, formula.bounds[number - 1]);
  }
  for (const uint64_t number : core.soft_clauses) {
    WriteComment(output, Concat("soft ", number));
    WriteDecimal(output, formula.objective->weights[number - 1], ' ');
    WriteClause(output, formula.objective->clauses[number - 1]);
  }
  return output.status();
}

}  // namespace xnfkit::trim
