#include "fuzz/generators/instance.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <iterator>
#include <numeric>

#include "absl/strings/str_join.h"
#include "formats/formula_writer.h"
#include "fuzz/generators/weighted_text.h"

namespace xnfkit::fuzz {
namespace {

bool IsXor(ClauseView clause) {
  return clause.CountLinerals() == 1 && (*clause.begin()).variables.size() > 1;
}

}  // namespace

bool Holds(LineralView lineral, const Assignment& assignment) {
  bool value = lineral.negated;
  for (const Variable variable : lineral.variables) value = value != assignment[variable];
  return value;
}

bool Holds(ClauseView clause, const Assignment& assignment) {
  bool value = false;
  for (const LineralView lineral : clause) value = value || Holds(lineral, assignment);
  return value;
}

bool Holds(const ClauseList& clauses, const Assignment& assignment) {
  for (size_t index = 0; index < clauses.size(); ++index) {
    if (!Holds(clauses[index], assignment)) return false;
  }
  return true;
}

bool Holds(const Bound& bound, const Assignment& assignment) {
  Weight sum = 0;
  size_t index = 0;
  for (const LineralView lineral : bound.linerals) {
    if (Holds(lineral, assignment)) sum += bound.weights[index];
    ++index;
  }
  return sum >= bound.at_least;
}

Weight CostOf(const Objective& objective, const Assignment& assignment) {
  Weight cost = 0;
  for (size_t index = 0; index < objective.clauses.size(); ++index) {
    if (!Holds(objective.clauses[index], assignment)) cost += objective.weights[index];
  }
  return cost;
}

Lineral operator^(const Lineral& left, const Lineral& right) {
  Lineral sum = Constant(left.negated != right.negated);
  std::set_symmetric_difference(left.variables.begin(), left.variables.end(),
                                right.variables.begin(), right.variables.end(),
                                std::back_inserter(sum.variables));
  return sum;
}

Lineral operator!(Lineral lineral) {
  lineral.negated = !lineral.negated;
  return lineral;
}

Clause ClauseOf(const std::vector<Lineral>& linerals) {
  Clause clause;
  for (const Lineral& lineral : linerals) clause.Add(lineral);
  return clause;
}

std::vector<Lineral> LineralsOf(ClauseView clause) {
  std::vector<Lineral> linerals;
  for (const LineralView lineral : clause) {
    linerals.push_back({{lineral.variables.begin(), lineral.variables.end()}, lineral.negated});
  }
  return linerals;
}

EditableClauses Editable(const ClauseList& clauses) {
  EditableClauses editable;
  editable.reserve(clauses.size());
  for (size_t index = 0; index < clauses.size(); ++index) {
    editable.push_back(LineralsOf(clauses[index]));
  }
  return editable;
}

ClauseList Packed(const EditableClauses& clauses) {
  ClauseList packed;
  for (const std::vector<Lineral>& clause : clauses) packed.Add(ClauseOf(clause));
  return packed;
}

std::vector<Variable> OccurringVariables(const ClauseList& clauses) {
  std::vector<Variable> variables;
  std::vector<bool> seen;
  for (size_t index = 0; index < clauses.size(); ++index) {
    for (const LineralView lineral : clauses[index]) {
      for (const Variable variable : lineral.variables) {
        if (variable >= seen.size()) seen.resize(size_t{variable} + 1);
        if (!seen[variable]) variables.push_back(variable);
        seen[variable] = true;
      }
    }
  }
  std::ranges::sort(variables);
  return variables;
}

ClauseList Mentions(const Instance& instance) {
  ClauseList mentions = instance.clauses;
  for (const Bound& bound : instance.bounds) mentions.Add(bound.linerals);
  for (size_t index = 0; instance.objective && index < instance.objective->clauses.size();
       ++index) {
    mentions.Add(instance.objective->clauses[index]);
  }
  mentions.Add(ClauseOf(instance.assumptions));
  return mentions;
}

void EditOutsideClauses(Instance& instance, const std::function<void(Lineral&)>& edit) {
  std::ranges::for_each(instance.assumptions, edit);
  for (Bound& bound : instance.bounds) {
    std::vector<Lineral> terms = LineralsOf(bound.linerals);
    std::ranges::for_each(terms, edit);
    bound.linerals = ClauseOf(terms);
  }
  if (!instance.objective) return;
  EditableClauses soft = Editable(instance.objective->clauses);
  for (std::vector<Lineral>& clause : soft) std::ranges::for_each(clause, edit);
  instance.objective->clauses = Packed(soft);
}

Assignment RandomAssignment(Variable variable_count, Random& random) {
  Assignment assignment(size_t{variable_count} + 1);
  for (Variable variable = 1; variable <= variable_count; ++variable) {
    assignment[variable] = random.Coin();
  }
  return assignment;
}

// Floyd's sampling, which takes one draw for each variable chosen.
std::vector<Variable> RandomVariables(uint64_t count, Variable variable_count, Random& random) {
  const auto chosen_count = static_cast<Variable>(std::min<uint64_t>(count, variable_count));
  std::vector<Variable> chosen;
  chosen.reserve(chosen_count);
  for (Variable top = variable_count - chosen_count + 1; top <= variable_count; ++top) {
    const auto variable = static_cast<Variable>(random.Between(1, top));
    const auto place = std::lower_bound(chosen.begin(), chosen.end(), variable);
    if (place != chosen.end() && *place == variable) {
      chosen.push_back(top);
    } else {
      chosen.insert(place, variable);
    }
  }
  return chosen;
}

Lineral RandomDenseLineral(Variable variable_count, Random& random) {
  assert(variable_count > 0);
  Lineral lineral = Constant(random.Coin());
  while (lineral.variables.empty()) {
    for (Variable variable = 1; variable <= variable_count; ++variable) {
      if (random.Coin()) lineral.variables.push_back(variable);
    }
  }
  return lineral;
}

Lineral RandomSparseLineral(uint64_t terms, Variable variable_count, Random& random) {
  Lineral lineral = Constant(random.Coin());
  lineral.variables = RandomVariables(terms, variable_count, random);
  return lineral;
}

void AddXorAsClauses(LineralView lineral, ClauseList& clauses) {
  assert(!lineral.variables.empty() && lineral.variables.size() < 64);
  const size_t length = lineral.variables.size();
  for (uint64_t excluded = 0; excluded < uint64_t{1} << length; ++excluded) {
    if ((std::popcount(excluded) % 2 == 1) != lineral.negated) continue;
    Clause clause;
    for (size_t index = 0; index < length; ++index) {
      clause.AddLiteral(lineral.variables[index], (excluded >> index & 1) != 0);
    }
    clauses.Add(clause);
  }
}

void AddExactlyOne(std::span<const Variable> variables, ClauseList& clauses) {
  Clause at_least_one;
  Clause not_both;
  for (size_t second = 0; second < variables.size(); ++second) {
    at_least_one.AddLiteral(variables[second], false);
    for (size_t first = 0; first < second; ++first) {
      not_both.clear();
      not_both.AddLiteral(variables[first], true);
      not_both.AddLiteral(variables[second], true);
      clauses.Add(not_both);
    }
  }
  clauses.Add(at_least_one);
}

void ShuffleClauses(ClauseList& clauses, Random& random) {
  std::vector<size_t> order(clauses.size());
  std::iota(order.begin(), order.end(), 0);
  random.Shuffle(order);
  ClauseList shuffled;
  for (const size_t index : order) shuffled.Add(clauses[index]);
  clauses = std::move(shuffled);
}

bool IsClausal(const ClauseList& clauses, bool allow_xors) {
  for (size_t index = 0; index < clauses.size(); ++index) {
    if (allow_xors && IsXor(clauses[index])) continue;
    for (const LineralView lineral : clauses[index]) {
      if (lineral.variables.size() != 1) return false;
    }
  }
  return true;
}

Instance InstanceOf(WrittenSystem system) {
  TruthTable is_excluded;
  for (const Equation& equation : system.equations) is_excluded |= TableOf(equation);
  Instance instance;
  instance.variable_count = system.variable_count;
  for (size_t point = 0; point >> system.variable_count == 0; ++point) {
    if (!is_excluded[point]) continue;
    Clause clause;
    for (Variable variable = 1; variable <= system.variable_count; ++variable) {
      clause.AddLiteral(variable, (point >> (variable - 1) & 1) != 0);
    }
    instance.clauses.Add(clause);
  }
  instance.answer = is_excluded.all() ? Verdict::kUnsatisfiable : Verdict::kSatisfiable;
  instance.system = std::move(system);
  return instance;
}

Instance InstanceOf(Formula formula) {
  return {.variable_count = formula.summary.variable_count,
          .clauses = std::move(formula.clauses),
          .shown = formula.summary.projection.value_or(std::vector<Variable>()),
          .bounds = std::move(formula.bounds),
          .objective = std::move(formula.objective)};
}

void WriteInstance(const Instance& instance, Output& output) {
  if (instance.system) return output.Write(Spell(*instance.system, instance.shown));
  if (!instance.shown.empty()) {
    WriteComment(output, "p show " + absl::StrJoin(instance.shown, " ") + " 0");
  }
  if (instance.has_weights()) return WriteWeighted(instance, output);
  if (!instance.x_lines || !IsClausal(instance.clauses, /*allow_xors=*/true)) {
    WriteFormula(output, instance.variable_count, instance.clauses);
    return;
  }
  WriteHeader(output, FormulaHeader::kCnf, instance.variable_count, instance.clauses.size());
  for (size_t index = 0; index < instance.clauses.size(); ++index) {
    const ClauseView clause = instance.clauses[index];
    if (IsXor(clause)) {
      WriteXorLine(output, *clause.begin());
    } else {
      WriteClause(output, clause);
    }
  }
}

}  // namespace xnfkit::fuzz
