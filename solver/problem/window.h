// Looks among the clauses of an atom, the pivot, for those that define it. A window starts with the
// other atoms of one clause for its inputs, and widens to neighbouring clauses. Its members are the
// clauses that lie inside it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/core/literal.h"
#include "solver/core/ticks.h"
#include "solver/problem/gate.h"

namespace xnfkit::solver {

// The points at which the inputs in the set `fixed` have these values.
struct Subcube {
  uint32_t fixed = 0;
  uint32_t values = 0;
};

// Sets the subcube's points in a table over `input_count` inputs.
void AddSubcube(Subcube subcube, size_t input_count, TruthTable& table);

class Window {
 public:
  struct Member {
    // Into the pivot's clauses.
    uint32_t clause = 0;
    // There the clause forces the pivot to have this value.
    Subcube where;
    bool value = false;
  };

  // Its work is added to `ticks`.
  Window(size_t max_inputs, Ticks& ticks) : max_inputs_(max_inputs), ticks_(ticks) {}

  // Widens from the clause `seed` until the members force a value at every point, if they can. No
  // clause has an atom twice, and all stay in place while the window is used.
  bool Grow(Atom pivot, std::span<const Literals> clauses, size_t seed);
  // Takes in the atoms of the nearest clause outside. False if none fits.
  bool Widen();
  // These two keep a value forced at every point.
  void DropNeedlessInputs();
  void DropNeedlessMembers();

  Atom pivot() const { return pivot_; }
  const std::vector<Atom>& inputs() const { return inputs_; }
  const std::vector<Member>& members() const { return members_; }
  // The points at which the members force this value.
  TruthTable Forcing(bool value) const;

 private:
  size_t PlaceOf(Atom atom) const;
  void TakeIn(Literals clause);
  template <typename Filter>
  bool Covers(Filter counts) const;

  const size_t max_inputs_;
  Ticks& ticks_;
  Atom pivot_ = kConstantAtom;
  std::span<const Literals> clauses_;
  std::vector<Atom> inputs_;
  std::vector<Member> members_;
  // The clauses that are no members, and may yet fit.
  std::vector<uint32_t> outside_;
  // The best of them, or SIZE_MAX.
  size_t nearest_ = SIZE_MAX;
};

}  // namespace xnfkit::solver
