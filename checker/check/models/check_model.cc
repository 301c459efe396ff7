// Evaluates the clauses of a formula, or the polynomials of a system, under a model.
#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/check.h"
#include "checker/check/kernel/numbering.h"
#include "checker/check/kernel/sparse_algebra.h"
#include "checker/check/problem.h"
#include "checker/check/systems/polynomial.h"
#include "checker/check/untrusted.h"
#include "common/log.h"
#include "common/stop.h"
#include "formats/formula.h"
#include "formats/linerals.h"
#include "formats/model.h"

namespace xnfkit::check {
namespace {

class Assignment {
 public:
  // False if the literal's negation was set before. All calls come before those of the others.
  bool Set(int32_t literal) {
    const auto variable = static_cast<Variable>(std::abs(literal));
    const size_t index = IndexOf(numbering_.ColumnOf(variable));
    assert(index <= values_.size());
    if (index == values_.size()) values_.push_back(literal > 0);
    max_variable_ = std::max(max_variable_, variable);
    return values_[index] == (literal > 0);
  }

  // The linerals that are not false, over the variables without a value. Absent if one is true.
  std::optional<Clause> Remainder(ClauseView clause) {
    Clause remainder;
    for (const LineralView lineral : clause) {
      Lineral rest{{}, lineral.negated};
      for (const Variable variable : lineral.variables) {
        if (const size_t index = IndexOf(numbering_.ColumnOf(variable)); index < values_.size()) {
          rest.negated = rest.negated != values_[index];
        } else {
          rest.variables.push_back(variable);
        }
      }
      if (!rest.variables.empty()) {
        remainder.Add(rest);
      } else if (rest.negated) {
        return std::nullopt;
      }
    }
    return remainder;
  }

  // What is left of the polynomial over the variables without a value.
  Polynomial Remainder(PolynomialView polynomial) {
    Polynomial remainder;
    for (const MonomialView monomial : polynomial) {
      Monomial rest;
      bool is_zero = false;
      for (const Variable variable : monomial) {
        if (const size_t index = IndexOf(numbering_.ColumnOf(variable)); index < values_.size()) {
          is_zero = is_zero || !values_[index];
        } else {
          rest.push_back(variable);
        }
      }
      if (!is_zero) remainder.Add(rest);
    }
    return remainder;
  }

  // A variable of the clause that has no value, or 0.
  Variable FirstUnassigned(ClauseView clause) {
    for (const LineralView lineral : clause) {
      for (const Variable variable : lineral.variables) {
        if (IndexOf(numbering_.ColumnOf(variable)) >= values_.size()) return variable;
      }
    }
    return 0;
  }

  Variable max_variable() const { return max_variable_; }
  size_t size() const { return values_.size(); }

 private:
  // Variables with a value come first.
  Numbering numbering_;
  std::vector<bool> values_;
  Variable max_variable_ = 0;
};

Rejection WrongModel(const std::string& where, const std::string& cause) {
  return Rejection::WrongModel(absl::StrCat(where, ": ", cause));
}

Rejection CutOff(const std::string& name, const std::string& cause) {
  return Rejection::CutOff(absl::StrCat(name, ": cut off: the model does not end with 0, ", cause));
}

std::string DescribeStrayLines(size_t count) {
  return absl::StrCat("a stray line that is no comment, verdict or list of literals",
                      count > 1 ? absl::StrCat(" (and ", count - 1, " more)") : "");
}

Objection ReadAssignment(Input& input, bool strict, Assignment& assignment, bool& terminated) {
  const absl::StatusOr<SolverOutput> output = ReadSolverOutput(input);
  if (!output.ok()) return output.status();
  if (!output->stray_lines.empty()) {
    const std::string where = Locate(input.name(), output->stray_lines.front());
    const std::string cause = DescribeStrayLines(output->stray_lines.size());
    if (strict) {
      return Rejection::Malformed(absl::StrCat(where, ": ", cause, ", which --strict refuses"));
    }
    LogWarning("{}: warning: {}", where, cause);
  }
  if (output->has_verdict && output->verdict != Verdict::kSatisfiable) {
    return WrongModel(input.name(), absl::StrCat("no model: the solver's verdict is '",
                                                 std::string(VerdictLine(output->verdict)), "'"));
  }
  terminated = output->terminated;
  if (!terminated) {
    if (output->literals.empty()) return WrongModel(input.name(), "no model: it lists no literals");
    if (strict) return CutOff(input.name(), "which --strict refuses");
  }
  for (const int32_t literal : output->literals) {
    if (!assignment.Set(literal)) {
      return WrongModel(input.name(), absl::StrCat("the model is contradictory: it lists both ",
                                                   -literal, " and ", literal));
    }
  }
  return {};
}

Rejection Unsatisfied(const std::string& where, const std::string& name, const std::string& unset) {
  if (unset.empty()) return WrongModel(where, "the model falsifies " + name);
  return WrongModel(where, absl::StrCat("the model is partial and does not satisfy ", name,
                                        ": variable ", unset, " has no value"));
}

std::string FirstVariable(const Clause& remainder) {
  return remainder.empty() ? "" : absl::StrCat((*remainder.begin()).variables.front());
}

// A model as it was read, and what has been found of it so far.
class ModelCheck {
 public:
  ModelCheck(Input& model, const Options& options, Statistics& statistics)
      : model_(model), options_(options), statistics_(statistics) {}

  absl::StatusOr<Report> Run(Input& formula) {
    const Objection as_read = ReadAssignment(model_, options_.strict, assignment_, terminated_);
    if (!as_read.ok()) XNF_RETURN_IF_ERROR(ReportOnEvidence(as_read).status());
    objection_ = as_read;
    // Reads to the end even after a rejection, since a bad formula has no verdict.
    const auto on_clause = [&](ClauseView clause, const Position& position) {
      EvaluateClause(clause, formula.name(), position);
      return StopRequested() ? StoppedError() : absl::OkStatus();
    };
    XNF_ASSIGN_OR_RETURN(const Problem problem,
                         ReadCheckedProblem(formula, options_, statistics_, on_clause));
    if (const auto* system = std::get_if<PolynomialSystem>(&problem)) {
      // What looked like clauses were only parts of its polynomials.
      objection_ = as_read;
      statistics_.input_clauses = 0;
      XNF_RETURN_IF_ERROR(EvaluateSystem(*system, formula.name()));
    }
    EvaluateAssumptions();
    if (objection_.ok()) CheckTolerated();
    return objection_.ok() ? Verified() : ReportOnEvidence(objection_);
  }

 private:
  bool IsTautology(ClauseView clause) { return algebra_.Begin(clause); }

  void EvaluateClause(ClauseView clause, const std::string& file, const Position& position) {
    const ClauseId id = ++statistics_.input_clauses;
    if (!objection_.ok()) return;
    // Without its closing 0, only a model that lacks nothing is known to be whole.
    if (const Variable missing = terminated_ ? 0 : assignment_.FirstUnassigned(clause)) {
      objection_ = CutOff(model_.name(), absl::StrCat("and variable ", missing, " has no value"));
      return;
    }
    const std::optional<Clause> remainder = assignment_.Remainder(clause);
    if (!remainder || IsTautology(*remainder)) return;
    objection_ = Unsatisfied(Locate(file, position),
                             absl::StrCat("clause ", id, ", ", untrusted::Quote(clause)),
                             FirstVariable(*remainder));
  }

  absl::Status EvaluateSystem(const PolynomialSystem& system, const std::string& file) {
    if (objection_.ok() && !terminated_ && assignment_.size() < system.variable_count()) {
      objection_ = CutOff(model_.name(), "and some variables have no value");
    }
    for (size_t i = 0; i < system.polynomials.size() && objection_.ok(); ++i) {
      if (StopRequested()) return StoppedError();
      // Only the polynomial 0 is 0 under all completions.
      const Polynomial remainder = assignment_.Remainder(system.polynomials[i]);
      if (remainder.is_zero()) continue;
      const Monomial last = std::ranges::max(remainder.monomials());
      objection_ = Unsatisfied(Locate(file, system.positions[i]),
                               absl::StrCat("polynomial ", i + 1, ", ",
                                            untrusted::Quote(system.polynomials[i], system.names)),
                               last.empty() ? "" : system.names[last.front()]);
    }
    return absl::OkStatus();
  }

  void EvaluateAssumptions() {
    for (const Lineral& lineral : options_.assumptions) {
      if (!objection_.ok()) return;
      const Clause unit = ClauseOf({lineral});
      if (const std::optional<Clause> remainder = assignment_.Remainder(unit)) {
        objection_ = Unsatisfied(model_.name(), "the assumption " + untrusted::Quote(unit),
                                 FirstVariable(*remainder));
      }
    }
  }

  void CheckTolerated() {
    // An assumption may name a variable that the formula lacks.
    for (const Lineral& lineral : options_.assumptions) {
      if (lineral.variables.empty()) continue;
      statistics_.variables = std::max<uint64_t>(statistics_.variables, lineral.variables.back());
    }
    if (assignment_.max_variable() > statistics_.variables) {
      const std::string cause = absl::StrCat("the model sets variable ", assignment_.max_variable(),
                                             ", but the formula has only ", statistics_.variables);
      if (options_.strict) {
        objection_ = WrongModel(model_.name(), cause);
        return;
      }
      LogWarning("{}: warning: {}", model_.name(), cause);
    }
    if (!terminated_) {
      LogWarning("{}: warning: the model does not end with 0, but sets every variable that occurs",
                 model_.name());
    }
  }

  Input& model_;
  Options options_;
  Statistics& statistics_;
  Assignment assignment_;
  bool terminated_ = false;
  SparseAlgebra algebra_;
  Objection objection_;
};

}  // namespace

absl::StatusOr<Report> CheckModel(Input& formula, Input& model, const Options& options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  const bool model_is_formula = LooksLikeFormula(model);
  absl::StatusOr<Report> report = ModelCheck(model, options, *statistics).Run(formula);
  if (report.ok() || !model_is_formula) return report;
  return untrusted::NoteSwappedArguments(report.status(), model.name());
}

}  // namespace xnfkit::check
