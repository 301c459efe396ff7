#include "solver/driver/tested_model.h"

#include <algorithm>
#include <utility>

#include "solver/driver/evaluation.h"

namespace xnfkit::solver {

void TestedModel::Update(const Assignment& values, const ProblemModel& problem) {
  while (values_.size() <= problem.variable_count()) {
    unfixed_.push_back(static_cast<Variable>(values_.size()));
    values_.push_back(0);
  }
  size_t kept = 0;
  for (const Variable variable : unfixed_) {
    if (values[variable] != (values_[variable] != 0)) Flip(variable);
    if (!problem.IsFixed(variable)) unfixed_[kept++] = variable;
  }
  unfixed_.resize(kept);
}

void TestedModel::Flip(Variable variable) {
  values_[variable] ^= 1;
  true_variables_.reset();
  if (variable >= supported_.size()) return;
  in_doubt_.insert(in_doubt_.end(), supported_[variable].begin(), supported_[variable].end());
  supported_[variable].clear();
}

bool TestedModel::HoldsInner(LineralView lineral) const {
  bool value = lineral.negated;
  for (const Variable variable : lineral.variables) value ^= values_[variable] != 0;
  return value;
}

// False unless a single literal satisfies the clause.
bool TestedModel::Support(size_t index) {
  for (const LineralView lineral : clauses_[index]) {
    if (lineral.variables.size() != 1) continue;
    const Variable inner = variables_.FindInner(lineral.variables[0]);
    if ((values_[inner] != 0) == lineral.negated) continue;
    supported_[inner].push_back(index);
    return true;
  }
  return false;
}

std::optional<size_t> TestedModel::FindFalsified() {
  if (std::exchange(is_first_, false)) {
    for (size_t index = 0; index < clauses_.size(); ++index) {
      if (!Satisfies(*this, clauses_[index])) return index;
    }
    return std::nullopt;
  }
  supported_.resize(values_.size());
  while (listed_ < clauses_.size()) in_doubt_.push_back(listed_++);
  std::erase_if(in_doubt_, [this](size_t index) { return Support(index); });
  for (const size_t index : in_doubt_) {
    if (!Satisfies(*this, clauses_[index])) return index;
  }
  return std::nullopt;
}

const std::vector<Variable>& TestedModel::TrueVariables() const {
  if (true_variables_) return *true_variables_;
  std::vector<Variable> variables;
  for (Variable variable = 1; variable < values_.size(); ++variable) {
    if (values_[variable] != 0) variables.push_back(variables_.ToOuter(variable));
  }
  std::erase_if(variables, [this](Variable variable) { return variables_.IsDefined(variable); });
  if (!variables_.is_identity()) std::ranges::sort(variables);
  return true_variables_.emplace(std::move(variables));
}

}  // namespace xnfkit::solver
