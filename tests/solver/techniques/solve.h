// Solves a formula, and has every step of its trace checked strictly.
#pragma once

#include <memory>
#include <string>

#include "checker/check/check.h"
#include "gmock/gmock.h"
#include "solver/driver/solver.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {

struct Solved {
  Outcome outcome = Outcome::kUnknown;
  Statistics statistics;
};

inline Solved SolveAndCheck(const ClauseList& clauses, Variable variable_count,
                            const Options& options = {}, uint64_t conflicts = UINT64_MAX) {
  RecordedProof proof(ProofFormat::kTrace);
  Solver solver(options, std::make_shared<ClauseList>(clauses), &proof.writer());
  const Solved solved{solver.Solve({}, {.conflicts = conflicts, .interrupted = {}}).value(),
                      solver.statistics()};
  const std::string text = FormulaText(clauses, variable_count);
  const check::Report report =
      check::CheckProof(*Input::FromBytes("formula", text),
                        *Input::FromBytes("proof", proof.Finish()), {.strict = true, .format = {}})
          .value();
  const bool is_refuted = solved.outcome == Outcome::kUnsatisfiable;
  EXPECT_EQ(report.outcome, is_refuted ? check::Outcome::kVerified : check::Outcome::kNoEmptyClause)
      << report.message << "\n"
      << text.substr(0, 2000);
  return solved;
}

inline Solved SolveAndCheck(const std::string& text, const Options& options = {}) {
  const Formula formula = testing::ParseFormula(text);
  return SolveAndCheck(formula.clauses, formula.summary.variable_count, options);
}

}  // namespace xnfkit::solver
