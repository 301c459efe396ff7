// Plain unit propagation on the problem's clauses, values and equivalences. Each distinct
// lineral is an opaque atom, and longer units are left out.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "formats/linerals.h"
#include "solver/core/interruption.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

class UnitPropagation {
 public:
  // The assumptions count as units. It has only some of the clauses if it is interrupted.
  UnitPropagation(const ProblemModel& problem, std::span<const Lineral> assumptions,
                  Interruption& interruption);

  // The positive literals of the atoms that are tied to others by parities, and are not fixed.
  std::vector<Literal> LiteralsInParities() const;
  Lineral LineralOf(Literal literal) const { return CopyOf(atoms_.LineralOf(literal)); }

  bool IsTrue(Literal literal) const { return is_true_[literal] != 0; }
  bool IsOpen(Literal literal) const { return !IsTrue(literal) && !IsTrue(Not(literal)); }
  // After a conflict it returns false, and has changed nothing.
  bool Assume(Literal literal);
  void ForgetAssumptions() { ShrinkTo(fixed_); }
  // Since the last call.
  Ticks TakeTicks() { return std::exchange(ticks_, 0); }

 private:
  void AddUnit(LineralView unit);
  void Add(std::span<const Literal> clause);
  bool VisitWatchers(Literal falsified);
  void Set(Literal literal);
  void ShrinkTo(size_t size);

  AtomTable atoms_;
  std::vector<bool> is_in_parity_;

  // Each clause is its size and then its literals, of which the first two are watched.
  std::vector<Literal> arena_;
  std::vector<std::vector<uint32_t>> watchers_;
  std::vector<uint8_t> is_true_;
  std::vector<Literal> trail_;
  size_t fixed_ = 0;
  Ticks ticks_ = 0;
};

}  // namespace xnfkit::solver
