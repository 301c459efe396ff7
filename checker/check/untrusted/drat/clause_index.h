// Finds a live clause by its literals, which is how DRAT names the clause to delete.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checker/check/untrusted/drat/propagator.h"
#include "common/hash_map.h"

namespace xnfkit::check::drat {

// Neither method takes repeated literals.
class ClauseIndex {
 public:
  void Insert(ClauseNumber number, std::span<const Literal> literals);
  // Takes out the newest clause with these literals, in any order. kNoClause if there is none.
  ClauseRef Extract(std::span<const Literal> literals, Propagator& clauses);

 private:
  // The clauses with one hash form a chain from the newest to the oldest, which ends with 0.
  FlatHashMap<uint32_t, ClauseNumber> newest_;
  std::vector<ClauseNumber> older_;
  // By literal.
  std::vector<uint8_t> wanted_;
};

}  // namespace xnfkit::check::drat
