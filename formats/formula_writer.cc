#include "formats/formula_writer.h"

#include <algorithm>

#include "absl/strings/str_split.h"
#include "common/text.h"
#include "formats/encoding.h"

namespace xnfkit {

void WriteComment(Output& output, std::string_view text) {
  for (const absl::string_view line : absl::StrSplit(ToAbsl(text), absl::ByAnyChar("\r\n"))) {
    output.Write(Concat(line.empty() ? "c" : "c ", line, "\n"));
  }
}

void WriteHeader(Output& output, FormulaHeader header, Variable variable_count,
                 uint64_t clause_count) {
  output.Write(header == FormulaHeader::kCnf ? "p cnf " : "p xnf ");
  WriteDecimal(output, variable_count, ' ');
  WriteDecimal(output, clause_count, '\n');
}

void WriteClause(Output& output, ClauseView clause) {
  for (const LineralView lineral : clause) WriteTextLineral(output, lineral);
  WriteDecimal(output, 0, '\n');
}

void WriteXorLine(Output& output, LineralView lineral) {
  WriteByte(output, 'x');
  if (lineral.variables.empty() && !lineral.negated) {
    WriteByte(output, ' ');
  } else {
    WriteTextLineral(output, lineral, ' ');
  }
  WriteDecimal(output, 0, '\n');
}

void WriteFormula(Output& output, Variable variable_count, const ClauseList& clauses) {
  FormulaHeader header = FormulaHeader::kCnf;
  for (size_t i = 0; i < clauses.size(); ++i) {
    for (const LineralView lineral : clauses[i]) {
      if (lineral.variables.size() != 1) header = FormulaHeader::kXnf;
      // Constants are spelled with variable 1.
      if (lineral.variables.empty()) variable_count = std::max<Variable>(variable_count, 1);
    }
  }
  WriteHeader(output, header, variable_count, clauses.size());
  for (size_t i = 0; i < clauses.size(); ++i) WriteClause(output, clauses[i]);
}

}  // namespace xnfkit
