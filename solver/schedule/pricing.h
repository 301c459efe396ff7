// Chooses the engine that begins a call, under Context::many_calls. Short calls have too few
// conflicts for glue to tell the engines apart, but they can be timed whole.
#pragma once

#include <cstddef>
#include <span>

#include "solver/problem/problem_model.h"
#include "solver/schedule/contender.h"

namespace xnfkit::solver {

class Pricing {
 public:
  Pricing(const Context& context, const ProblemModel& problem);

  void NoteClause(ClauseView clause);
  void NoteAnswer(std::span<const Contender> contenders);

  // Whether a call that has taken so many ticks still goes by price.
  bool Applies(Ticks ticks, const MatrixSize& size, bool incremental) const;
  size_t Choose(std::span<const Contender> contenders, const MatrixSize& size,
                bool incremental) const;
  // What its next turn will cost beyond its own count.
  double RebuildCost(const Contender& contender) const;
  // For the rest of a call, when glue decides.
  double LeastBooleanShare(const MatrixSize& size, bool incremental) const;

 private:
  bool IsHashedCircuit(bool incremental) const;

  const Context& context_;
  const ProblemModel& problem_;
  // The clauses so far, units aside, and those with a sum; and whether there is a sum that the
  // Boolean engine leaves whole.
  size_t clause_count_ = 0;
  size_t clauses_with_sums_ = 0;
  bool has_long_sum_ = false;
  double patience_ = 0;
};

}  // namespace xnfkit::solver
