// Full occurrence lists of the irredundant clauses, with subsumption and strengthening over them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/search/boolean/database.h"

namespace xnfkit::solver::boolean {

// Works at level 0 and leaves the watches stale: the database must be collected afterwards.
class Occurrences {
 public:
  explicit Occurrences(Database& database);

  // Does a little of the pending work: listing a new clause, or trying one as a subsumer. False
  // when there is none.
  bool Step();

  // Includes clauses that have since been removed.
  size_t CountOf(Literal literal) const { return lists_.SizeOf(literal); }
  // Replaces `clauses` by those that have `literal` and are not satisfied.
  void Gather(Literal literal, std::vector<ConstraintRef>& clauses);
  // Whether the atom is in a parity constraint, or is to be kept.
  bool IsFrozen(Atom atom) const { return frozen_[atom] || database_.IsKept(atom); }
  // Whether the atom has lost a clause since this was last asked.
  bool TakeTouched(Atom atom);

  void Derive(std::vector<Literal>& clause, Hints hints);
  void Remove(ConstraintRef ref);

 private:
  struct Entry {
    ConstraintRef ref;
    // A bit for each atom of the clause, hashed.
    uint32_t signature;
  };

  void List(ConstraintRef ref);
  void SubsumeWith(ConstraintRef ref);
  void TrySubsume(ConstraintRef subsumer, ConstraintRef ref);

  Database& database_;
  Lists<Entry> lists_;
  std::vector<bool> frozen_;
  std::vector<bool> touched_;
  // By literal: whether the current subsumer has it.
  std::vector<uint8_t> in_subsumer_;
  std::vector<Literal> scratch_;
  // The arena is listed, and tried as subsumers, up to here.
  ConstraintRef listed_ = Arena::begin();
  ConstraintRef tried_ = Arena::begin();
};

}  // namespace xnfkit::solver::boolean
