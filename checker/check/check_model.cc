// Evaluates each clause of a formula under a model, as the formula streams by.
#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "checker/check/check.h"
#include "checker/check/explain.h"
#include "checker/check/kernel/numbering.h"
#include "checker/check/kernel/sparse_algebra.h"
#include "common/log.h"
#include "common/stop.h"
#include "formats/formula.h"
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

 private:
  // Variables with a value come first.
  Numbering numbering_;
  std::vector<bool> values_;
  Variable max_variable_ = 0;
};

Report WrongModel(const std::string& where, const std::string& cause) {
  return {Outcome::kWrongModel, absl::StrCat(where, ": ", cause), {}};
}

Report CutOff(const std::string& name, const std::string& cause) {
  return {Outcome::kCutOff,
          absl::StrCat(name, ": cut off: the model does not end with 0, ", cause),
          {}};
}

// Verified here means only that the file holds a well-formed assignment.
absl::StatusOr<Report> ReadAssignment(Input& input, bool strict, Assignment& assignment,
                                      bool& terminated) {
  const absl::StatusOr<SolverOutput> output = ReadSolverOutput(input);
  if (!output.ok()) return RejectUnreadable(output.status());
  if (!output->stray_lines.empty()) {
    const std::string where = Locate(input.name(), output->stray_lines.front());
    const std::string cause = DescribeStrayLines(output->stray_lines.size());
    if (strict)
      return Report{
          Outcome::kMalformed, absl::StrCat(where, ": ", cause, ", which --strict refuses"), {}};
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
  return Report{Outcome::kVerified, "", {}};
}

bool IsTautology(const Clause& clause, SparseAlgebra& algebra) {
  SparseAlgebra::Stored stored = algebra.Store(clause);
  return algebra.Begin(stored, {});
}

Report Unsatisfied(const std::string& where, ClauseId id, ClauseView clause,
                   const Clause& remainder) {
  const std::string name = absl::StrCat("clause ", id, ", ", Quote(clause));
  if (remainder.empty()) return WrongModel(where, "the model falsifies " + name);
  return WrongModel(where,
                    absl::StrCat("the model is partial and does not satisfy ", name, ": variable ",
                                 (*remainder.begin()).variables.front(), " has no value"));
}

}  // namespace

absl::StatusOr<Report> CheckModel(Input& formula, Input& model, const Options& options,
                                  Statistics* statistics) {
  Statistics unwanted;
  if (statistics == nullptr) statistics = &unwanted;
  const bool model_is_formula = LooksLikeFormula(model);
  Assignment assignment;
  bool terminated = false;
  XNF_ASSIGN_OR_RETURN(Report report,
                       ReadAssignment(model, options.strict, assignment, terminated));

  // Reads to the end even after a rejection, since a bad formula has no verdict.
  SparseAlgebra algebra;
  ClauseId id = 0;
  const auto evaluate = [&](ClauseView clause, const Position& position) {
    statistics->input_clauses = ++id;
    if (StopRequested()) return StoppedError();
    if (!report.verified()) return absl::OkStatus();
    // Without its closing 0, only a model that lacks nothing is known to be whole.
    if (const Variable missing = terminated ? 0 : assignment.FirstUnassigned(clause)) {
      report = CutOff(model.name(), absl::StrCat("and variable ", missing, " has no value"));
      return absl::OkStatus();
    }
    const std::optional<Clause> remainder = assignment.Remainder(clause);
    if (remainder && !IsTautology(*remainder, algebra)) {
      report = Unsatisfied(Locate(formula.name(), position), id, clause, *remainder);
    }
    return absl::OkStatus();
  };
  const absl::StatusOr<FormulaSummary> summary =
      StreamFormula(formula, {.strict = options.strict}, evaluate);
  if (!summary.ok()) {
    return model_is_formula ? NoteSwappedArguments(summary.status(), model.name())
                            : summary.status();
  }
  statistics->variables = summary->variable_count;

  if (!report.verified()) return report;
  if (assignment.max_variable() > summary->variable_count) {
    const std::string cause = absl::StrCat("the model sets variable ", assignment.max_variable(),
                                           ", but the formula has only ", summary->variable_count);
    if (options.strict) return WrongModel(model.name(), cause);
    LogWarning("{}: warning: {}", model.name(), cause);
  }
  if (!terminated) {
    LogWarning("{}: warning: the model does not end with 0, but sets every variable that occurs",
               model.name());
  }
  return report;
}

}  // namespace xnfkit::check
