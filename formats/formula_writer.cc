#include "formats/formula_writer.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_split.h"
#include "common/text.h"
#include "formats/encoding.h"

namespace xnfkit {
namespace {

// Constants are spelled with variable 1.
void CountVariableOfConstants(ClauseView linerals, Variable& variable_count) {
  for (const LineralView lineral : linerals) {
    if (lineral.variables.empty()) variable_count = std::max<Variable>(variable_count, 1);
  }
}

Variable CountWrittenVariables(const Formula& formula) {
  Variable count = formula.summary.variable_count;
  if (count > 0) return count;
  for (size_t i = 0; i < formula.clauses.size(); ++i)
    CountVariableOfConstants(formula.clauses[i], count);
  for (const Bound& bound : formula.bounds) CountVariableOfConstants(bound.linerals, count);
  for (size_t i = 0; formula.objective && i < formula.objective->clauses.size(); ++i) {
    CountVariableOfConstants(formula.objective->clauses[i], count);
  }
  return count;
}

// With a header, since a formula may have no hard clause, or variables that do not occur.
void WriteWcnf(Output& output, const Formula& formula, const Objective& objective) {
  const Weight top = std::reduce(objective.weights.begin(), objective.weights.end(), Weight{1});
  output.Write(Concat("p wcnf ", CountWrittenVariables(formula), " ",
                      formula.clauses.size() + objective.clauses.size() + formula.bounds.size(),
                      " ", top, "\n"));
  for (size_t i = 0; i < formula.clauses.size(); ++i) {
    WriteDecimal(output, top, ' ');
    WriteClause(output, formula.clauses[i]);
  }
  for (size_t i = 0; i < objective.clauses.size(); ++i) {
    WriteDecimal(output, objective.weights[i], ' ');
    WriteClause(output, objective.clauses[i]);
  }
}

}  // namespace

void WriteComment(Output& output, std::string_view text) {
  for (const absl::string_view line : absl::StrSplit(ToAbsl(text), absl::ByAnyChar("\r\n"))) {
    output.Write(Concat(line.empty() ? "c" : "c ", line, "\n"));
  }
}

void WriteHeader(Output& output, FormulaHeader header, Variable variable_count,
                 uint64_t clause_count) {
  output.Write(header == FormulaHeader::kCnf   ? "p cnf "
               : header == FormulaHeader::kXnf ? "p xnf "
                                               : "p knf ");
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

void WriteBound(Output& output, const Bound& bound) {
  output.Write("k ");
  WriteDecimal(output, bound.at_least, ' ');
  auto weight = bound.weights.begin();
  for (const LineralView lineral : bound.linerals) {
    if (*weight != 1) WriteDecimal(output, *weight, '*');
    ++weight;
    WriteTextLineral(output, lineral);
  }
  WriteDecimal(output, 0, '\n');
}

void WriteFormula(Output& output, Variable variable_count, const ClauseList& clauses) {
  FormulaHeader header = FormulaHeader::kCnf;
  for (size_t i = 0; i < clauses.size(); ++i) {
    for (const LineralView lineral : clauses[i]) {
      if (lineral.variables.size() != 1) header = FormulaHeader::kXnf;
    }
    CountVariableOfConstants(clauses[i], variable_count);
  }
  WriteHeader(output, header, variable_count, clauses.size());
  for (size_t i = 0; i < clauses.size(); ++i) WriteClause(output, clauses[i]);
}

void WriteFormula(Output& output, const Formula& formula) {
  if (formula.objective) {
    WriteWcnf(output, formula, *formula.objective);
  } else if (formula.bounds.empty()) {
    WriteFormula(output, formula.summary.variable_count, formula.clauses);
  } else {
    WriteHeader(output, FormulaHeader::kKnf, CountWrittenVariables(formula),
                formula.clauses.size() + formula.bounds.size());
    for (size_t i = 0; i < formula.clauses.size(); ++i) WriteClause(output, formula.clauses[i]);
  }
  for (const Bound& bound : formula.bounds) WriteBound(output, bound);
}

}  // namespace xnfkit
