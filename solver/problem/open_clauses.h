// Propagation does not notice every satisfied clause, so those are swept out when someone looks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/problem/clause_store.h"
#include "solver/problem/substitution.h"

namespace xnfkit::solver {

class OpenClauses {
 public:
  OpenClauses(ClauseStore& clauses, Substitution& substitution)
      : clauses_(clauses), substitution_(substitution) {}

  // The clauses that are neither removed nor satisfied, in the order of their ids.
  const std::vector<ClauseIndex>& List();
  // Propagation removes clauses only when it has eliminated variables; other passes say so.
  void NoteRemoval() { listed_eliminations_ = SIZE_MAX; }
  // After the clauses' indices have changed.
  void Reset() {
    open_.clear();
    listed_clauses_ = 0;
  }

 private:
  bool IsSatisfied(ClauseView clause);
  bool HasDistinctLeads(ClauseView clause);

  ClauseStore& clauses_;
  Substitution& substitution_;
  // The last list, and the numbers of clauses and eliminations that it reflects.
  std::vector<ClauseIndex> open_;
  ClauseIndex listed_clauses_ = 0;
  size_t listed_eliminations_ = 0;

  Lineral storage_;
  std::vector<Variable> leads_;
};

}  // namespace xnfkit::solver
