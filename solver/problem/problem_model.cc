#include "solver/problem/problem_model.h"

#include <algorithm>
#include <cassert>

#include "formats/linerals.h"

namespace xnfkit::solver {

void ProblemModel::GrowTo(Variable variable_count) {
  if (variable_count <= variable_count_) return;
  variable_count_ = variable_count;
  substitution_.GrowTo(variable_count);
}

void ProblemModel::Cover(LineralView lineral) {
  if (!lineral.variables.empty()) GrowTo(lineral.variables.back());
}

// Takes a clause of one lineral as a unit. Makes room for the variables of any other.
bool ProblemModel::AddIfUnit(ClauseView clause) {
  for (LineralView lineral : clause) {
    if (!lineral.variables.empty() && lineral.variables.size() + 1 == clause.words().size()) {
      stated_units_.push_back(units_.size());
      AddUnit(lineral);
      return true;
    }
    Cover(lineral);
  }
  return false;
}

void ProblemModel::AddInput(const ClauseList& input) {
  assert(clauses_.size() == 0 && units_.size() == 0);
  clauses_.Borrow(input);
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (AddIfUnit(input[index])) clauses_.Remove(index);
  }
}

void ProblemModel::AddClause(ClauseId id, ClauseView clause) {
  if (!AddIfUnit(clause)) clauses_.Add(id, clause);
}

void ProblemModel::AddUnit(LineralView unit) {
  if (unit.variables.empty() && unit.negated) return;
  Cover(unit);
  unit_clause_.clear();
  unit_clause_.Add(unit);
  units_.Add(unit_clause_);
  pending_zeros_.push_back(CopyOf(NegationOf(unit)));
}

void ProblemModel::ForEachSince(Mark mark,
                                const std::function<void(ClauseId, ClauseView)>& visit) const {
  for (size_t index = mark.units; index < units_.size(); ++index) visit(0, units_[index]);
  for (auto index = static_cast<ClauseIndex>(mark.clauses); index < clauses_.size(); ++index) {
    if (!clauses_.is_removed(index)) visit(clauses_.id(index), clauses_[index]);
  }
}

void ProblemModel::ForEachClause(const std::function<void(ClauseId, ClauseView)>& visit) const {
  for (ClauseIndex index : open_clauses()) visit(clauses_.id(index), clauses_[index]);
}

void ProblemModel::ForEachUnit(const std::function<void(LineralView)>& visit) const {
  for (size_t index = 0; index < units_.size(); ++index) visit(*units_[index].begin());
}

void ProblemModel::ForEachStatedUnit(const std::function<void(LineralView)>& visit) const {
  for (const size_t index : stated_units_) visit(*units_[index].begin());
}

const CountLimit* ProblemModel::MainLimit(std::span<const Lineral> assumptions) const {
  const CountLimit* main = nullptr;
  for (const CountLimit& limit : limits_) {
    if (goal_ && limit.count != goal_->count) continue;
    if (main != nullptr &&
        (limit.count == main->count ? limit.most >= main->most
                                    : limit.count->terms.size() <= main->count->terms.size())) {
      continue;
    }
    if (!limit.guard || ValueOf(*limit.guard) == true ||
        std::ranges::find(assumptions, *limit.guard) != assumptions.end()) {
      main = &limit;
    }
  }
  return main;
}

std::optional<bool> ProblemModel::ValueOf(LineralView lineral) const {
  if (!IsFixed(lineral)) return std::nullopt;
  Lineral storage;
  return Reduce(lineral, storage).negated;
}

double ProblemModel::SumShare() const {
  size_t alone = 0;
  size_t in_sums = 0;
  for (const ClauseIndex index : open_clauses()) {
    for (const LineralView lineral : clauses_[index])
      (lineral.variables.size() > 1 ? in_sums : alone) += lineral.variables.size();
  }
  // Shorter units are values and equivalences, which leave no sum behind.
  ForEachUnit([&in_sums](LineralView unit) {
    if (unit.variables.size() > 2) in_sums += unit.variables.size();
  });
  return static_cast<double>(in_sums) / static_cast<double>(alone + in_sums + 1);
}

bool ProblemModel::IsFixed(LineralView lineral) const {
  return std::ranges::all_of(lineral.variables,
                             [this](Variable variable) { return IsFixed(variable); });
}

Lineral ProblemModel::Reduce(LineralView lineral) const {
  Lineral storage;
  const LineralView reduced = Reduce(lineral, storage);
  if (reduced.variables.data() == storage.variables.data() && !reduced.variables.empty()) {
    return storage;
  }
  return CopyOf(reduced);
}

void ProblemModel::Remove(ClauseIndex index) {
  clauses_.Remove(index);
  open_clauses_.NoteRemoval();
}

void ProblemModel::TakeOutGate(uint32_t index) {
  structure_.gates->list[index].ForEachClause([this](ClauseIndex clause) { Remove(clause); });
  restoration_.Push(structure_.gates, index);
}

void ProblemModel::PutBackGates() {
  for (const ClauseIndex index : restoration_.TakeClauses())
    clauses_.Add(clauses_.id(index), Clause(clauses_[index]));
}

void ProblemModel::Forget(std::span<const ClauseId> ids) {
  assert(restoration_.empty());
  for (ClauseIndex index = 0; index < clauses_.size(); ++index) {
    if (std::ranges::binary_search(ids, clauses_.id(index))) clauses_.Remove(index);
  }
  clauses_.Compact();
  open_clauses_.Reset();
  structure_.gates.reset();
}

}  // namespace xnfkit::solver
