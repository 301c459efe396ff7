#include "formats/system_encoding.h"

#include <algorithm>

namespace xnfkit {

Formula FormulaOf(const SystemEncoding& encoding) {
  Formula formula = {.summary = {}, .clauses = encoding.clauses};
  FormulaSummary& summary = formula.summary;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    summary.fingerprint.Add(formula.clauses[index]);
    for (const LineralView lineral : formula.clauses[index]) {
      summary.plain_cnf &= lineral.variables.size() == 1;
      if (lineral.variables.empty()) continue;
      summary.max_variable = std::max(summary.max_variable, lineral.variables.back());
    }
  }
  summary.variable_count = std::max(encoding.variable_count(), summary.max_variable);
  return formula;
}

}  // namespace xnfkit
