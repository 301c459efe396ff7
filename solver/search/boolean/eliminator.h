// Bounded variable elimination: replaces the clauses of an atom by their resolvents.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "common/hash_map.h"
#include "solver/search/boolean/database.h"
#include "solver/search/boolean/gates.h"
#include "solver/search/boolean/occurrences.h"

namespace xnfkit::solver::boolean {

class Eliminator {
 public:
  // To be `reversible` it keeps all the clauses that it removes, in memory and in the proof.
  Eliminator(Database& database, bool reversible) : database_(database), reversible_(reversible) {}

  // Starts a round of about `effort` ticks at level 0. Nothing else may touch the database until
  // it is over.
  void Begin(Ticks effort);
  bool is_running() const { return occurrences_ != nullptr; }
  // Goes on until the round is over or the tick count reaches `pause`.
  void Continue(Ticks pause);
  // Ends the round where it stands.
  void Finish();

  // At level 0: gives an eliminated atom its clauses back. The database then needs their atoms.
  void Restore(Atom pivot);
  // The clauses with these sorted ids will not be restored.
  void Forget(std::span<const ClauseId> ids);
  // Sets the eliminated atoms so that the clauses that went with them hold.
  void CompleteModel(std::vector<bool>& atom_values) const;

 private:
  struct Removal {
    // In removed_.
    size_t first = 0;
    size_t count = 0;
  };

  bool Step();
  bool Schedule();
  void TryEliminate(Atom pivot);
  bool Resolve(Atom pivot);
  bool AddResolvent(Atom pivot, Constraint positive, Constraint negative);
  void SaveForModel(Atom pivot);
  void SaveForRestoring(Atom pivot);

  Database& database_;
  const bool reversible_;
  std::unique_ptr<Occurrences> occurrences_;
  Ticks round_end_ = 0;
  // The cheapest comes last.
  std::vector<Atom> schedule_;
  // How many clauses an elimination may add; it grows whenever a round finishes its work.
  size_t allowed_growth_ = 0;

  GateFinder gate_finder_{database_};
  ClauseSides sides_;
  std::vector<uint8_t> in_positive_;
  std::vector<Literal> scratch_;
  Sequences<Literal> resolvents_;
  std::vector<std::array<ClauseId, 2>> antecedents_;
  // Removed clauses, each led by the literal that can satisfy it.
  Sequences<Literal> saved_;
  // If reversible: all removed clauses, their ids, and which went with each atom.
  Sequences<Literal> removed_;
  std::vector<ClauseId> removed_ids_;
  std::vector<bool> is_forgotten_;
  FlatHashMap<Atom, Removal> removals_;
};

}  // namespace xnfkit::solver::boolean
