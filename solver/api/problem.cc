#include "solver/api/problem.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/utf8.h"
#include "formats/linerals.h"

namespace xnfkit::api {
namespace {

std::optional<Spelling> SpellingOrThrow(const std::string& name) {
  if (name != "auto" && !SpellingNamed(name))
    throw Error(Concat("there is no spelling '", Printable(name), "'"));
  return SpellingNamed(name);
}

}  // namespace

void Problem::Check(ClauseView clause) const {
  if (clause.words().size() > kMaxClauseLength) {
    throw Error(Concat("the length of a clause exceeds the limit of ", kMaxClauseLength));
  }
  for (const LineralView lineral : clause) variables.Check(lineral);
}

void Problem::Note(ClauseView clause) {
  for (const LineralView lineral : clause) variables.Note(lineral);
}

void Problem::Store(ClauseView clause) {
  store(clause);
  Note(clause);
}

void Problem::AddClause(const Solver::Linerals& linerals) {
  Clause clause;
  for (const Solver::Lineral& lineral : linerals) {
    if (lineral.literals.size() == 1) {
      clause.AddLiteral(VariableOf(lineral.literals[0]), lineral.literals[0] < 0);
    } else {
      clause.Add(ToRecord(lineral));
    }
  }
  Check(clause);
  Store(clause);
}

void Problem::AddClauses(std::span<const int32_t> literals) {
  if (!literals.empty() && literals.back() != 0) throw Error("the last clause has no closing 0");
  Clause clause;
  for (const bool stores : {false, true}) {
    for (const int32_t literal : literals) {
      if (literal != 0) {
        clause.AddLiteral(VariableOf(literal), literal < 0);
        continue;
      }
      stores ? Store(clause) : Check(clause);
      clause.clear();
    }
  }
}

std::vector<Lineral> Problem::Admit(const Solver::Linerals& linerals) {
  std::vector<Lineral> records = ToRecords(linerals);
  for (const Lineral& record : records) variables.Check(record);
  for (const Lineral& record : records) variables.Note(record);
  return records;
}

void Problem::AddBound(const Solver::Linerals& linerals, const Solver::Weights& weights,
                       Relation relation, Weight limit,
                       const std::optional<Solver::Lineral>& only_if) {
  std::optional<Bound> bound =
      MakeBound(ToRecords(linerals), WeightsFor(linerals.size(), weights), relation, limit,
                only_if ? std::optional(ToRecord(*only_if)) : std::nullopt);
  if (bound) {
    Check(bound->linerals);
    announce();
  }
  Solver::Linerals named = linerals;
  if (only_if) named.push_back(*only_if);
  Admit(named);
  if (!bound) return;
  bounds.push_back(*std::move(bound));
  is_extended = is_extended || !weights.empty() || only_if;
}

Objective Problem::AdmitObjective(const Solver::Linerals& linerals,
                                  const Solver::Weights& weights) {
  Objective objective = soft_clauses.value_or(Objective());
  for (const Weight weight : WeightsFor(linerals.size(), weights))
    objective.weights.push_back(weight);
  TotalOf(objective.weights);
  for (const Lineral& lineral : Admit(linerals))
    objective.clauses.Add(ClauseOf({NegationOf(lineral)}));
  return objective;
}

ClauseList Problem::EncodeBounds() {
  assert(!is_extended);
  Variables taken = variables;
  ClauseList all;
  for (const Bound& bound : bounds) {
    const ClauseList clauses = EncodeBound(bound, taken);
    for (size_t index = 0; index < clauses.size(); ++index) all.Add(clauses[index]);
  }
  variables = taken;
  bounds.clear();
  return all;
}

Variable Problem::AddFile(const std::string& path, const std::string& spelling,
                          const solver::Options& options) {
  const ProblemOptions reading = {.spelling = SpellingOrThrow(spelling), .takes_weights = true};
  const Variable count = Add(ValueOrThrow(solver::LoadProblem(path, reading, options)));
  if (path != "-") input_paths.push_back(path);
  return count;
}

Variable Problem::AddPolynomials(const std::string& text, const std::string& spelling,
                                 const solver::Options& options) {
  const ProblemOptions reading = {.spelling = SpellingOrThrow(spelling), .expects_system = true};
  const auto input = Input::FromBytes("<polynomials>", text);
  return Add(ValueOrThrow(solver::LoadProblem(*input, reading, options)));
}

void Problem::CheckWeights(const Formula& formula) const {
  for (const Bound& bound : formula.bounds) Check(bound.linerals);
  if (!formula.objective) return;
  const ClauseList& clauses = formula.objective->clauses;
  for (size_t index = 0; index < clauses.size(); ++index) Check(clauses[index]);
  if (soft_clauses) TotalOf(formula.objective->weights, TotalOf(soft_clauses->weights));
}

void Problem::AddWeights(const Formula& formula) {
  announce();
  is_extended = true;
  for (const Bound& bound : formula.bounds) {
    Note(bound.linerals);
    bounds.push_back(bound);
  }
  if (!formula.objective) return;
  if (!soft_clauses) soft_clauses.emplace();
  for (size_t index = 0; index < formula.objective->clauses.size(); ++index) {
    Note(formula.objective->clauses[index]);
    soft_clauses->clauses.Add(formula.objective->clauses[index]);
    soft_clauses->weights.push_back(formula.objective->weights[index]);
  }
}

Variable Problem::Add(const solver::LoadedProblem& loaded) {
  const ClauseList& clauses = loaded.formula.clauses;
  for (size_t index = 0; index < clauses.size(); ++index) Check(clauses[index]);
  CheckWeights(loaded.formula);
  if (loaded.source == nullptr) {
    if (loaded.formula.summary.has_weights) AddWeights(loaded.formula);
    for (size_t index = 0; index < clauses.size(); ++index) Store(clauses[index]);
    variables.NoteCount(loaded.user_variables());
  } else {
    AddSystem(loaded);
  }
  if (const auto& shown = loaded.formula.summary.projection) {
    if (!projection) projection.emplace();
    for (const Variable variable : *shown)
      projection->push_back(loaded.source ? systems.back().placement(variable) : variable);
  }
  return loaded.user_variables();
}

void Problem::AddSystem(const solver::LoadedProblem& loaded) {
  const Variable count = loaded.user_variables();
  Names::Placement placement = names.Place(loaded.source->system, variables.largest());
  for (const auto& [variable, name] : placement.new_names)
    variables.Check({.variables = {&variable, 1}, .negated = false});
  const Variable first = variables.TakeHidden(loaded.formula.summary.variable_count - count);
  const ClauseList& clauses = loaded.formula.clauses;
  for (size_t index = 0; index < clauses.size(); ++index) {
    Clause clause;
    for (const LineralView lineral : clauses[index]) {
      Lineral moved = CopyOf(lineral);
      for (Variable& variable : moved.variables)
        variable = variable <= count ? placement(variable) : first + (variable - count - 1);
      NormalizeVariables(moved.variables);
      clause.Add(moved);
    }
    store(clause);
  }
  variables.NoteCount(placement.largest);
  names.Add(loaded.source->system, placement);
  placement.new_names = {};
  placement.uses = Names::Uses();
  systems.push_back({loaded.source, std::move(placement)});
}

void Problem::TestSystems(std::span<const Variable> true_variables) const {
  for (const AddedSystem& added : systems) {
    ThrowIfError(solver::TestModel(added.source->system, [&](Variable variable) {
      return std::ranges::binary_search(true_variables, added.placement(variable));
    }));
  }
}

}  // namespace xnfkit::api
