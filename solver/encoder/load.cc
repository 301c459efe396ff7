#include "solver/encoder/load.h"

#include <algorithm>
#include <utility>

#include "common/log.h"
#include "common/text.h"
#include "solver/encoder/encoder.h"

namespace xnfkit::solver {

absl::StatusOr<LoadedProblem> LoadProblem(const std::string& path, const ProblemOptions& reading,
                                          const Options& options) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblemFile(path, reading));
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

absl::Status TestModel(const PolynomialSystem& system, std::span<const Variable> true_variables) {
  const auto is_true = [&](Variable variable) {
    return std::ranges::binary_search(true_variables, variable);
  };
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    bool value = false;
    for (const MonomialView monomial : system.polynomials[index]) {
      value ^= std::ranges::all_of(monomial, is_true);
    }
    if (value) {
      return absl::InternalError(
          Concat("internal error: the model does not make polynomial ", index + 1, " zero"));
    }
  }
  return absl::OkStatus();
}

}  // namespace xnfkit::solver
