#include "solver/cli/model_printer.h"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "common/log.h"
#include "common/text.h"
#include "formats/model.h"
#include "solver/core/variable_map.h"

namespace xnfkit::solver {
namespace {

void AppendWeightedVariables(const Formula& formula, std::vector<Variable>& variables) {
  ClauseList linerals = formula.objective ? formula.objective->clauses : ClauseList();
  for (const Bound& bound : formula.bounds) linerals.Add(bound.linerals);
  std::ranges::copy(OccurringVariables(linerals), std::back_inserter(variables));
}

}  // namespace

absl::StatusOr<std::vector<Variable>> ProjectedVariables(const Arguments& arguments,
                                                         const LoadedProblem& problem) {
  // The solver keeps tables for all variables that count.
  constexpr Variable kMaxEnumeratedVariables = 1 << 24;
  if (problem.formula.summary.projection) return *problem.formula.summary.projection;
  if (problem.user_variables() > kMaxEnumeratedVariables) {
    return LimitError(arguments.formula,
                      Concat("--solutions takes at most ", kMaxEnumeratedVariables,
                             " variables; name those that count on a 'c p show' line"));
  }
  std::vector<Variable> all(problem.user_variables());
  std::iota(all.begin(), all.end(), 1);
  return all;
}

absl::StatusOr<ModelPrinter> ModelPrinter::For(const Arguments& arguments,
                                               const LoadedProblem& problem) {
  ModelPrinter printer;
  printer.is_silent_ = arguments.no_model;
  printer.variable_count_ = problem.user_variables();
  printer.source_ = problem.source;
  const std::optional<std::vector<Variable>>& projection = problem.formula.summary.projection;
  std::vector<Variable> needed;
  if (arguments.assumptions) {
    for (const Lineral& lineral : *arguments.assumptions)
      needed.insert(needed.end(), lineral.variables.begin(), lineral.variables.end());
  }
  if (arguments.projected_model && projection) {
    printer.printed_ = *projection;
    printer.hides_values_ = true;
  } else if (arguments.partial_model) {
    std::ranges::copy(problem.source != nullptr ? xnfkit::OccurringVariables(problem.source->system)
                                                : OccurringVariables(problem.formula.clauses),
                      std::back_inserter(needed));
    AppendWeightedVariables(problem.formula, needed);
    // Listed models have to differ visibly.
    if (arguments.solutions) {
      XNF_ASSIGN_OR_RETURN(const std::vector<Variable> projected,
                           ProjectedVariables(arguments, problem));
      std::ranges::copy(projected, std::back_inserter(needed));
    }
    std::ranges::sort(needed);
    needed.erase(std::unique(needed.begin(), needed.end()), needed.end());
    printer.printed_ = std::move(needed);
  } else if (!needed.empty()) {
    printer.variable_count_ = std::max(printer.variable_count_, std::ranges::max(needed));
  }
  return printer;
}

absl::Status ModelPrinter::Test(std::span<const Variable> true_variables) const {
  return source_ == nullptr ? absl::OkStatus() : TestModel(source_->system, true_variables);
}

absl::Status ModelPrinter::Print(std::span<const Variable> true_variables) const {
  if (is_silent_) return absl::OkStatus();
  if (!printed_) {
    XNF_RETURN_IF_ERROR(PrintModel(variable_count_, true_variables));
    return source_ == nullptr ? absl::OkStatus()
                              : PrintModelByName(source_->system.names, true_variables);
  }
  XNF_RETURN_IF_ERROR(PrintPartialModel(*printed_, true_variables));
  if (source_ == nullptr) return absl::OkStatus();
  for (const Variable variable : *printed_) {
    PrintValueByName(source_->system.names, variable,
                     std::ranges::binary_search(true_variables, variable));
  }
  return absl::OkStatus();
}

void ModelPrinter::Write(std::span<const Variable> true_variables,
                         const std::function<void(std::string_view line)>& emit) const {
  if (printed_) {
    WritePartialModel(*printed_, true_variables, emit);
  } else {
    WriteModel(variable_count_, true_variables, emit);
  }
}

}  // namespace xnfkit::solver
