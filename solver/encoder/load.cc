#include "solver/encoder/load.h"

#include <algorithm>
#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "solver/encoder/encoder.h"

namespace xnfkit::solver {

absl::StatusOr<LoadedProblem> LoadProblem(const std::string& path, const ProblemOptions& reading,
                                          const Options& options) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  return LoadProblem(*input, reading, options);
}

absl::StatusOr<LoadedProblem> LoadProblem(Input& input, const ProblemOptions& reading,
                                          const Options& options) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblem(input, reading));
  if (Formula* formula = std::get_if<Formula>(&problem)) {
    return LoadedProblem{.formula = std::move(*formula), .source = nullptr};
  }
  auto source = std::make_shared<EncodedSystem>();
  source->system = std::get<PolynomialSystem>(std::move(problem));
  LogInfo(Describe(source->system));
  XNF_ASSIGN_OR_RETURN(source->encoding, encoder::Encode(source->system, options));
  LogInfo("encoded with {} products in {} clauses", source->encoding.products.size(),
          source->encoding.clauses.size());
  Formula formula = FormulaOf(source->encoding);
  formula.summary.projection = source->system.projection;
  formula.summary.projection_is_show = source->system.projection.has_value();
  return LoadedProblem{.formula = std::move(formula), .source = std::move(source)};
}

void WarnOfUnusedVariables(const LoadedProblem& problem, std::string_view file) {
  if (problem.source == nullptr || problem.source->system.projection) return;
  const PolynomialSystem& system = problem.source->system;
  const std::vector<Variable> occurring = OccurringVariables(system);
  if (occurring.size() == system.variable_count()) return;
  Variable first = 1;
  while (first <= occurring.size() && occurring[first - 1] == first) ++first;
  const bool can_project = system.spelling != Spelling::kMagma && system.spelling != Spelling::kMq;
  LogWarning(
      "{}: warning: {} of the {} variables never occur (the first is {}), and each doubles the "
      "number of solutions; to leave them out, {}",
      file, system.variable_count() - occurring.size(), system.variable_count(),
      system.names[first],
      can_project ? "add a line 'c p show' with the others" : "declare only the others");
}

absl::Status TestModel(const PolynomialSystem& system, std::span<const Variable> true_variables) {
  return TestModel(system, [&](Variable variable) {
    return std::ranges::binary_search(true_variables, variable);
  });
}

absl::Status TestModel(const PolynomialSystem& system,
                       const std::function<bool(Variable)>& is_true) {
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    bool value = false;
    for (const MonomialView monomial : system.polynomials[index]) {
      value ^= std::ranges::all_of(monomial, std::cref(is_true));
    }
    if (value) {
      return absl::InternalError(
          Concat("internal error: the model does not make polynomial ", index + 1, " zero"));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::solver
