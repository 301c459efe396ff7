// The live clauses at some point of a DRAT proof, and the literals that they imply at the root.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/kernel/numbering.h"
#include "checker/check/untrusted/drat/clause_index.h"
#include "checker/check/untrusted/drat/propagator.h"
#include "formats/clause.h"

namespace xnfkit::check::drat {

// Each root literal has a unit clause as its reason, derived here if the proof has none, and that
// clause is never deleted. So one hint accounts for the literal, whatever implied it at first.
class Database {
 public:
  // Learns of the changes that are not lemmas of the proof, in their order.
  class Observer {
   public:
    virtual ~Observer() = default;
    // `clause` was just added. It is `source` without false or repeated literals.
    virtual void OnDerived(ClauseRef clause, ClauseRef source) = 0;
    virtual void OnDelete(ClauseRef clause) = 0;
  };

  // A clause in the database's own literals, without repeats.
  struct Imported {
    std::vector<Literal> literals;
    bool is_tautology = false;
  };

  enum class Deletion : uint8_t { kDone, kUnitKept, kNotLive };

  // New clauses start in `state`, except that a tautology is never in the core.
  Database(Observer& observer, ClauseState state) : observer_(observer), state_(state) {}

  // A plain CNF. Takes only some of its clauses if a stop is requested meanwhile.
  void Load(const ClauseList& formula);
  void Import(std::span<const int32_t> dimacs, Imported& clause);
  Variable VariableOf(Literal literal) const { return numbering_.VariableAt(Column{literal / 2}); }

  // These two are not for use after a conflict.
  void Add(const Imported& clause);
  Deletion Delete(const Imported& clause);
  // Frees what only Delete needs.
  void EndDeletions() { index_ = {}; }

  // A clause that is false at the root, or kNoClause.
  ClauseRef conflict() const { return conflict_; }
  // That of the clause added last.
  ClauseNumber last_number() const { return last_number_; }
  // Whether the clause is the reason of a root literal.
  bool IsReason(ClauseRef ref);
  Propagator& propagator() { return propagator_; }

 private:
  ClauseRef Store(std::span<const Literal> literals, bool is_tautology);
  void AssignIfUnit(ClauseRef ref);
  void PropagateAtRoot(size_t first_new);

  Observer& observer_;
  ClauseState state_;
  Numbering numbering_;
  Propagator propagator_;
  ClauseIndex index_;
  // By literal, during Import.
  std::vector<uint8_t> imported_;
  ClauseNumber last_number_ = 0;
  ClauseRef conflict_ = kNoClause;
};

}  // namespace xnfkit::check::drat
