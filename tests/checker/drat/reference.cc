#include "tests/checker/drat/reference.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdlib>

namespace xnfkit::testing::drat {
namespace {

bool Holds(const Literals& literals, int32_t literal) {
  return std::ranges::find(literals, literal) != literals.end();
}

Literals AsSet(Literals literals) {
  std::ranges::sort(literals);
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  return literals;
}

// Extends `assumed`, and tells whether that ends in a conflict. The clauses repeat no literal.
bool PropagatesToConflict(const Cnf& clauses, Literals& assumed) {
  if (std::ranges::any_of(assumed, [&](int32_t literal) { return Holds(assumed, -literal); })) {
    return true;
  }
  for (size_t known = SIZE_MAX; known != assumed.size();) {
    known = assumed.size();
    for (const Literals& clause : clauses) {
      const auto is_not_false = [&](int32_t literal) { return !Holds(assumed, -literal); };
      const auto count = std::ranges::count_if(clause, is_not_false);
      if (count == 0) return true;
      const int32_t first = *std::ranges::find_if(clause, is_not_false);
      if (count == 1 && !Holds(assumed, first)) assumed.push_back(first);
    }
  }
  return false;
}

using TruthTable = std::bitset<1 << kMaxVariables>;

TruthTable TableOf(int32_t literal) {
  static const auto tables = [] {
    std::array<TruthTable, kMaxVariables> columns;
    for (size_t variable = 0; variable < columns.size(); ++variable) {
      for (size_t row = 0; row < columns[0].size(); ++row) {
        columns[variable][row] = (row >> variable & 1) != 0;
      }
    }
    return columns;
  }();
  const TruthTable& table = tables.at(static_cast<size_t>(std::abs(literal) - 1));
  return literal > 0 ? table : ~table;
}

}  // namespace

Reference::Reference(const Cnf& formula) {
  for (const Literals& clause : formula) live_.push_back(AsSet(clause));
  KeepUnits();
}

bool Reference::IsImplied(const Literals& lemma) const {
  Literals assumed = units_;
  for (const int32_t literal : lemma) assumed.push_back(-literal);
  return PropagatesToConflict(live_, assumed);
}

bool Reference::IsRat(const Literals& lemma) const {
  const Cnf clauses = LiveAndUnits();
  return std::ranges::any_of(lemma, [&](int32_t pivot) {
    return std::ranges::all_of(clauses, [&](Literals resolvent) {
      if (Holds(resolvent, pivot) || std::erase(resolvent, -pivot) == 0) return true;
      resolvent.insert(resolvent.end(), lemma.begin(), lemma.end());
      return IsImplied(resolvent);
    });
  });
}

void Reference::Add(const Literals& lemma) {
  live_.push_back(AsSet(lemma));
  KeepUnits();
}

bool Reference::Delete(const Literals& clause) {
  const auto found = std::ranges::find(live_, AsSet(clause));
  if (found == live_.end()) return false;
  live_.erase(found);
  return true;
}

Cnf Reference::LiveAndUnits() const {
  Cnf clauses = live_;
  for (const int32_t unit : units_) clauses.push_back({unit});
  return clauses;
}

void Reference::KeepUnits() { has_conflict_ |= PropagatesToConflict(live_, units_); }

bool ReferenceAccepts(const Cnf& formula, const std::vector<Step>& proof, bool strict) {
  if (std::ranges::any_of(formula, &Literals::empty)) return true;
  Reference reference(formula);
  for (const Step& step : proof) {
    if (!step.is_deletion && step.literals.empty()) return reference.has_conflict();
    if (reference.has_conflict()) continue;
    if (step.is_deletion) {
      if (!reference.Delete(step.literals) && strict) return false;
    } else {
      if (!reference.IsImplied(step.literals) && !reference.IsRat(step.literals)) return false;
      reference.Add(step.literals);
    }
  }
  return !strict && reference.has_conflict();
}

bool Satisfiable(const Cnf& formula) {
  TruthTable models = ~TruthTable();
  for (const Literals& clause : formula) {
    TruthTable satisfying;
    for (const int32_t literal : clause) satisfying |= TableOf(literal);
    models &= satisfying;
  }
  return models.any();
}

}  // namespace xnfkit::testing::drat
