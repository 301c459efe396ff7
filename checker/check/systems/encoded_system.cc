#include "checker/check/systems/encoded_system.h"

#include <utility>

#include "checker/check/systems/check_encoding.h"
#include "checker/check/untrusted.h"
#include "common/log.h"
#include "common/text.h"

namespace xnfkit::check {

absl::Status AdmitSystem(const PolynomialSystem& system, const std::string& name,
                         const Options& options, Statistics& statistics) {
  LogInfo("system: {}", Describe(system));
  statistics.variables = system.variable_count();
  statistics.spelling = system.spelling;
  statistics.polynomials = system.polynomials.size();
  for (const Lineral& lineral : options.assumptions) {
    if (lineral.variables.empty() || lineral.variables.back() <= system.variable_count()) continue;
    return MalformedError(name, Concat("--assume names variable ", lineral.variables.back(),
                                       ", but the system has only ", system.variable_count()));
  }
  return absl::OkStatus();
}

Checked<Premises> OpenEncoded(const PolynomialSystem& system, Input& trace, const Options& options,
                              Statistics& statistics) {
  SystemEncoding encoding;
  XNF_ASSIGN_OR_RETURN(auto steps,
                       untrusted::OpenTraceSteps(trace, options, statistics, &encoding));
  XNF_RETURN_IF_OBJECTION(CheckEncoding(system, encoding, trace.name()));
  statistics.input_clauses = encoding.clauses.size();
  return Premises{FormulaOf(encoding), std::move(steps), encoding.variable_count()};
}

}  // namespace xnfkit::check
