#include "solver/search/boolean/audit.h"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace xnfkit::solver::boolean {
namespace {

bool IsFalsified(const Trail& trail, Constraint constraint) {
  const auto count = [&](auto has_value) {
    return std::ranges::count_if(constraint,
                                 [&](Literal literal) { return (trail.*has_value)(literal); });
  };
  if (count(&Trail::IsOpen) > 0) return false;
  const auto true_count = count(&Trail::IsTrue);
  return constraint.Is(Constraint::kParity) ? true_count % 2 != 0 : true_count == 0;
}

}  // namespace

bool AreWatchesSound(Database& database) {
  Arena& arena = database.arena;
  // By constraint: bit i says that literal i watches it.
  std::vector<uint8_t> watched(arena.word_count());
  const auto note = [&](ConstraintRef ref, bool is_first, bool is_second) {
    const uint8_t bit = is_first ? 1 : 2;
    const bool is_new = (watched[ref.value()] & bit) == 0;
    watched[ref.value()] |= bit;
    return is_first != is_second && is_new;
  };
  for (Atom atom{0}; atom < database.atom_count(); ++atom) {
    for (const Literal literal : {LiteralOf(atom), Not(LiteralOf(atom))}) {
      for (const Watch watch : database.watches[literal]) {
        const Constraint clause = arena[watch.ref()];
        if (clause.Is(Constraint::kParity) || watch.is_binary() != (clause.size() == 2) ||
            std::ranges::find(clause, watch.blocker()) == clause.end() ||
            !note(watch.ref(), clause[0] == literal, clause[1] == literal)) {
          return false;
        }
      }
    }
    for (const ConstraintRef ref : database.parity_watches[atom]) {
      const Constraint parity = arena[ref];
      if (!parity.Is(Constraint::kParity) ||
          !note(ref, AtomOf(parity[0]) == atom, AtomOf(parity[1]) == atom)) {
        return false;
      }
    }
  }
  constexpr uint8_t kBothWatches = 3;
  for (ConstraintRef ref = Arena::begin(); ref != arena.end(); ref = arena.Next(ref)) {
    if (watched[ref.value()] != kBothWatches || IsFalsified(database.trail, arena[ref]))
      return false;
  }
  return true;
}

}  // namespace xnfkit::solver::boolean
