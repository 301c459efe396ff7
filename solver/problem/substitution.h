// The eliminated variables, each defined by a lineral over variables that were free at its time.
// Back-substitution happens on demand, since doing all of it can take quadratic space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/clause.h"
#include "solver/core/results.h"

namespace xnfkit::solver {

class Substitution {
 public:
  void GrowTo(Variable variable_count);

  bool IsFree(Variable variable) const { return !is_eliminated_[variable]; }
  // Misses a variable that is constant only through others.
  bool IsFixed(Variable variable) const {
    return !IsFree(variable) && definitions_[position_[variable]].value.variables.empty();
  }
  // Eliminated variables are numbered from 0 in the order of their elimination.
  size_t size() const { return definitions_.size(); }
  Variable eliminated(size_t position) const { return definitions_[position].variable; }

  // `zero` is false in every model and has only free variables, `pivot` among them.
  void Eliminate(Variable pivot, Lineral zero);
  // The equal lineral over free variables: `lineral` itself, or a view of `storage`.
  LineralView Reduce(LineralView lineral, Lineral& storage) {
    for (Variable variable : lineral.variables) {
      if (!IsFree(variable)) return Substitute(lineral, storage);
    }
    return lineral;
  }
  void CompleteModel(Assignment& values) const;

  // An estimate of how many linerals of the clauses hold a free variable once they are reduced.
  uint32_t weight(Variable variable) const { return weight_[variable]; }
  void CountOccurrence(Variable variable) { AddWeight(variable, 1); }

 private:
  struct Definition {
    Lineral value;
    Variable variable = 0;
    // size() when Shorten last looked at it, and whether all its variables were free then.
    uint32_t seen_at = 0;
    bool is_reduced = true;
  };

  void AddWeight(Variable variable, uint32_t weight);
  LineralView Substitute(LineralView lineral, Lineral& storage);
  bool IsStale(Variable variable) const;
  void ShortenFrom(Variable variable);
  void Shorten(Definition& definition);
  bool ExpandDensely(LineralView lineral, Lineral& result);
  void Expand(LineralView lineral, Lineral& result);
  void Toggle(LineralView lineral, Lineral& result);

  // A bit apiece stays in the cache when there are millions of variables.
  std::vector<bool> is_eliminated_ = {false};
  std::vector<uint32_t> position_ = {0};
  std::vector<uint32_t> weight_ = {0};
  std::vector<Definition> definitions_;
  // By how many variables Shorten has lengthened the definitions.
  int64_t growth_ = 0;

  // Scratch space. The marks and bits are all zero between calls.
  std::vector<uint8_t> marks_ = {0};
  std::vector<uint64_t> bits_ = {0};
  std::vector<uint32_t> pending_positions_;
  std::vector<Variable> stack_;
  Lineral expanded_;
};

}  // namespace xnfkit::solver
