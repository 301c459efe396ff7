#include "solver/core/tree_step.h"

#include <cassert>
#include <utility>

namespace xnfkit::solver {

Definition Define(Context& context, const Bound& bound) {
  Definition definition{.variable = context.DefinedVariable()};
  Clause linerals;
  std::vector<uint64_t> numbers;
  if (context.proof.is_written()) {
    linerals.Add(definition.holds());
    for (const LineralView lineral : bound.linerals) linerals.Add(lineral);
    numbers.push_back(bound.at_least);
    numbers.insert(numbers.end(), bound.weights.begin(), bound.weights.end());
  }
  definition.id = context.proof.AddExtended({ExtendedRule::kDefinition, linerals, {}, numbers});
  return definition;
}

TreeStep::TreeStep(Clause lemma)
    : table_(std::move(lemma)), table_size_(table_.view().CountLinerals()), numbers_{table_size_} {}

TreeStep::TableLiteral TreeStep::List(LineralView lineral) {
  table_.Add(lineral);
  return 2 * table_size_++;
}

TreeStep::Premise TreeStep::CiteAs(ClauseId id, uint64_t reading) {
  ids_.push_back(id);
  numbers_.push_back(reading);
  return ids_.size() - 1;
}

TreeStep::Premise TreeStep::CiteParity(ClauseId unit, std::span<const TableLiteral> literals) {
  const Premise premise = CiteAs(unit, 2 + literals.size());
  numbers_.insert(numbers_.end(), literals.begin(), literals.end());
  return premise;
}

void TreeStep::Add(Premise premise, uint64_t multiplier) {
  if (terms_++ == 0) nodes_.push_back(0);
  nodes_.push_back(premise);
  nodes_.push_back(multiplier);
}

// The unit cancels the variable in its definition.
void TreeStep::AddProved(const ProvedBound& bound, uint64_t multiplier) {
  Add(Cite(bound.id), multiplier);
  if (bound.unit != 0) Add(Cite(bound.unit), multiplier * bound.at_least);
}

void TreeStep::Close() {
  assert(terms_ > 0);
  nodes_[nodes_.size() - 2 * terms_ - 1] = 2 * terms_;
  terms_ = 0;
}

ClauseId TreeStep::Log(ProofLog& proof) {
  assert(terms_ == 0);
  numbers_.insert(numbers_.end(), nodes_.begin(), nodes_.end());
  return proof.AddExtended({ExtendedRule::kTree, table_, ids_, numbers_});
}

}  // namespace xnfkit::solver
