// Formulas with bounds and objectives, and a solver whose extended trace is checked strictly.
#pragma once

#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "checker/check/check.h"
#include "formats/linerals.h"
#include "formats/model.h"
#include "gmock/gmock.h"
#include "solver/driver/solver.h"
#include "tests/solver/formulas.h"

namespace xnfkit::solver {

inline Formula EmptyFormula(Variable variable_count) {
  Formula formula;
  formula.summary.variable_count = formula.summary.max_variable = variable_count;
  return formula;
}

inline std::vector<Lineral> FirstVariables(Variable count) {
  std::vector<Lineral> literals;
  for (Variable variable = 1; variable <= count; ++variable) literals.push_back({{variable}});
  return literals;
}

inline Bound AtMost(const std::vector<Lineral>& terms, Weight most) {
  Bound bound{{}, std::vector<Weight>(terms.size(), 1), terms.size() - most};
  for (const Lineral& term : terms) bound.linerals.Add(NegationOf(term));
  return bound;
}

inline Objective FewestOf(const std::vector<Lineral>& terms) {
  Objective objective{{}, std::vector<Weight>(terms.size(), 1)};
  for (const Lineral& term : terms) objective.clauses.Add(ClauseOf({NegationOf(term)}));
  return objective;
}

inline std::vector<bool> ValuesOf(uint32_t bits, Variable variable_count) {
  std::vector<bool> values(variable_count + 1);
  for (Variable variable = 1; variable <= variable_count; ++variable)
    values[variable] = (bits >> (variable - 1) & 1) != 0;
  return values;
}

inline bool IsModel(const Formula& formula, const std::vector<bool>& values) {
  for (const Bound& bound : formula.bounds) {
    Weight sum = 0;
    size_t index = 0;
    for (const LineralView term : bound.linerals)
      sum += bound.weights[index++] * IsTrue(term, values);
    if (sum < bound.at_least) return false;
  }
  return IsTrue(formula.clauses, values);
}

// The edges of a torus with `side` squared vertices are the first variables. A model is a set of
// cycles that winds around it, so it has at least `side` edges. The two windings are selectors.
inline Formula ToricCycles(Variable side) {
  const auto edge = [side](Variable row, Variable column, Variable down) {
    return 1 + 2 * (row % side * side + column % side) + down;
  };
  const Variable selector = 2 * side * side + 1;
  Formula formula = EmptyFormula(selector + 1);
  const auto add_even = [&formula](std::vector<Variable> variables) {
    NormalizeVariables(variables);
    formula.clauses.Add(ClauseOf({{variables, true}}));
  };
  std::vector<Variable> across = {selector};
  std::vector<Variable> down = {selector + 1};
  for (Variable row = 1; row <= side; ++row) {
    across.push_back(edge(row, 0, 0));
    down.push_back(edge(0, row, 1));
    for (Variable column = 1; column <= side; ++column) {
      add_even({edge(row, column, 0), edge(row, column, 1), edge(row, column - 1, 0),
                edge(row - 1, column, 1)});
    }
  }
  add_even(across);
  add_even(down);
  formula.clauses.Add(ClauseOf({Lineral{{selector}}, Lineral{{selector + 1}}}));
  return formula;
}

class ExtendedRun {
 public:
  explicit ExtendedRun(Formula formula) {
    const auto text = Output::ToString(&formula_text_);
    WriteFormula(*text, formula);
    EXPECT_TRUE(text->Close().ok());
    variable_count_ = formula.summary.variable_count;
    extension = TakeExtension(formula, {}, /*is_wanted=*/true).value();
    clauses = std::make_shared<ClauseList>(std::move(formula.clauses));
  }

  Solver& Start(const Options& options = {}, bool has_many_calls = false) {
    solver_.emplace(options, clauses, writer.get());
    if (has_many_calls) solver_->ExpectManyCalls();
    solver_->Extend(extension);
    return *solver_;
  }

  // Every step is right.
  void ExpectProof(bool is_refutation, const std::vector<Lineral>& assumptions = {}) {
    EXPECT_TRUE(output_->Close().ok());
    const check::Report report =
        check::CheckProof(*FormulaInput(), *Input::FromBytes("proof", proof_),
                          {.strict = true, .assumptions = assumptions})
            .value();
    EXPECT_EQ(report.outcome,
              is_refutation ? check::Outcome::kVerified : check::Outcome::kNoEmptyClause)
        << report.message << "\n"
        << formula_text_.substr(0, 2000);
  }

  void ExpectCosts(const Costs& costs) {
    EXPECT_TRUE(output_->Close().ok());
    std::string model = "s SATISFIABLE\n";
    WriteModel(variable_count_, costs.model,
               [&](std::string_view line) { (model += line) += '\n'; });
    const check::Report report =
        check::CheckOptimum(*FormulaInput(), *Input::FromBytes("proof", proof_),
                            *Input::FromBytes("model", model), {.strict = true})
            .value();
    ASSERT_EQ(report.outcome, check::Outcome::kVerified) << report.message << "\n"
                                                         << formula_text_.substr(0, 2000);
    EXPECT_EQ(report.lower_bound, costs.lower);
    EXPECT_EQ(report.upper_bound, costs.upper);
  }

 private:
  std::unique_ptr<Input> FormulaInput() const { return Input::FromBytes("formula", formula_text_); }

  std::string formula_text_;
  Variable variable_count_ = 0;
  std::string proof_;
  std::unique_ptr<Output> output_ = Output::ToString(&proof_, {.compress = true});

 public:
  std::unique_ptr<ProofWriter> writer =
      MakeProofWriter(*output_, ProofFormat::kTrace, std::nullopt, nullptr, /*is_extended=*/true);
  std::shared_ptr<const ClauseList> clauses;
  Extension extension;

 private:
  std::optional<Solver> solver_;
};

inline Statistics ExpectOutcome(const Formula& formula, Outcome expected,
                                const Options& options = {}) {
  ExtendedRun run(formula);
  Solver& solver = run.Start(options);
  EXPECT_EQ(solver.Solve().value(), expected);
  run.ExpectProof(expected == Outcome::kUnsatisfiable);
  return solver.statistics();
}

}  // namespace xnfkit::solver
