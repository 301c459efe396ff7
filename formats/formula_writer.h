// Writes formulas, a clause to a line.
#pragma once

#include <cstdint>
#include <string_view>

#include "common/output.h"
#include "formats/clause.h"
#include "formats/formula.h"

namespace xnfkit {

enum class FormulaHeader { kCnf, kXnf, kKnf };

void WriteComment(Output& output, std::string_view text);
void WriteHeader(Output& output, FormulaHeader header, Variable variable_count,
                 uint64_t clause_count);
void WriteClause(Output& output, ClauseView clause);
// CryptoMiniSat's x line, which says that `lineral` is true.
void WriteXorLine(Output& output, LineralView lineral);
// A k line.
void WriteBound(Output& output, const Bound& bound);

// Header and clauses: "p cnf" if every lineral is a literal, else "p xnf".
void WriteFormula(Output& output, Variable variable_count, const ClauseList& clauses);
// The same, but WCNF if the formula has an objective, or else KNF if it has bounds. It reads back
// with the same clauses, ids, bounds and objective. The projection is left out.
void WriteFormula(Output& output, const Formula& formula);

}  // namespace xnfkit
