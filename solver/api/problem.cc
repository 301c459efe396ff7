#include "solver/api/problem.h"

#include <algorithm>

#include "common/utf8.h"
#include "formats/linerals.h"
#include "solver/api/cardinality.h"

namespace xnfkit::api {

void Problem::Check(ClauseView clause) const {
  if (clause.words().size() > kMaxClauseLength) {
    throw Error(Concat("the length of a clause exceeds the limit of ", kMaxClauseLength));
  }
  for (const LineralView lineral : clause) variables.Check(lineral);
}

void Problem::Store(ClauseView clause) {
  store(clause);
  for (const LineralView lineral : clause) variables.Note(lineral);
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

void Problem::AddAtMost(const Solver::Linerals& linerals, size_t bound) {
  const ClauseList clauses = EncodeAtMost(Admit(linerals), bound, variables);
  for (size_t index = 0; index < clauses.size(); ++index) store(clauses[index]);
}

Variable Problem::AddFile(const std::string& path, const std::string& spelling,
                          solver::Options& options) {
  if (spelling != "auto" && !SpellingNamed(spelling))
    throw Error(Concat("there is no spelling '", Printable(spelling), "'"));
  const solver::LoadedProblem loaded =
      ValueOrThrow(solver::LoadProblem(path, {.spelling = SpellingNamed(spelling)}, options));
  const ClauseList& clauses = loaded.formula.clauses;
  const Variable count = loaded.user_variables();
  for (size_t index = 0; index < clauses.size(); ++index) Check(clauses[index]);
  if (loaded.source == nullptr) {
    for (size_t index = 0; index < clauses.size(); ++index) Store(clauses[index]);
  } else {
    const Variable first = variables.TakeHidden(loaded.formula.summary.variable_count - count);
    for (size_t index = 0; index < clauses.size(); ++index) {
      Clause clause;
      for (const LineralView lineral : clauses[index]) {
        Lineral moved = CopyOf(lineral);
        for (Variable& variable : moved.variables)
          variable = variable <= count ? variable : first + (variable - count - 1);
        NormalizeVariables(moved.variables);
        clause.Add(moved);
      }
      store(clause);
    }
    systems.push_back(loaded.source);
    options.for_polynomials = true;
  }
  variables.NoteCount(count);
  if (path != "-") input_paths.push_back(path);
  const auto& shown = loaded.source != nullptr ? loaded.source->system.projection
                                               : loaded.formula.summary.projection;
  if (shown && !projection) projection.emplace();
  if (shown) projection->insert(projection->end(), shown->begin(), shown->end());
  return count;
}

void Problem::TestSystems(std::span<const Variable> true_variables) const {
  for (const auto& source : systems)
    ThrowIfError(solver::TestModel(source->system, true_variables));
}

}  // namespace xnfkit::api
