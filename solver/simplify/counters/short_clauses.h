// The clauses of two or three literals as they were written, read as implications. Those that are
// satisfied or taken out count too, since they stay in the proof.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/core/interruption.h"
#include "solver/core/lists.h"
#include "solver/core/literal.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

// Each variable is the atom of its own number.
inline Lineral LineralOfVariable(Literal literal) {
  return {{AtomOf(literal)}, IsNegated(literal)};
}

class ShortClauses {
 public:
  static constexpr Ticks kVisit = 20;

  // It has only some if it is interrupted.
  ShortClauses(const ProblemModel& problem, Interruption& interruption);

  size_t CountWith(Literal literal) const { return occurrences_.SizeOf(literal); }

  // For each clause with the negation of `literal`: its other literals, of which the second may be
  // kFalseLiteral, and its id.
  template <typename Visit>
  void ForEachConsequence(Literal literal, Visit visit) const {
    interruption_.After(kVisit * CountWith(Not(literal)));
    for (const uint32_t index : occurrences_[Not(literal)]) {
      auto [first, second, third] = clauses_[index].literals;
      if (first == Not(literal)) std::swap(first, second);
      if (second == Not(literal)) second = third;
      visit(first, second, clauses_[index].id);
    }
  }

 private:
  struct Entry {
    std::array<Literal, 3> literals;
    ClauseId id;
  };

  Interruption& interruption_;
  std::vector<Entry> clauses_;
  Lists<uint32_t> occurrences_;
};

}  // namespace xnfkit::solver
