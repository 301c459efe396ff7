// What KNF and WCNF have beyond clauses: k lines, and the weights that start clauses.
#pragma once

#include <optional>

#include "formats/dimacs_header.h"
#include "formats/formula_scanner.h"
#include "formats/weights.h"

namespace xnfkit {

class WeightReader {
 public:
  WeightReader(FormulaScanner& scanner, const DimacsHeader& header)
      : scanner_(scanner), header_(header) {}

  // After the "k" at `line_start`.
  bool ReadBound(const Position& line_start, Bound& bound);
  // What starts a clause of WCNF, or follows its "x". A hard clause leaves `soft_weight` empty.
  bool ReadClauseWeight(std::optional<Weight>& soft_weight);

 private:
  bool ReadWeight(std::string_view what, Weight& weight);
  bool AddToTotal(Weight weight, const Position& start, std::string_view what, Weight& total);

  FormulaScanner& scanner_;
  const DimacsHeader& header_;
  Weight soft_total_ = 0;
};

}  // namespace xnfkit
