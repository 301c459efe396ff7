// XNF, CNF, CNF-XOR, KNF and WCNF formulas, and how to read them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/input.h"
#include "formats/clause.h"
#include "formats/polynomial.h"
#include "formats/weights.h"

namespace xnfkit {

struct Formula;

// Tells a trace's formula from another one. It explains a rejection and never decides one.
struct FormulaFingerprint {
  uint64_t clause_count = 0;
  // Of the clauses as parsed, so that layout, comments and compression do not matter.
  uint64_t hash = 0;

  // Bounds and objective go in first, so that Add still gives that of the formula with one more
  // clause.
  static FormulaFingerprint Of(const Formula& formula);
  void Add(ClauseView clause);
  bool operator==(const FormulaFingerprint&) const = default;
};

struct FormulaSummary {
  // The header's count, or the largest variable if that is larger.
  Variable variable_count = 0;
  // The largest variable that occurs.
  Variable max_variable = 0;
  // No x line and no '+': a DIMACS reader sees the same clauses.
  bool plain_cnf = true;
  // It has bounds or an objective, which only an extended proof can use. It is then no plain CNF.
  bool has_weights = false;
  // From "c ind" and "c p show" lines; absent when there are none. Sorted, without repeats, and
  // at most `variable_count`.
  std::optional<std::vector<Variable>> projection;
  // One of those lines is "c p show".
  bool projection_is_show = false;
  FormulaFingerprint fingerprint;
};

struct Formula {
  FormulaSummary summary;
  // clauses[i] has id i + 1. Linerals keep their order, repeats and constants included.
  ClauseList clauses;
  // The k lines, in file order.
  std::vector<Bound> bounds = {};
  // Present for WCNF, even without a soft clause. `clauses` are then the hard ones.
  std::optional<Objective> objective = std::nullopt;
};

// What WDSat's ANF has beyond CNF-XOR.
struct WdsatTerms {
  // There was a T, a product or the header "p anf".
  bool found = false;
  Position header;
  // For each clause from the first x line on: the products in its sum, and where it starts.
  PolynomialList products;
  std::vector<Position> positions;
};

struct FormulaOptions {
  // Refuse, rather than warn of, a wrong clause count, a variable above the header's, a repeated
  // header or a projection that lists a variable twice.
  bool strict = false;
  // Gets those terms. If it is null they are errors.
  WdsatTerms* wdsat = nullptr;
  // The caller heeds bounds and objectives. Otherwise KNF and WCNF are refused.
  bool takes_weights = false;
};

// Sees each clause that has an id as it is read, with the place where it starts.
using ClauseVisitor = std::function<absl::Status(ClauseView, const Position&)>;
absl::StatusOr<Formula> ReadFormula(Input& input, const FormulaOptions& options = {},
                                    const ClauseVisitor& visit = nullptr);
absl::StatusOr<Formula> ReadFormulaFile(const std::string& path,
                                        const FormulaOptions& options = {});

// These two only guess, and are in foreign_files.cc.

// Whether the unread content starts with comments and a DIMACS header, or like WCNF that has none.
// Consumes nothing.
bool LooksLikeFormula(Input& input);
// Refuses a regular file that holds a formula or a system, as the place to write a proof.
absl::Status CheckNotFormula(const std::string& path);

}  // namespace xnfkit
