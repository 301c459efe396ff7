// Plain unit propagation on the problem's clauses, values and equivalences. Each distinct
// lineral is an opaque atom, and longer units are left out.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver::decoder {

class UnitPropagation {
 public:
  // Twice the atom, and one more if it is negated. Variable v is atom v.
  using Literal = uint32_t;

  explicit UnitPropagation(const ProblemModel& problem);

  // The positive literals of the atoms that are tied to others by parities, and are not fixed.
  std::vector<Literal> LiteralsInParities() const;
  Lineral LineralOf(Literal literal) const;

  bool IsTrue(Literal literal) const { return is_true_[literal] != 0; }
  bool IsOpen(Literal literal) const { return !IsTrue(literal) && !IsTrue(literal ^ 1); }
  // After a conflict it returns false, and has changed nothing.
  bool Assume(Literal literal);
  void ForgetAssumptions() { ShrinkTo(fixed_); }

 private:
  Literal LiteralOf(LineralView lineral);
  void AddUnit(LineralView unit);
  void Add(std::span<const Literal> clause);
  bool VisitWatchers(Literal falsified);
  void Set(Literal literal);
  void ShrinkTo(size_t size);

  const Variable variable_count_;
  // The atoms after the variables.
  std::vector<std::vector<Variable>> sums_;
  FlatHashMap<std::vector<Variable>, uint32_t> atom_of_sum_;
  std::vector<bool> is_in_parity_;

  // Each clause is its size and then its literals, of which the first two are watched.
  std::vector<uint32_t> arena_;
  std::vector<std::vector<uint32_t>> watchers_;
  std::vector<uint8_t> is_true_;
  std::vector<Literal> trail_;
  size_t fixed_ = 0;
};

}  // namespace xnfkit::solver::decoder
