#include "checker/trim/gate_encoding.h"

#include <algorithm>
#include <cstdlib>

#include "checker/trim/projection.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/formula_writer.h"

namespace xnfkit::trim {
namespace {

void EncodeClause(ClauseView clause, Gates& gates, Clause& encoded) {
  encoded.clear();
  for (const LineralView lineral : clause) {
    if (!lineral.variables.empty()) {
      encoded.AddLiteral(gates[gates.Of(lineral.variables)].variable, lineral.negated);
    } else if (lineral.negated) {
      encoded.AddLiteral(1, false);
      encoded.AddLiteral(1, true);
    }
  }
}

}  // namespace

absl::StatusOr<GateEncoding> DefineInputGates(const Formula& formula) {
  GateEncoding encoding;
  encoding.variable_count = formula.summary.variable_count;
  encoding.clause_count = formula.clauses.size();
  Gates& gates = encoding.gates;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    if (StopRequested()) return StoppedError();
    for (const LineralView lineral : formula.clauses[index]) {
      if (lineral.variables.size() > 1) gates.Of(lineral.variables);
      if (lineral.variables.empty() && lineral.negated) {
        encoding.variable_count = std::max<Variable>(encoding.variable_count, 1);
      }
    }
  }
  for (Node node = Next(kNoNode); node < gates.end(); node = Next(node)) {
    if (gates[node].size == 1) continue;
    if (encoding.variable_count == kMaxVariable) return OutOfVariablesError();
    gates[node].variable = ++encoding.variable_count;
    gates[node].definition = encoding.clause_count + 1;
    encoding.clause_count += 4;
  }
  return encoding;
}

absl::Status WriteGateEncoding(const Formula& formula, Output& output) {
  XNF_ASSIGN_OR_RETURN(GateEncoding encoding, DefineInputGates(formula));
  Gates& gates = encoding.gates;
  WriteHeader(output, FormulaHeader::kCnf, encoding.variable_count, encoding.clause_count);
  WriteProjection(formula.summary, output);
  Clause encoded;
  for (size_t index = 0; index < formula.clauses.size(); ++index) {
    if (StopRequested()) return StoppedError();
    EncodeClause(formula.clauses[index], gates, encoded);
    WriteClause(output, encoded);
  }
  for (Node node = Next(kNoNode); node < gates.end(); node = Next(node)) {
    if (StopRequested()) return StoppedError();
    if (gates[node].size == 1) continue;
    for (int index = 0; index < 4; ++index) {
      encoded.clear();
      for (const int32_t literal : gates.DefiningClause(node, index)) {
        encoded.AddLiteral(static_cast<Variable>(std::abs(literal)), literal < 0);
      }
      WriteClause(output, encoded);
    }
  }
  return output.status();
}

absl::Status OutOfVariablesError() {
  return LimitError("xnf-trim",
                    Concat("the output needs new variables past the limit of ", kMaxVariable));
}

}  // namespace xnfkit::trim
