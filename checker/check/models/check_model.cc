// Evaluates a formula, or the polynomials of a system, under a model.
#include "checker/check/models/check_model.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/kernel/sparse_algebra.h"
#include "checker/check/models/assignment.h"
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

Objection TakeAssignment(const SolverOutput& output, const Input& input, bool strict,
                         Assignment& assignment) {
  if (!output.stray_lines.empty()) {
    const std::string where = Locate(input.name(), output.stray_lines.front());
    const std::string cause = DescribeStrayLines(output.stray_lines.size());
    if (strict) {
      return Rejection::Malformed(absl::StrCat(where, ": ", cause, ", which --strict refuses"));
    }
    LogWarning("{}: warning: {}", where, cause);
  }
  if (output.has_verdict && output.verdict != Verdict::kSatisfiable) {
    return WrongModel(input.name(), absl::StrCat("no model: the solver's verdict is '",
                                                 std::string(VerdictLine(output.verdict)), "'"));
  }
  if (!output.terminated) {
    if (output.literals.empty()) return WrongModel(input.name(), "no model: it lists no literals");
    if (strict) return CutOff(input.name(), "which --strict refuses");
  }
  for (const int32_t literal : output.literals) {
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

class ModelCheck {
 public:
  ModelCheck(const LocatedProblem& located, Input& model, const Options& options,
             Statistics& statistics)
      : located_(located), model_(model), options_(options), statistics_(statistics) {}

  Objection Run() {
    const auto* formula = std::get_if<Formula>(&located_.problem);
    const bool has_objective = formula != nullptr && formula->objective;
    XNF_ASSIGN_OR_RETURN(const SolverOutput output, ReadSolverOutput(model_, has_objective));
    XNF_RETURN_IF_OBJECTION(TakeAssignment(output, model_, options_.strict, assignment_));
    terminated_ = output.terminated;
    XNF_RETURN_IF_OBJECTION(formula != nullptr
                                ? EvaluateFormula(*formula)
                                : EvaluateSystem(std::get<PolynomialSystem>(located_.problem)));
    XNF_RETURN_IF_OBJECTION(EvaluateAssumptions());
    if (has_objective) XNF_RETURN_IF_OBJECTION(EvaluateCost(*formula->objective, output.cost));
    return CheckTolerated();
  }

  std::optional<Weight> cost() const { return cost_; }

 private:
  // Absent if the clause is true in every completion.
  std::optional<Clause> UnsureRemainder(ClauseView clause) {
    std::optional<Clause> remainder = assignment_.Remainder(clause);
    if (remainder && algebra_.Begin(*remainder)) return std::nullopt;
    return remainder;
  }

  // Without its closing 0, only a model that lacks nothing is known to be whole.
  Objection CheckWhole(ClauseView linerals) {
    const Variable missing = terminated_ ? 0 : assignment_.FirstUnassigned(linerals);
    if (missing == 0) return {};
    return CutOff(model_.name(), absl::StrCat("and variable ", missing, " has no value"));
  }

  Objection EvaluateFormula(const Formula& formula) {
    for (size_t i = 0; i < formula.clauses.size(); ++i) {
      if (StopRequested()) return StoppedError();
      const ClauseView clause = formula.clauses[i];
      XNF_RETURN_IF_OBJECTION(CheckWhole(clause));
      if (const std::optional<Clause> remainder = UnsureRemainder(clause)) {
        return Unsatisfied(Locate(located_.name, located_.clause_starts[i]),
                           absl::StrCat("clause ", i + 1, ", ", untrusted::Quote(clause)),
                           FirstVariable(*remainder));
      }
    }
    for (size_t i = 0; i < formula.bounds.size(); ++i) {
      if (StopRequested()) return StoppedError();
      const Bound& bound = formula.bounds[i];
      XNF_RETURN_IF_OBJECTION(CheckWhole(bound.linerals));
      const Weight weight = assignment_.SureWeight(bound);
      if (weight >= bound.at_least) continue;
      const Variable unset = assignment_.FirstUnassigned(bound.linerals);
      return Unsatisfied(located_.name,
                         absl::StrCat("bound ", i + 1, ", whose true terms weigh ", weight,
                                      " and not at least ", bound.at_least),
                         unset == 0 ? "" : absl::StrCat(unset));
    }
    return {};
  }

  Objection EvaluateSystem(const PolynomialSystem& system) {
    if (!terminated_ && assignment_.size() < system.variable_count()) {
      return CutOff(model_.name(), "and some variables have no value");
    }
    for (size_t i = 0; i < system.polynomials.size(); ++i) {
      if (StopRequested()) return StoppedError();
      // Only the polynomial 0 is 0 under all completions.
      const Polynomial remainder = assignment_.Remainder(system.polynomials[i]);
      if (remainder.is_zero()) continue;
      const Monomial last = std::ranges::max(remainder.monomials());
      return Unsatisfied(Locate(located_.name, system.positions[i]),
                         absl::StrCat("polynomial ", i + 1, ", ",
                                      untrusted::Quote(system.polynomials[i], system.names)),
                         last.empty() ? "" : system.names[last.front()]);
    }
    return {};
  }

  Objection EvaluateAssumptions() {
    for (const Lineral& lineral : options_.assumptions) {
      const Clause unit = ClauseOf({lineral});
      if (const std::optional<Clause> remainder = assignment_.Remainder(unit)) {
        return Unsatisfied(model_.name(), "the assumption " + untrusted::Quote(unit),
                           FirstVariable(*remainder));
      }
    }
    return {};
  }

  // A soft clause counts unless it is true in every completion.
  Objection EvaluateCost(const Objective& objective, std::optional<Weight> claimed) {
    Weight cost = 0;
    for (size_t i = 0; i < objective.clauses.size(); ++i) {
      if (StopRequested()) return StoppedError();
      if (UnsureRemainder(objective.clauses[i])) cost += objective.weights[i];
    }
    cost_ = cost;
    if (claimed.value_or(cost) == cost) return {};
    return WrongModel(model_.name(), absl::StrCat("the model costs ", cost,
                                                  ", but the last 'o' line says ", *claimed));
  }

  Objection CheckTolerated() {
    // An assumption may name a variable that the formula lacks.
    for (const Lineral& lineral : options_.assumptions) {
      if (lineral.variables.empty()) continue;
      statistics_.variables = std::max<uint64_t>(statistics_.variables, lineral.variables.back());
    }
    // For WCNF the empty model, "v 0", also reads as a value of variable 1.
    if (assignment_.max_variable() > std::max<uint64_t>(statistics_.variables, cost_ ? 1 : 0)) {
      const std::string cause = absl::StrCat("the model sets variable ", assignment_.max_variable(),
                                             ", but the formula has only ", statistics_.variables);
      if (options_.strict) return WrongModel(model_.name(), cause);
      LogWarning("{}: warning: {}", model_.name(), cause);
    }
    if (!terminated_) {
      LogWarning("{}: warning: the model does not end with 0, but sets every variable that occurs",
                 model_.name());
    }
    return {};
  }

  const LocatedProblem& located_;
  Input& model_;
  const Options& options_;
  Statistics& statistics_;
  Assignment assignment_;
  bool terminated_ = false;
  SparseAlgebra algebra_;
  std::optional<Weight> cost_;
};

}  // namespace

absl::StatusOr<LocatedProblem> ReadLocatedProblem(Input& input, Options& options,
                                                  Statistics& statistics) {
  std::vector<Position> starts;
  const auto on_clause = [&](ClauseView, const Position& start) {
    starts.push_back(start);
    return StopRequested() ? StoppedError() : absl::OkStatus();
  };
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadCheckedProblem(input, options, statistics, on_clause));
  return LocatedProblem{std::move(problem), input.name(), std::move(starts)};
}

absl::StatusOr<Report> EvaluateModel(const LocatedProblem& located, Input& model,
                                     const Options& options, Statistics& statistics) {
  ModelCheck check(located, model, options, statistics);
  if (const Objection objection = check.Run(); !objection.ok()) return ReportOnEvidence(objection);
  Report report = Verified();
  report.upper_bound = check.cost();
  return report;
}

absl::StatusOr<Report> CheckModel(Input& formula, Input& model, Options options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  const absl::StatusOr<LocatedProblem> located = ReadLocatedProblem(formula, options, *statistics);
  if (located.ok()) return EvaluateModel(*located, model, options, *statistics);
  if (!IsMalformed(located.status()) || !LooksLikeFormula(model)) return located.status();
  return untrusted::NoteSwappedArguments(located.status(), model.name());
}

}  // namespace xnfkit::check
