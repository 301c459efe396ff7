// Solves a formula, and has every step of its trace checked strictly.
#pragma once

#include <memory>
#include <string>

#include "checker/check/check.h"
#include "gmock/gmock.h"
#include "solver/driver/solver.h"
#include "solver/simplify/simplifier.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {

// For the tests of what a problem holds before any search.
struct SimplifiedProblem {
  explicit SimplifiedProblem(const ClauseList& clauses, const Options& options = {})
      : context(options) {
    context.proof.TakeIds(clauses.size());
    problem.AddInput(clauses);
    EXPECT_EQ(simplifier.Simplify(), Outcome::kUnknown);
  }

  Context context;
  ProblemModel problem;
  Simplifier simplifier{context, problem};
};

inline void ExpectTraceIsRight(const ClauseList& clauses, Variable variable_count,
                               const std::string& trace, bool is_refutation) {
  const std::string text = FormulaText(clauses, variable_count);
  const check::Report report =
      check::CheckProof(*Input::FromBytes("formula", text), *Input::FromBytes("proof", trace),
                        {.strict = true, .format = {}})
          .value();
  EXPECT_EQ(report.outcome,
            is_refutation ? check::Outcome::kVerified : check::Outcome::kNoEmptyClause)
      << report.message << "\n"
      << text.substr(0, 2000);
}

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
  ExpectTraceIsRight(clauses, variable_count, proof.Finish(),
                     solved.outcome == Outcome::kUnsatisfiable);
  return solved;
}

inline Solved SolveAndCheck(const std::string& text, const Options& options = {}) {
  const Formula formula = testing::ParseFormula(text);
  return SolveAndCheck(formula.clauses, formula.summary.variable_count, options);
}

}  // namespace xnfkit::solver
