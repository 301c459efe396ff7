#include "checker/check/problem.h"

#include <utility>

#include "checker/check/systems/check_encoding.h"
#include "common/log.h"
#include "common/text.h"
#include "formats/trace.h"

namespace xnfkit::check {
namespace {

absl::Status NoEncodingError(const std::string& proof_name) {
  return MalformedError(proof_name,
                        "this proof has no encoding, which ties a proof to a polynomial system; "
                        "check it against the formula that it was made for, or give --encoding");
}

}  // namespace

absl::StatusOr<Problem> ReadCheckedProblem(Input& input, const Options& options,
                                           Statistics& statistics, const ClauseVisitor& on_clause) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblem(input, {.strict = options.strict,
                                                            .spelling = options.spelling,
                                                            .on_clause = on_clause}));
  if (const auto* formula = std::get_if<Formula>(&problem)) {
    statistics.variables = formula->summary.variable_count;
    statistics.input_clauses = statistics.peak_live_clauses = formula->clauses.size();
    if (options.encoding == nullptr) return problem;
    return MalformedError(input.name(), "--encoding needs a polynomial system, not a formula");
  }
  const auto& system = std::get<PolynomialSystem>(problem);
  LogInfo("system: {}", Describe(system));
  statistics.variables = system.variable_count();
  statistics.spelling = system.spelling;
  statistics.polynomials = system.polynomials.size();
  for (const Lineral& lineral : options.assumptions) {
    if (lineral.variables.empty() || lineral.variables.back() <= system.variable_count()) continue;
    return MalformedError(input.name(),
                          Concat("--assume names variable ", lineral.variables.back(),
                                 ", but the system has only ", system.variable_count()));
  }
  return problem;
}

bool IsTrace(Input& proof) { return proof.Peek(kTraceMagic.size()).starts_with(kTraceMagic); }

absl::StatusOr<std::unique_ptr<ProofReader>> OpenAsTrace(Input& proof) {
  if (IsTrace(proof)) return OpenTrace(proof, /*keep_packed=*/true);
  XNF_RETURN_IF_ERROR(proof.status());
  if (proof.Peek().empty()) return CutOffError(proof.name(), "the proof is empty");
  return NoEncodingError(proof.name());
}

absl::StatusOr<Formula> EncodedFormula(const PolynomialSystem& system, ProofReader& trace,
                                       const std::string& trace_name) {
  const std::optional<SystemEncoding> encoding = trace.TakeEncoding();
  if (!encoding) return NoEncodingError(trace_name);
  XNF_RETURN_IF_ERROR(CheckEncoding(system, *encoding, trace_name));
  return FormulaOf(*encoding);
}

absl::StatusOr<Formula> ClausesOf(Problem problem, const Options& options) {
  if (auto* formula = std::get_if<Formula>(&problem)) return std::move(*formula);
  if (options.encoding == nullptr) {
    return absl::UnimplementedError(
        "xnf-check: with a polynomial system this needs --encoding; see --help");
  }
  XNF_ASSIGN_OR_RETURN(const auto trace, OpenAsTrace(*options.encoding));
  return EncodedFormula(std::get<PolynomialSystem>(problem), *trace, options.encoding->name());
}

}  // namespace xnfkit::check
