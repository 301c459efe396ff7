// What an algebra says of a hint. Every algebra keeps a set of assumed parity equations and has:
//
//   Stored                its form of a clause, made by Store and turned back by Restore
//   Begin(lemma, hints)   starts a step: assumes the kept units and that every lineral of the lemma
//                         is false. True if these assumptions contradict each other.
//   Propagate(hints, i)   the Effect of hints[i], called for i = 0, 1, ... in turn
//   KeepIfUnit(clause)    if the clause is a unit, makes it an assumption of all later steps
//
// SparseAlgebra defines these on plain views of clauses, and the others must agree with it.
#pragma once

#include <cstdint>

namespace xnfkit::check {

enum class Effect : uint8_t {
  // The assumptions imply the hint.
  kSatisfied,
  // Under the assumptions the hint says exactly one new equation, which is now assumed too.
  kUnit,
  // The assumptions make every lineral of the hint false.
  kFalsified,
  // None of these.
  kOpen,
};

}  // namespace xnfkit::check
