// The formula over atoms, with its watches, its assignment and its record in the proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/atom_table.h"
#include "solver/core/context.h"
#include "solver/core/lists.h"
#include "solver/core/literal.h"
#include "solver/search/boolean/arena.h"
#include "solver/search/boolean/costs.h"
#include "solver/search/boolean/trail.h"

namespace xnfkit::solver::boolean {

using Hints = std::span<const ClauseId>;

class Watch {
 public:
  Watch() = default;
  Watch(Literal blocker, ConstraintRef ref, bool binary)
      : blocker_(blocker), tagged_ref_(2 * ref.value() + (binary ? 1 : 0)) {}

  // Another literal of the clause; while it is true the clause need not be read.
  Literal blocker() const { return blocker_; }
  void set_blocker(Literal blocker) { blocker_ = blocker; }
  bool is_binary() const { return (tagged_ref_ & 1) != 0; }
  ConstraintRef ref() const { return ConstraintRef(tagged_ref_ >> 1); }

 private:
  Literal blocker_ = kFalseLiteral;
  uint32_t tagged_ref_ = 0;
};

// Outside propagation, the proof's units imply every literal of level 0. A constraint therefore
// keeps its id when such literals are taken out of it.
class Database {
 public:
  explicit Database(Context& shared_context);

  Atom AddAtom(std::span<const Variable> variables);
  Atom atom_count() const { return atoms.size(); }
  LineralView LineralOf(Literal literal) const { return atoms.LineralOf(literal); }
  // Valid until the next call.
  ClauseView ToLinearClause(Literals literals);

  bool IsEliminated(Atom atom) const { return eliminated_[atom]; }
  void MarkEliminated(Atom atom);
  void MarkRestored(Atom atom);
  // Bars an atom from elimination.
  void Keep(Atom atom) { kept_[atom] = true; }
  bool IsKept(Atom atom) const { return kept_[atom]; }
  // For an atom that a new constraint or assumption has.
  void Need(Atom atom) {
    if (eliminated_count_ > 0 && IsEliminated(atom)) atoms_to_restore.push_back(atom);
  }
  // Neither eliminated nor fixed.
  size_t active_atom_count() const {
    return atom_count() - eliminated_count_ - trail.EndOfLevel(0);
  }

  Ticks miss_ticks() const { return cost::CacheMiss(atom_count()); }

  // Logs a clause and returns its id. Hints that are zero are left out, and when that leaves none,
  // only a clause short enough to be a finding is logged; the others get the id zero.
  ClauseId Log(Literals lemma, Hints hints);
  // The same for a unit, which is also noted as a finding.
  void LogUnit(Literal unit, Hints hints);
  void Refute(Hints hints);

  // Does nothing before the first collection, which attaches everything.
  void Attach(ConstraintRef ref);

  // The rest is for level 0 only.

  // Takes false and repeated literals out of a clause. False if the clause is always true.
  bool Simplify(std::vector<Literal>& clause) const;
  // Logs and assigns a clause of at most one open literal.
  void DeriveShort(Literals clause, Hints hints);
  // Any clause that the proof knows as `id`.
  void AddClause(std::vector<Literal>& clause, ClauseId id, uint32_t flags);
  // Drops garbage and what level 0 or elimination has made useless, and rebuilds the watches.
  void Collect();

  Context& context;
  AtomTable atoms;
  Arena arena;
  Trail trail;
  // By literal, and by atom.
  Lists<Watch> watches;
  Lists<ConstraintRef> parity_watches;
  // Every linear relation among atoms, as literals of which an even number are true.
  Sequences<Literal> relations;
  // Eliminated, but needed before the search goes on.
  std::vector<Atom> atoms_to_restore;
  // Logged since the last report of findings.
  std::vector<Literal> new_units;
  size_t redundant_count = 0;
  Ticks ticks = 0;
  // The empty clause has been logged.
  bool refuted = false;

 private:
  void MakeRoomForAtom();
  uint32_t CleanClause(Constraint clause);
  uint32_t CleanParity(Constraint parity);
  void RebuildWatches();

  std::vector<bool> eliminated_;
  std::vector<bool> kept_;
  size_t eliminated_count_ = 0;
  bool has_watches_ = false;
  Clause linear_clause_;
  std::vector<ClauseId> named_hints_;
};

}  // namespace xnfkit::solver::boolean
