#include "checker/check/problem.h"

#include <utility>

#include "checker/check/systems/encoded_system.h"
#include "common/text.h"
#include "formats/assumptions.h"

namespace xnfkit::check {

absl::StatusOr<Problem> ReadCheckedProblem(Input& input, Options& options, Statistics& statistics,
                                           const ClauseVisitor& on_clause) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblem(input, {.strict = options.strict,
                                                            .spelling = options.spelling,
                                                            .on_clause = on_clause,
                                                            .takes_weights = true}));
  const auto* system = std::get_if<PolynomialSystem>(&problem);
  if (!options.named_assumptions.empty()) {
    XNF_ASSIGN_OR_RETURN(options.assumptions, ParseAssumptions(options.named_assumptions,
                                                               system ? &system->names : nullptr));
  }
  if (system != nullptr) {
    XNF_RETURN_IF_ERROR(AdmitSystem(*system, input.name(), options, statistics));
    return problem;
  }
  const auto& formula = std::get<Formula>(problem);
  statistics.variables = formula.summary.variable_count;
  statistics.input_clauses = statistics.peak_live_clauses = formula.clauses.size();
  statistics.bounds = formula.bounds.size();
  if (formula.objective) statistics.soft_clauses = formula.objective->clauses.size();
  if (options.encoding == nullptr) return problem;
  return MalformedError(input.name(), "--encoding needs a polynomial system, not a formula");
}

absl::Status RefuseObjective(const Problem& problem, const std::string& name, const char* flag) {
  const auto* formula = std::get_if<Formula>(&problem);
  if (formula == nullptr || !formula->objective) return absl::OkStatus();
  return MalformedError(name, Concat(flag,
                                     " says nothing about costs, and this formula has an "
                                     "objective; leave out its soft clauses, or check an "
                                     "optimum with a PROOF and --model"));
}

Checked<Premises> ClausesOf(Problem problem, const Options& options) {
  if (auto* formula = std::get_if<Formula>(&problem)) return Premises{std::move(*formula)};
  if (options.encoding == nullptr) {
    return absl::UnimplementedError(
        "xnf-check: with a polynomial system this needs --encoding; see --help");
  }
  Statistics unwanted;
  XNF_ASSIGN_OR_RETURN(Premises premises, OpenEncoded(std::get<PolynomialSystem>(problem),
                                                      *options.encoding, {}, unwanted));
  premises.steps = nullptr;
  return premises;
}

Checked<Premises> PremisesOf(Problem problem, Input& proof, const Options& options,
                             Statistics& statistics) {
  const auto* system = std::get_if<PolynomialSystem>(&problem);
  if (system != nullptr && options.encoding == nullptr) {
    return OpenEncoded(*system, proof, options, statistics);
  }
  XNF_ASSIGN_OR_RETURN(Premises premises, ClausesOf(std::move(problem), options));
  statistics.input_clauses = premises.formula.clauses.size();
  return premises;
}

}  // namespace xnfkit::check
